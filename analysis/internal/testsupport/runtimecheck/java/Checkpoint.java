package runtimecheck;

import java.lang.reflect.*;
import java.util.*;
import java.util.function.Supplier;

/** The real fields and elements of some objects, the insides of the JDK's collections included, to go back to. */
class Checkpoint {
    private record Slot(Object owner, Field field, int index) {
        Object get() { return field == null ? Array.get(owner, index) : Checkpoint.get(owner, field); }

        void set(Object value) {
            try {
                if (field == null) Array.set(owner, index, value);
                else field.set(owner, value);
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    private final List<Slot> slots = new ArrayList<>();
    private final List<Object> values = new ArrayList<>();

    Checkpoint(Set<Object> roots) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (List<Object> pending = new ArrayList<>(roots); !pending.isEmpty(); ) {
            Object o = pending.remove(pending.size() - 1);
            if (o == null || !seen.add(o)) continue;
            for (Slot slot : slotsOf(o)) {
                pending.add(slot.get());
                if (slot.field != null && Modifier.isFinal(slot.field.getModifiers())) continue;
                slots.add(slot);
                values.add(slot.get());
            }
        }
    }

    static Object get(Object o, Field f) {
        try {
            f.trySetAccessible();
            return f.get(o);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<Slot> slotsOf(Object o) {
        List<Slot> slots = new ArrayList<>();
        for (int i = 0; o.getClass().isArray() && i < Array.getLength(o); i++) slots.add(new Slot(o, null, i));
        boolean isStatic = o instanceof Statics;
        for (Class<?> c = Statics.classOf(o); c != null; c = isStatic ? null : c.getSuperclass()) {
            if (!Types.isOfProgram(c) && !c.getPackageName().equals("java.util") && !(o instanceof StringBuilder)) {
                continue;
            }
            for (Field f : c.getDeclaredFields()) {
                if (Modifier.isStatic(f.getModifiers()) == isStatic && f.trySetAccessible()) {
                    slots.add(new Slot(o, f, 0));
                }
            }
        }
        return slots;
    }

    /** Runs code in the saved state, and comes back. */
    <T> T visit(Supplier<T> code) {
        List<Object> present = slots.stream().map(Slot::get).toList();
        restore(values);
        try {
            return code.get();
        } finally {
            restore(present);
        }
    }

    private void restore(List<Object> state) {
        for (int i = 0; i < slots.size(); i++) slots.get(i).set(state.get(i));
    }
}
