package runtimecheck;

import java.math.BigInteger;
import java.util.*;

/** The ghost state of one run. The library's is read through the real API, as far as that shows it. */
class Ghosts {
    /** A ghost table. Outside its entries it has one value. */
    record Table(Map<Object, Object> entries, Object otherwise) {}

    /** A real iterator, with a count of what was asked of it. */
    class Counted implements Iterator<Object> {
        final Collection<?> source;
        final Iterator<?> real;
        int position, expected;
        boolean removable;

        Counted(Collection<?> source, Iterator<?> real) {
            this.source = source;
            this.real = real;
            expected = version(source);
        }

        public boolean hasNext() { return real.hasNext(); }

        public Object next() {
            Object element = real.next();
            position++;
            removable = true;
            return element;
        }

        public void remove() {
            real.remove();
            position--;
            removable = false;
            expected = version(source);
        }
    }

    private record Probe(Iterator<?> iterator, int size, int version) {}

    /** The methods through which the library's ghost fields are read. */
    private static final Set<String> OBSERVERS =
        Set.of("size", "iterator", "forEach", "keySet", "values", "entrySet", "length", "chars");

    private final Specs library;
    private final Map<Object, Map<Object, Object>> assigned = new IdentityHashMap<>();
    private final Map<Object, BigInteger> otherKeys = new HashMap<>();
    private final Map<Object, Probe> probes = new IdentityHashMap<>();
    private final Map<Object, Map<?, ?>> owners = new IdentityHashMap<>();
    private final Map<Object, List<Collection<?>>> views = new IdentityHashMap<>();
    private final Map<Object, Object> entries = new HashMap<>();

    Ghosts(Specs library) { this.library = library; }

    private Object key(Object o) {
        MethodSpec key = library.methods(Collection.class, "key").get(0);
        Heap now = new Heap(library, this);
        return Statements.call(key, null, new Object[] {o}, new Evaluator(key.owner, null, now, now));
    }

    void assign(Object owner, Object field, Object value) {
        assigned.computeIfAbsent(owner, unseen -> new HashMap<>()).put(field, value);
    }

    /** Reading such an object's ghost fields would run the program's code, and so change the run. */
    private static boolean overridesObserver(Class<?> c) {
        return Types.isOfProgram(c) && (overridesObserver(c.getSuperclass())
            || Arrays.stream(c.getDeclaredMethods()).anyMatch(m -> OBSERVERS.contains(m.getName())));
    }

    BigInteger otherKey(Object o) { return otherKeys.computeIfAbsent(o, unseen -> Values.integer(otherKeys.size())); }

    private <T> T view(Map<?, ?> owner, T view) {
        owners.put(view, owner);
        return view;
    }

    /** A map's keys, values and entries. Some maps make these anew each time. */
    List<Collection<?>> viewsOf(Map<?, ?> map) {
        Map<?, ?> shown = map == Collections.emptyMap() ? Collections.unmodifiableMap(map) : map; // it has one for all
        return views.computeIfAbsent(map,
            unseen -> List.of(view(map, shown.keySet()), view(map, shown.values()), view(map, shown.entrySet())));
    }

    /** It grows when the size has changed, or an earlier iterator fails. */
    int version(Collection<?> c) {
        Probe last = probes.get(c);
        int version = last == null ? 0 : last.version + (last.size != c.size() || isStale(last.iterator) ? 1 : 0);
        probes.put(c, new Probe(c.iterator(), c.size(), version));
        return version;
    }

    private static boolean isStale(Iterator<?> iterator) {
        try {
            iterator.next();
            return false;
        } catch (NoSuchElementException | ConcurrentModificationException e) {
            return e instanceof ConcurrentModificationException;
        }
    }

    Map<Object, Object> of(Object o) {
        Map<Object, Object> fields = new HashMap<>(assigned.getOrDefault(o, Map.of()));
        if (overridesObserver(o.getClass())) return fields;
        fields.putAll(Pipelines.ghostsOf(o));
        if (o instanceof SortedSet<?> sorted) fields.put("natural", sorted.comparator() == null);
        if (o instanceof SortedMap<?, ?> sorted) fields.put("natural", sorted.comparator() == null);
        if (o instanceof PriorityQueue<?> sorted) fields.put("natural", sorted.comparator() == null);
        if (o instanceof CharSequence text) {
            fields.put("count", Values.integer(text.length()));
            fields.put("chars", sequence(text.chars().mapToObj(Values::integer).toList()));
        } else if (o instanceof BigInteger) {
            fields.put("number", o);
        } else if (o instanceof Optional<?> optional) {
            fields.put("content", optional.orElse(null));
        } else if (o instanceof OptionalInt optional) {
            fields.putAll(Map.of("filled", optional.isPresent(), "content", Values.unboxed(optional.orElse(0))));
        } else if (o instanceof OptionalLong optional) {
            fields.putAll(Map.of("filled", optional.isPresent(), "content", Values.unboxed(optional.orElse(0))));
        } else if (o instanceof OptionalDouble optional) {
            fields.putAll(Map.of("filled", optional.isPresent(), "content", Values.unboxed(optional.orElse(0))));
        } else if (o instanceof Number || o instanceof Character || o instanceof Boolean) {
            fields.put("value", Values.unboxed(o));
        } else if (o instanceof Enum<?> constant) {
            fields.put("rank", Values.integer(constant.ordinal()));
        } else if (o instanceof Collection<?> c) {
            Table has = new Table(new HashMap<>(), false);
            Collection<?> elements = owners.containsKey(c) && viewsOf(owners.get(c)).get(2) == c ? entriesIn(c) : c;
            if (c instanceof Set) elements.forEach(element -> has.entries.put(key(element), true));
            fields.putAll(Map.of("size", Values.integer(c.size()), "elements", sequence(elements), "has", has,
                "version", Values.integer(version(c))));
            fields.put("owner", owners.get(c));
        } else if (o instanceof Map<?, ?> map) {
            Table at = new Table(new HashMap<>(), null);
            map.forEach((k, v) -> at.entries.put(key(k), v));
            List<Collection<?>> parts = viewsOf(map);
            fields.putAll(Map.of("at", at, "keys", parts.get(0), "held", parts.get(1), "entries", parts.get(2)));
        } else if (o instanceof Counted it) {
            fields.putAll(Map.of("source", it.source, "position", Values.integer(it.position), "expected", Values.integer(it.expected), "removable", it.removable));
        }
        return fields;
    }

    /** Some maps make their entries anew each time, so the first that is seen for a key stands for all. */
    List<Object> entriesIn(Collection<?> entrySet) {
        List<Object> found = new ArrayList<>();
        for (Object entry : entrySet) {
            List<Object> place = Arrays.asList(System.identityHashCode(entrySet), ((Map.Entry<?, ?>) entry).getKey());
            found.add(entries.computeIfAbsent(place, unseen -> entry));
            assign(found.get(found.size() - 1), "home", owners.get(entrySet));
        }
        return found;
    }

    private static Table sequence(Collection<?> elements) {
        Table table = new Table(new HashMap<>(), null);
        for (Object element : elements) table.entries.put(Values.integer(table.entries.size()), element);
        return table;
    }
}
