package runtimecheck;

import java.lang.reflect.Field;
import java.math.BigInteger;
import java.util.*;
import java.util.function.BiPredicate;

/** The locations that may be written, as an object and a field's name or an index. */
class Frame {
    private static final Set<String> GROUPS = Set.of("objectState", "values", "content", "outputText", "eol");

    final Place place;
    private final Heap start;
    private final List<BiPredicate<Object, Object>> allowed = new ArrayList<>();

    /** It is evaluated in a state that holds the objects that are not fresh. */
    Frame(Place place, List<Node> clauses, Evaluator in) {
        this.place = place;
        start = in.now();
        for (Node clause : clauses) allowAll(clause.expressions(), in);
    }

    private void allowAll(List<Node> locations, Evaluator in) {
        for (Node location : locations) {
            try {
                allow(location, in);
            } catch (Undefined | NullPointerException throughNull) {
                continue; // it names nothing
            }
        }
    }

    /** Whether all that has been assigned in the objects of a state lies inside some locations, or else outside. */
    static boolean assignedOnly(boolean inside, List<Node> locations, Evaluator in, Heap now) {
        Frame frame = new Frame(null, List.of(), in);
        frame.allowAll(locations, in);
        List<Boolean> found = new ArrayList<>();
        in.now().objects.forEach((o, state) -> state.forEach((key, value) -> {
            Object part = key instanceof Field f ? f.getName() : key;
            boolean isSeen = in.now().assigned.getOrDefault(o, Set.of()).contains(part);
            if (isSeen || !Values.isUnchanged(value, now.read(o, key))) found.add(frame.allows(o, part));
        }));
        return !found.contains(!inside);
    }

    private void allow(Node e, Evaluator in) {
        switch (e.head) {
            case "\\nothing", "\\strictly_nothing" -> {}
            case "\\everything", "\\not_specified" -> allowed.add((o, part) -> true);
            case "name", "field" -> {
                if (allowBuiltInGroup(e, in)) return;
                if (e.is("name") && in.find(e.word(0)) != null && in.value(e) instanceof Locations set) {
                    allowed.add(set::has);
                }
                for (Names.Location location : fields(e, in)) {
                    Variable field = location.field();
                    if (field.type() != Locations.class) allowGroup(location.owner(), field.name());
                    else allowed.add(((Locations) new Names(in).read(location))::has);
                }
            }
            case "fields" -> {
                for (Object owner : owners(e.at(0), in)) allowed.add((o, part) -> o == owner);
            }
            case "index", "slice" -> {
                for (Object array : owners(e.at(0), in)) {
                    BiPredicate<Object, Object> within = interval(e, in);
                    allowed.add((o, part) -> o == array && within.test(o, part));
                }
            }
            default -> allowed.add(new LocationWords(in).set(e)::has);
        }
    }

    /** A name that no class declares is objectState, or stands for the state of an object of the library. */
    private boolean allowBuiltInGroup(Node e, Evaluator in) {
        String name = e.word(e.children.size() - 1);
        if (e.is("name") ? !name.equals("objectState") : !GROUPS.contains(name)) return false;
        List<Object> owners = e.is("name") ? Collections.singletonList(in.self()) : owners(e.at(0), in);
        if (owners.stream().anyMatch(o -> start.specs.field(o.getClass(), name) != null
            && Types.isOfProgram(o.getClass()))) return false;
        for (Object owner : owners) {
            if (Types.isOfProgram(owner.getClass())) allowGroup(owner, name);
            else allowed.add((o, part) -> o == owner || owner instanceof Map && start.read(o, "owner") == owner);
        }
        return true;
    }

    private List<Names.Location> fields(Node e, Evaluator in) {
        if (e.is("field") && e.at(0).is("slice")) {
            return owners(e.at(0), in).stream().filter(Objects::nonNull)
                .map(o -> new Names.Location(o, start.specs.field(o.getClass(), e.word(1)))).toList();
        }
        Names.Location location = e.is("name") && in.find(e.word(0)) != null ? null : new Names(in).field(e);
        return location == null ? List.of() : List.of(location);
    }

    /** The value of an expression, or the elements of a slice. */
    private List<Object> owners(Node e, Evaluator in) {
        if (!e.is("slice")) return Collections.singletonList(in.value(e));
        List<Object> elements = new ArrayList<>();
        BiPredicate<Object, Object> within = interval(e, in);
        for (Object array : owners(e.at(0), in)) {
            start.objects.getOrDefault(array, Map.of())
                .forEach((i, value) -> { if (within.test(array, i)) elements.add(value); });
        }
        return elements;
    }

    private static BiPredicate<Object, Object> interval(Node e, Evaluator in) {
        BigInteger from = in.integer(e.at(1)), to = e.is("index") ? from : in.integer(e.at(2));
        return (o, part) -> part instanceof BigInteger i
            && (from == null || from.compareTo(i) <= 0) && (to == null || i.compareTo(to) <= 0);
    }

    /** Allows a field, and all that is in its data group. */
    private void allowGroup(Object owner, String group) {
        if (allows(owner, group) && start.objects.containsKey(owner)) return;
        allowed.add((o, part) -> o == owner && group.equals(part));
        if (!start.objects.containsKey(owner)) return;
        for (ClassSpec part : start.specs.inheritedBy(Statics.classOf(owner))) {
            for (Node field : part.declared.under("fields")) {
                for (Node clause : field.under("clauses")) {
                    List<Node> named = clause.expressions();
                    if (named.stream().skip(clause.is("maps") ? 1 : 0).noneMatch(g -> names(g, group))) continue;
                    if (clause.is("maps")) allow(named.get(0), Evaluator.of(part, owner, start, start));
                    else allowGroup(owner, field.word(0));
                }
            }
        }
    }

    private static boolean names(Node e, String field) { return e.word(e.children.size() - 1).equals(field); }

    boolean allows(Object owner, Object part) {
        return !start.objects.containsKey(owner) || allowed.stream().anyMatch(location -> location.test(owner, part));
    }

    Fault fault(Object part) { return new Fault("frame", place, "its frame at " + part); }

    /** What has changed outside the frame, which shows the writes of code without hooks. */
    List<Fault> faults(Heap now) {
        List<Fault> faults = new ArrayList<>();
        start.objects.forEach((o, state) -> state.forEach((key, value) -> {
            Object part = key instanceof Field f ? f.getName() : key;
            if (!Values.isUnchanged(value, now.read(o, key)) && !allows(o, part)) faults.add(fault(part));
        }));
        return faults;
    }
}
