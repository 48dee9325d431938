package runtimecheck;

import java.math.BigInteger;
import java.util.*;
import java.util.function.BiPredicate;

/**
 * A set of locations, each an object and a field's name or an index. It treats alike all the objects, all the names and
 * all the indices between those that it mentions, so a few locations decide any question about it.
 */
record Locations(BiPredicate<Object, Object> test, List<Object> owners, Set<Object> parts) {
    static final Locations NONE = new Locations((o, part) -> false, List.of(), Set.of());
    static final Locations ALL = new Locations((o, part) -> true, List.of(), Set.of());

    /** They stand for the objects and the arrays that no set mentions. */
    private static final List<Object> OTHERS = List.of(new Object(), new int[0]);

    static Locations field(Object owner, String name) {
        return new Locations((o, part) -> o == owner && name.equals(part), List.of(owner), Set.of(name));
    }

    static Locations everyObjects(String name) {
        return new Locations((o, part) -> !(o instanceof Statics) && name.equals(part), List.of(), Set.of(name));
    }

    static Locations allOf(Object owner) {
        return owner == null ? NONE : new Locations((o, part) -> o == owner, List.of(owner), Set.of());
    }

    static Locations range(Object array, BigInteger from, BigInteger to) {
        return new Locations(
            (o, part) -> o == array && part instanceof BigInteger i && from.compareTo(i) <= 0 && i.compareTo(to) <= 0,
            List.of(array), new HashSet<>(List.of(from, to)));
    }

    boolean has(Object owner, Object part) { return test.test(owner, part); }

    private Locations joined(Locations other, BiPredicate<Object, Object> by) {
        List<Object> allOwners = new ArrayList<>(owners);
        for (Object o : other.owners) if (allOwners.stream().noneMatch(known -> known == o)) allOwners.add(o);
        Set<Object> allParts = new HashSet<>(parts);
        allParts.addAll(other.parts);
        return new Locations(by, allOwners, allParts);
    }

    Locations union(Locations other) { return joined(other, test.or(other.test)); }

    Locations intersect(Locations other) { return joined(other, test.and(other.test)); }

    Locations minus(Locations other) { return joined(other, test.and(other.test.negate())); }

    private boolean hasPartOf(Object owner) {
        boolean isArray = owner.getClass().isArray();
        if (has(owner, isArray ? BigInteger.ZERO : "")) return true;
        for (Object part : parts) {
            if (part instanceof BigInteger != isArray) continue;
            if (has(owner, part)) return true;
            if (part instanceof BigInteger i
                && (has(owner, i.add(BigInteger.ONE)) || has(owner, i.subtract(BigInteger.ONE)))) return true;
        }
        return false;
    }

    boolean isEmpty() {
        return OTHERS.stream().noneMatch(this::hasPartOf) && owners.stream().noneMatch(this::hasPartOf);
    }

    boolean isFresh(Heap before) {
        return OTHERS.stream().noneMatch(this::hasPartOf)
            && owners.stream().noneMatch(o -> (o instanceof Statics || before.objects.containsKey(o)) && hasPartOf(o));
    }

    Object apply(String operator, Locations other) {
        return switch (operator) {
            case "+", "|" -> union(other);
            case "&", "*" -> intersect(other);
            case "-" -> minus(other);
            case "<=" -> minus(other).isEmpty();
            case "<" -> minus(other).isEmpty() && !other.minus(this).isEmpty();
            case ">", ">=" -> other.apply(operator.replace('>', '<'), this);
            default -> minus(other).isEmpty() && other.minus(this).isEmpty();
        };
    }
}
