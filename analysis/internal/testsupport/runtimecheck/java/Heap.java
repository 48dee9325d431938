package runtimecheck;

import java.lang.reflect.*;
import java.math.BigInteger;
import java.util.*;
import java.util.function.Supplier;

/**
 * A state: for each object, its values by Field, by the name of a ghost field, and by index. What was added is a copy,
 * and outlasts writes. Anything else is read when it is first asked for.
 */
class Heap {
    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override protected List<Field> computeValue(Class<?> c) {
            List<Field> fields = new ArrayList<>();
            for (Class<?> each = c; each != null && Types.isOfProgram(each); each = each.getSuperclass()) {
                for (Field f : each.getDeclaredFields()) {
                    if (!Modifier.isStatic(f.getModifiers()) && f.trySetAccessible()) fields.add(f);
                }
            }
            return fields;
        }
    };

    final Map<Object, Map<Object, Object>> objects = new IdentityHashMap<>();
    /** The names and indices that hooks have seen assigned since this state, if it is the entry of a call. */
    final Map<Object, Set<Object>> assigned = new IdentityHashMap<>();
    final Specs specs;
    final Ghosts ghosts;
    private final Map<Object, Map<Object, Object>> others = new IdentityHashMap<>(4);
    private Checkpoint checkpoint;

    Heap(Specs specs, Ghosts ghosts) {
        this.specs = specs;
        this.ghosts = ghosts;
    }

    /** The instance fields that the program declares for a class. */
    static List<Field> fieldsOf(Class<?> c) { return FIELDS.get(c); }

    /** Copies all that an object leads to. */
    void add(Object root) {
        List<Object> pending = new ArrayList<>(Collections.singleton(root));
        while (!pending.isEmpty()) {
            Object o = pending.remove(pending.size() - 1);
            if (o instanceof Ghosts.Table table) {
                pending.addAll(table.entries().values());
            } else if (o instanceof Locations set) {
                pending.addAll(set.owners());
            } else if (o != null && !Values.isNumber(o) && !objects.containsKey(o)) {
                objects.put(o, stateOf(o));
                pending.addAll(objects.get(o).values());
            }
        }
    }

    private Map<Object, Object> stateOf(Object o) {
        Map<Object, Object> state = ghosts.of(o);
        if (o.getClass().isArray()) {
            for (int i = 0; i < Array.getLength(o); i++) {
                state.put(Values.integer(i), Values.of(Array.get(o, i), o.getClass().componentType()));
            }
        } else if (o instanceof Statics statics && Types.isOfProgram(statics.real)) {
            for (Field f : statics.real.getDeclaredFields()) {
                if (Modifier.isStatic(f.getModifiers()) && !f.isSynthetic()) state.put(f, get(o, f));
            }
        }
        for (Field f : fieldsOf(o.getClass())) state.put(f, get(o, f));
        return state;
    }

    private static Object get(Object o, Field f) { return Values.of(Checkpoint.get(o, f), f.getType()); }

    private Map<Object, Object> state(Object o) {
        Map<Object, Object> state = objects.containsKey(o) ? objects.get(o) : others.get(o);
        if (state == null) others.put(o, state = stateOf(o));
        return state;
    }

    boolean has(Object o, Object key) { return state(o).containsKey(key); }

    Object read(Object o, Object key) {
        if (o instanceof Mathematical.Value) return Mathematical.apply("[]", o, List.of(key));
        if (o instanceof Ghosts.Table table) return table.entries().getOrDefault(key, table.otherwise());
        if (key instanceof Field f && !(objects.containsKey(o) && has(o, f))) return get(o, f);
        if (key instanceof BigInteger i && !(objects.containsKey(o) && has(o, i))) {
            return Values.of(Array.get(o, i.intValueExact()), o.getClass().componentType());
        }
        return state(o).get(key);
    }

    /** Lets real methods run in this state after the program has left it. */
    void keepRunnable() { checkpoint = new Checkpoint(objects.keySet()); }

    <T> T run(Supplier<T> code) { return checkpoint == null ? code.get() : checkpoint.visit(code); }
}
