package runtimecheck;

import java.util.*;
import java.util.stream.Stream;

/** The container of one trial, and what is done to it. Go judges whether the contract is claimed for that. */
class Situation {
    /** All that the judgement depends on. */
    record Summary(Containers.Member called, Containers.Member maker, boolean isView, boolean natural,
        boolean passesNull, boolean isDisturbed) {}

    private final Containers.Kind kind;
    private final Random random;
    final boolean natural, isDisturbed;
    private Containers.Backing backing;
    private boolean passesNull;
    /** The container was seen to hold null, as an element, a key or a value. */
    boolean holdsNull;

    Situation(Containers.Kind kind, Random random) {
        this.kind = kind;
        this.random = random;
        natural = random.nextBoolean();
        isDisturbed = random.nextInt(4) == 0;
    }

    static boolean suits(Containers.Kind kind, Class<?> wanted) {
        return (wanted == Iterator.class ? Collection.class : wanted).isAssignableFrom(kind.real());
    }

    Summary summary(Containers.Member called) {
        return new Summary(called, kind.maker(), kind.isView(), natural, passesNull, isDisturbed);
    }

    private Object element() {
        if (random.nextInt(10) == 0) return null;
        if (natural) return new String(new char[] {(char) ('a' + random.nextInt(5))});
        return List.<Object>of(0, 1, 2, 1000 + random.nextInt(2), (char) 1, 1L, new String("a")).get(random.nextInt(7));
    }

    Object argument() {
        Object element = element();
        passesNull |= element == null;
        return element;
    }

    Object container(Class<?> wanted, Ghosts ghosts) {
        Object made = make();
        holdsNull = (made instanceof Map<?, ?> map ? Stream.concat(map.keySet().stream(), map.values().stream())
            : ((Collection<?>) made).stream()).anyMatch(Objects::isNull);
        Object container = made;
        if (kind.isView()) {
            container = ghosts.viewsOf((Map<?, ?>) made).get(wanted == Set.class || random.nextBoolean() ? 0 : 1);
        }
        if (wanted != Iterator.class) return container;
        Collection<?> source = (Collection<?>) container;
        Ghosts.Counted iterator = ghosts.new Counted(source, source.iterator());
        while (iterator.hasNext() && random.nextInt(3) > 0) iterator.next();
        if (isDisturbed) touch(made);
        return iterator;
    }

    /** A second container, which has all traits. A collection may be the first again; a map would be watched. */
    Object other(Class<?> wanted, Object first) {
        if (first instanceof Collection && !isDisturbed && random.nextInt(8) == 0) {
            passesNull |= holdsNull;
            return first;
        }
        List<Object> elements = new ArrayList<>();
        for (int n = random.nextInt(4); n > 0; n--) elements.add(argument());
        Containers.Backing other = Containers.Backing.of(elements);
        return wanted == Map.class ? other.map() : random.nextBoolean() ? other.list() : other.set();
    }

    private Object make() {
        while (true) {
            List<Object> elements = new ArrayList<>();
            for (int n = random.nextInt(5); n > 0; n--) elements.add(element());
            try {
                return kind.make().apply(backing = Containers.Backing.of(elements));
            } catch (NullPointerException | ClassCastException | IndexOutOfBoundsException refused) {
                continue;
            }
        }
    }

    /** Uses a container behind its iterator's back. */
    @SuppressWarnings("unchecked")
    private void touch(Object container) {
        try {
            if (container instanceof Map<?, ?> map) map.get(map.keySet().iterator().next());
            else if (!(container instanceof List<?> list) || random.nextBoolean()) {
                ((Collection<Object>) container).add("z");
            } else ((List<Object>) list).set(list.size() - 1, "z");
        } catch (RuntimeException refused) {
            return;
        }
    }

    /** Writes, unseen by the contract, to what the container was made from. */
    void disturb() { if (isDisturbed) backing.overwrite(); }
}
