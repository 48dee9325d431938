package runtimecheck;

import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.*;
import java.util.stream.*;

/** Evaluates the operations on sequences, sets and maps, and KeY's built-in functions. */
record Mathematical(Evaluator in) {
    /** What a collection holds. A reference is equal only to itself. */
    record Element(Object value) {
        private boolean isReference() {
            return !(Values.isNumber(value) || value instanceof Boolean || value instanceof Value);
        }

        @Override public boolean equals(Object o) {
            return o instanceof Element e && (isReference() ? value == e.value : value.equals(e.value));
        }

        @Override public int hashCode() { return isReference() ? System.identityHashCode(value) : value.hashCode(); }
    }

    interface Value {}

    record Seq(List<Element> elements) implements Value {
        Element get(Object i) {
            if (((BigInteger) i).signum() < 0 || index(i) >= elements.size()) throw new Undecided("no element " + i);
            return elements.get(index(i));
        }

        Seq part(int from, int below) {
            if (from < below && (from < 0 || below > elements.size())) throw new Undecided("a part beyond the ends");
            return new Seq(from < below ? elements.subList(from, below) : List.of());
        }

        Seq plus(Seq more) { return new Seq(Stream.concat(elements.stream(), more.elements.stream()).toList()); }

        boolean has(Object i) { return ((BigInteger) i).signum() >= 0 && index(i) < elements.size(); }

        Seq put(Object i, Element x) {
            List<Element> changed = new ArrayList<>(elements);
            if (has(i)) changed.set(index(i), x);
            return new Seq(changed);
        }

        Map<Element, Long> bag() {
            return elements.stream().collect(Collectors.groupingBy(x -> x, Collectors.counting()));
        }
    }

    record Bunch(Set<Element> members) implements Value {}

    record Mapping(Map<Element, Element> entries) implements Value {}

    static final Map<String, Class<?>> TYPES = Map.of("\\seq", Seq.class, "\\set", Bunch.class, "\\map", Mapping.class);

    static final Map<Class<?>, Object> EMPTY = Map.of(
        Seq.class, new Seq(List.of()), Bunch.class, new Bunch(Set.of()), Mapping.class, new Mapping(Map.of()));

    private static int index(Object i) { return ((BigInteger) i).intValueExact(); }

    static Seq sequence(Stream<?> values) { return new Seq(values.map(Element::new).toList()); }

    private static Seq single(Object value) { return new Seq(List.of(new Element(value))); }

    /** An operation's name, without what tells its spellings apart. */
    private static String plain(String spelling) {
        return spelling.replaceFirst("^\\\\(dl_)?((seq|map)_?(?=[^._2]))?", "").toLowerCase();
    }

    Object word(Node e) {
        List<Object> a = new ArrayList<>();
        for (Node arg : e.children) if (arg.is(arg.head)) a.add(in.value(arg));
        return switch (e.head) {
            case "\\seq", "\\seq.of", "\\seq.empty", "\\seq_empty", "\\seq_singleton", "\\dl_seqEmpty",
                "\\dl_seqSingleton" -> sequence(a.stream());
            case "\\set.of", "\\set.empty" -> new Bunch(new HashSet<>(sequence(a.stream()).elements));
            case "\\map.empty", "\\map_empty", "\\dl_mapEmpty" -> EMPTY.get(Mapping.class);
            case "\\map_singleton", "\\dl_mapSingleton" -> apply("put", EMPTY.get(Mapping.class), a);
            case "\\array2seq", "\\dl_array2seq" -> elements(a.get(0), 0, Array.getLength(a.get(0)));
            case "\\dl_seq_def_workaround" -> elements(a.get(2), index(a.get(0)), index(a.get(1)));
            case "\\dl_strContent" -> sequence(((String) a.get(0)).chars().mapToObj(Values::integer));
            default -> !a.isEmpty() && a.get(0) instanceof Value ? apply(e.head, a.get(0), a.subList(1, a.size()))
                : arithmetic(e.head, a.stream().map(o -> (BigInteger) Values.unboxed(o)).toList());
        };
    }

    private Seq elements(Object array, int from, int below) {
        return sequence(IntStream.range(from, below).mapToObj(i -> in.now().read(array, Values.integer(i))));
    }

    private static Object arithmetic(String name, List<BigInteger> a) {
        return switch (name) {
            case "\\dl_pow" -> a.get(0).pow(a.get(1).intValueExact());
            case "\\dl_log" -> {
                if (a.get(0).bitLength() < 2 || a.get(1).signum() <= 0) throw new Undecided("no logarithm");
                int n = 0;
                while (a.get(0).pow(n + 1).compareTo(a.get(1)) <= 0) n++;
                yield Values.integer(n);
            }
            case "\\dl_inInt" -> a.get(0).bitLength() < Integer.SIZE;
            case "\\dl_inLong" -> a.get(0).bitLength() < Long.SIZE;
            case "\\dl_neg" -> a.get(0).negate();
            case "\\dl_add" -> a.get(0).add(a.get(1));
            case "\\dl_sub" -> a.get(0).subtract(a.get(1));
            case "\\dl_mul" -> a.get(0).multiply(a.get(1));
            case "\\dl_jdiv" -> a.get(0).divide(a.get(1));
            case "\\dl_jmod" -> a.get(0).remainder(a.get(1));
            case "\\dl_mod" -> a.get(0).mod(a.get(1).abs());
            case "\\dl_div" -> a.get(0).subtract(a.get(0).mod(a.get(1).abs())).divide(a.get(1));
            default -> throw new Undecided("cannot evaluate " + name);
        };
    }

