package runtimecheck;

import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.*;

/** Evaluates the words about sets of locations, and about paths along a field. */
record LocationWords(Evaluator in) {
    Object value(Node e) {
        return switch (e.head) {
            case "fields", "slice" -> set(e);
            case "\\empty", "\\nothing", "\\set_union", "\\storeref" ->
                sets(e).stream().reduce(Locations.NONE, Locations::union);
            case "\\everything" -> Locations.ALL;
            case "\\locset", "\\singleton" ->
                e.children.stream().map(this::own).reduce(Locations.NONE, Locations::union);
            case "\\intersect" -> sets(e).stream().reduce(Locations.ALL, Locations::intersect);
            case "\\set_minus" -> set(e.at(0)).minus(set(e.at(1)));
            case "\\subset" -> set(e.at(0)).minus(set(e.at(1))).isEmpty();
            case "\\disjoint" -> areDisjoint(sets(e));
            case "\\all_fields" -> Locations.allOf(in.value(e.at(0)));
            case "\\all_objects" -> Locations.everyObjects(fieldName(e.at(0)));
            case "\\array_range" -> Locations.range(in.value(e.at(0)), in.integer(e.at(1)), in.integer(e.at(2)));
            case "\\new_elems_fresh" ->
                set(e.at(0)).minus(new LocationWords(in.in(in.before())).set(e.at(0))).isFresh(in.before());
            case "\\reach" -> {
                Object to = in.value(e.at(2));
                yield reached(e, 3).stream().anyMatch(o -> o == to);
            }
            case "\\reachLocs" -> reached(e, 2).stream().map(Locations::allOf).reduce(Locations.NONE, Locations::union);
            default -> new Mathematical(in).word(e);
        };
    }

    private List<Locations> sets(Node e) { return e.children.stream().map(this::set).toList(); }

    private static boolean areDisjoint(List<Locations> sets) {
        Locations seen = Locations.NONE;
        for (Locations set : sets) {
            if (!seen.intersect(set).isEmpty()) return false;
            seen = seen.union(set);
        }
        return true;
    }

    /** Whether a variable or a field holds a set, and so stands for that. */
    boolean holdsSet(Node e) { return new Typing(in).of(e) == Locations.class; }

    /** The value of a set, or the set of the locations that an expression names. */
    Locations set(Node e) {
        return switch (e.head) {
            case "name", "field" -> holdsSet(e) ? (Locations) in.value(e) : own(e);
            case "fields" -> Locations.allOf(in.value(e.at(0)));
            case "index" -> Locations.range(in.value(e.at(0)), in.integer(e.at(1)), in.integer(e.at(1)));
            case "slice" -> slice(in.value(e.at(0)), in.integer(e.at(1)), in.integer(e.at(2)));
            default -> (Locations) in.value(e);
        };
    }

    private static Locations slice(Object array, BigInteger from, BigInteger to) {
        if (from == null && to == null) return Locations.allOf(array);
        return Locations.range(array, from == null ? BigInteger.ZERO : from,
            to == null ? Values.integer(Array.getLength(array) - 1) : to);
    }

    private Locations own(Node e) {
        if (!e.is("field") && !(e.is("name") && in.find(e.word(0)) == null)) return set(e);
        Names.Location location = new Names(in).field(e);
        if (location.field().isModel()) return (Locations) in.value(e);
        return Locations.field(location.owner(), location.field().name());
    }

    private static String fieldName(Node e) { return e.word(e.children.size() - 1); }

    /** The objects on the path from the second operand; if there is a distance, only the one there. */
    private List<Object> reached(Node e, int distance) {
        BigInteger wanted = e.children.size() > distance ? in.integer(e.at(distance)) : null;
        if (wanted != null && wanted.bitLength() > 16) throw new Undecided("a path of " + wanted + " steps");
        List<Object> path = new ArrayList<>();
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Object o = in.value(e.at(1));
        while (o != null && (wanted == null ? seen.add(o) : path.size() <= wanted.intValue())) {
            path.add(o);
            Variable link = in.now().specs.field(o.getClass(), fieldName(e.at(0)));
            if (link == null) throw new Undecided("the path leads to a " + o.getClass());
            o = new Names(in).read(new Names.Location(o, link));
        }
        if (wanted == null) return path;
        int at = wanted.intValue();
        return 0 <= at && at < path.size() ? List.of(path.get(at)) : List.of();
    }
}
