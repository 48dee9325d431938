import java.lang.reflect.*;
import java.util.*;

/** A copy of the state of all that some roots lead to. An object maps the names of fields, and indices, to values. */
class Heap {
    final Map<Object, Map<Object, Object>> objects = new IdentityHashMap<>();
    final Ghosts ghosts;

    Heap(Ghosts ghosts) { this.ghosts = ghosts; }

    void add(Object o) {
        if (o == null || Values.isNumber(o) || objects.containsKey(o)) return;
        if (o instanceof Ghosts.Table table) {
            table.entries().values().forEach(this::add);
            return;
        }
        Map<Object, Object> state = ghosts.of(o);
        objects.put(o, state);
        if (o.getClass().isArray()) {
            state.put("length", Values.integer(Array.getLength(o)));
            for (int i = 0; i < Array.getLength(o); i++) state.put(Values.integer(i), Values.of(Array.get(o, i), o.getClass().componentType()));
        }
        for (Field f : ownFields(o.getClass())) {
            try {
                state.put(f.getName(), Values.of(f.get(o), f.getType()));
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }
        state.values().forEach(this::add);
    }

    /** The instance fields of a class under test; the JDK's classes and ours have none. */
    static List<Field> ownFields(Class<?> c) {
        List<Field> fields = new ArrayList<>();
        if (c.getModule().isNamed() || c.getPackageName().isEmpty()) return fields;
        for (Field f : c.getDeclaredFields()) if (!Modifier.isStatic(f.getModifiers()) && f.trySetAccessible()) fields.add(f);
        return fields;
    }

    boolean has(Object o, Object field) { return objects.getOrDefault(o, Map.of()).containsKey(field); }

    Object read(Object o, Object field) {
        if (o instanceof Ghosts.Table table) return table.entries().getOrDefault(field, table.otherwise());
        // An object that the copy has not met is a box, which never changes.
        Map<Object, Object> state = objects.containsKey(o) ? objects.get(o) : ghosts.of(o);
        if (!state.containsKey(field)) throw new IllegalStateException("not well defined: " + field + " of " + o);
        return state.get(field);
    }
}