    /** Applies a backslash word, a method or an operator to a collection and further operands. */
    static Object apply(String spelling, Object subject, List<Object> a) {
        String name = plain(spelling);
        if (List.of("==", "eq", "equals").contains(name)) return subject.equals(a.get(0));
        if (List.of("!=", "ne").contains(name)) return !subject.equals(a.get(0));
        if (subject instanceof Seq s) return ofSequence(name, s, a);
        return subject instanceof Bunch s ? ofSet(name, s.members, a) : ofMap(name, ((Mapping) subject).entries, a);
    }

    private static Object ofSequence(String name, Seq s, List<Object> a) {
        int size = s.elements.size();
        Object x = a.isEmpty() ? null : a.get(0);
        return switch (name) {
            case "length", "len", "size" -> Values.integer(size);
            case "isempty" -> size == 0;
            case "get" -> s.get(x).value;
            case "[]" -> s.elements.get(index(x)).value;
            case "+", "concat", "append" -> s.plus(x instanceof Seq more ? more : single(x));
            case "add" -> s.plus(single(x));
            case "prepend" -> (x instanceof Seq more ? more : single(x)).plus(s);
            case "sub", "subseq", "substring" -> s.part(index(x), index(a.get(1)));
            case "head" -> a.isEmpty() ? s.get(BigInteger.ZERO).value : s.part(0, index(x));
            case "tail" -> s.part(a.isEmpty() ? 1 : index(x), size);
            case "reverse" -> new Seq(IntStream.range(0, size).mapToObj(i -> s.elements.get(size - 1 - i)).toList());
            case "upd", "put", "set" -> s.put(x, new Element(a.get(1)));
            case "insert" -> s.part(0, index(x)).plus(single(a.get(1))).plus(s.part(index(x), size));
            case "remove" -> s.has(x) ? s.part(0, index(x)).plus(s.part(index(x) + 1, size)) : s;
            case "swap" -> s.has(x) && s.has(a.get(1)) ? s.put(x, s.get(a.get(1))).put(a.get(1), s.get(x)) : s;
            case "contains" -> s.elements.contains(new Element(x));
            case "indexof", "index_of" -> {
                if (!s.elements.contains(new Element(x))) throw new Undecided("no index of " + x);
                yield Values.integer(s.elements.indexOf(new Element(x)));
            }
            case "perm" -> s.bag().equals(((Seq) x).bag());
            case "nperm" -> s.bag().equals(sequence(IntStream.range(0, size).mapToObj(Values::integer)).bag());
            case "seq_2_map", "seq2map" -> new Mapping(IntStream.range(0, size).boxed()
                .collect(Collectors.toMap(i -> new Element(Values.integer(i)), s.elements::get)));
            default -> throw new Undecided("cannot evaluate " + name + " of a sequence");
        };
    }

    private static Object ofSet(String name, Set<Element> s, List<Object> a) {
        Object x = a.isEmpty() ? null : a.get(0);
        Set<Element> changed = new HashSet<>(s), other = x instanceof Bunch b ? b.members : null;
        switch (name) {
            case "size": return Values.integer(s.size());
            case "isempty": return s.isEmpty();
            case "[]", "contains": return s.contains(new Element(x));
            case "<=", "issubsetof": return other.containsAll(s);
            case "<", "ispropersubsetof": return other.containsAll(s) && !s.equals(other);
            case ">=": return s.containsAll(other);
            case ">": return s.containsAll(other) && !s.equals(other);
            case "add": changed.add(new Element(x)); break;
            case "remove": changed.remove(new Element(x)); break;
            case "|", "+", "union": changed.addAll(other); break;
            case "&", "*", "intersect": changed.retainAll(other); break;
            case "-", "subtract": changed.removeAll(other); break;
            default: throw new Undecided("cannot evaluate " + name + " of a set");
        }
        return new Bunch(changed);
    }

    private static Object ofMap(String name, Map<Element, Element> m, List<Object> a) {
        Element key = new Element(a.isEmpty() ? null : a.get(0));
        Map<Element, Element> changed = new HashMap<>(m);
        switch (name) {
            case "size": return Values.integer(m.size());
            case "isempty": return m.isEmpty();
            case "is_finite", "isfinite", "domain_implies_created", "indomainimpliescreated": return true;
            case "in_domain", "indomain", "has", "containskey": return m.containsKey(key);
            case "keys", "domain", "keyset": return new Bunch(m.keySet());
            case "[]": return m.get(key).value;
            case "get":
                if (!m.containsKey(key)) throw new Undecided("no entry for " + key);
                return m.get(key).value;
            case "put", "update": changed.put(key, new Element(a.get(1))); break;
            case "remove": changed.remove(key); break;
            case "override", "putall": changed.putAll(((Mapping) key.value).entries); break;
            default: throw new Undecided("cannot evaluate " + name + " of a map");
        }
        return new Mapping(changed);
    }

    /** The elements of a sequence or a set, or the keys of a map. */
    static Collection<Element> held(Value v) {
        return v instanceof Seq s ? s.elements : v instanceof Bunch b ? b.members : ((Mapping) v).entries.keySet();
    }
}
