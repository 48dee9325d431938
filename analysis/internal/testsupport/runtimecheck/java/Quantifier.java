package runtimecheck;

import java.math.BigInteger;
import java.util.*;
import java.util.stream.*;

/**
 * Evaluates a quantifier over the interval that its range gives each variable. Without one it tries a sample, which
 * may find a witness but cannot show that there is none.
 */
class Quantifier {
    /** The sample covers the indices of the inputs of a Trial, and the keys of their small elements. */
    private static final int LEAST = -4, GREATEST = 32, WIDEST = 1 << 16;

    private final Evaluator outer;
    private final String name;
    private final List<Node> variables, guards = new ArrayList<>(), memberships = new ArrayList<>();
    private final Node whole, range, body;
    /** Of a quantifier with two bounds, whose range is the first. */
    private final Node end;
    private final List<Object> values = new ArrayList<>();
    private boolean isSample;

    Quantifier(Evaluator outer, Node e) {
        this.outer = outer;
        whole = e;
        name = e.word(0);
        variables = e.under("variables");
        range = e.at(2);
        end = e.children.size() > 4 ? e.at(3) : null;
        body = e.at(e.children.size() - 1);
        addGuards(range);
        if (List.of("\\exists", "\\num_of", "\\choose").contains(name)) addGuards(body);
        if (name.equals("\\infinite_union") && body.is("?") && body.at(2).is("\\empty")) addGuards(body.at(0));
        for (Node rest = body; name.equals("\\forall") && rest.is("==>"); rest = rest.at(1)) addGuards(rest.at(0));
    }

    private void addGuards(Node e) {
        if (e.is("&&")) e.children.forEach(this::addGuards);
        else if (List.of("<", "<=", ">", ">=").contains(e.head)) guards.add(e);
        else if (e.is("\\contains") || e.is("\\in_domain") || e.is("call") && e.word(1).equals("contains")) {
            memberships.add(e);
        }
    }

    Object value() {
        if (end == null) collect(outer, 0);
        else collectBetween(outer.integer(range), outer.integer(end));
        boolean hasWitness =
            name.equals("\\forall") ? values.contains(false) : name.equals("\\exists") && values.contains(true);
        // The library's contracts speak of all keys, of which the sample has those that matter.
        if (isSample && !hasWitness && !outer.scope().isLibrary()) throw new Undecided(name + " has too wide a range");
        Stream<BigInteger> numbers = values.stream().map(o -> (BigInteger) Values.unboxed(o));
        return switch (name) {
            case "\\forall" -> !hasWitness;
            case "\\exists" -> hasWitness;
            case "\\infinite_union" ->
                values.stream().map(Locations.class::cast).reduce(Locations.NONE, Locations::union);
            case "\\num_of" -> Values.integer(Collections.frequency(values, true));
            case "\\choose" -> {
                if (!values.contains(true)) throw outer.undefined(whole, "there is nothing to choose");
                throw new Undecided("any choice is allowed");
            }
            case "\\seq_def" -> Mathematical.sequence(values.stream());
            case "\\sum", "\\bsum" -> numbers.reduce(BigInteger.ZERO, BigInteger::add);
            case "\\product", "\\bprod" -> numbers.reduce(BigInteger.ONE, BigInteger::multiply);
            case "\\max" -> numbers.max(BigInteger::compareTo).orElseThrow(() -> new Undecided("an empty \\max"));
            case "\\min" -> numbers.min(BigInteger::compareTo).orElseThrow(() -> new Undecided("an empty \\min"));
            default -> throw new Undecided("cannot evaluate " + name);
        };
    }

    private void collectBetween(BigInteger from, BigInteger below) {
        if (below.subtract(from).compareTo(Values.integer(WIDEST)) > 0) throw new Undecided("too wide a range");
        for (BigInteger k = from; k.compareTo(below) < 0; k = k.add(BigInteger.ONE)) {
            values.add(outer.with(variables.get(0).word(0), BigInteger.class, k).value(body));
        }
    }

    /** What the collections hold that the range asks for a variable; or null if it asks none. */
    private List<?> members(Evaluator in, String variable, Class<?> type) {
        for (Node test : memberships) {
            Node sought = test.is("call") ? test.under("arguments").get(0) : test.at(1);
            boolean isAsked = sought.is("name") && sought.mentions(variable) && !test.at(0).mentions(variable);
            if (isAsked && in.value(test.at(0)) instanceof Mathematical.Value collection) {
                return Mathematical.held(collection).stream().distinct().map(Mathematical.Element::value)
                    .filter(o -> Types.isIntegral(type) ? o instanceof BigInteger : type.isInstance(o)).toList();
            }
        }
        return null;
    }

    private void collect(Evaluator in, int bound) {
        if (bound == variables.size()) {
            if (in.holds(range)) {
                values.add(name.equals("\\infinite_union") ? new LocationWords(in).set(body) : in.value(body));
            }
            return;
        }
        Node variable = variables.get(bound);
        Class<?> type = in.scope().type(variable.word(1));
        for (Object value : domain(in, bound, type)) collect(in.with(variable.word(0), type, value), bound + 1);
    }

    private List<?> domain(Evaluator in, int bound, Class<?> type) {
        if (type == boolean.class) return List.of(false, true);
        List<?> members = members(in, variables.get(bound).word(0), type);
        if (members != null) return members;
        if (type.isEnum()) return List.of(type.getEnumConstants());
        if (!Types.isIntegral(type)) {
            isSample = true;
            return in.now().objects.keySet().stream().filter(type::isInstance).toList();
        }
        List<String> free = variables.subList(bound, variables.size()).stream().map(v -> v.word(0)).toList();
        BigInteger least = limit(in, free.get(0), free, guards, false);
        BigInteger greatest = limit(in, free.get(0), free, guards, true);
        if (least == null || greatest == null || greatest.subtract(least).compareTo(Values.integer(WIDEST)) > 0) {
            isSample = true;
            least = Values.integer(LEAST);
            greatest = Values.integer(GREATEST);
        }
        List<BigInteger> domain = new ArrayList<>();
        for (BigInteger k = least; k.compareTo(greatest) <= 0; k = k.add(BigInteger.ONE)) {
            if (k.equals(Values.unboxed(Values.cast(k, type)))) domain.add(k);
        }
        return domain;
    }

    /** An inclusive bound of a variable, directly or by way of other free ones; or null. */
    private static BigInteger limit(Evaluator in, String variable, List<String> free, List<Node> guards,
            boolean upper) {
        for (Node guard : guards) {
            int own = guard.head.startsWith("<") == upper ? 0 : 1;
            Node other = guard.at(1 - own);
            if (!guard.at(own).is("name") || !guard.at(own).mentions(variable) || other.mentions(variable)) continue;
            if (other.is("name") && free.contains(other.word(0))) {
                List<Node> rest = guards.stream().filter(g -> g != guard).toList();
                BigInteger limit = limit(in, other.word(0), free, rest, upper);
                if (limit != null) return limit;
            } else if (free.stream().noneMatch(other::mentions) && valueIfAny(in, other) instanceof BigInteger limit) {
                return limit;
            }
        }
        return null;
    }

    private static Object valueIfAny(Evaluator in, Node e) {
        try {
            return Values.unboxed(in.value(e));
        } catch (Undefined unguarded) {
            return null;
        }
    }
}
