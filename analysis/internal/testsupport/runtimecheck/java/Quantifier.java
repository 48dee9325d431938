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
    private final List<Node> variables, guards = new ArrayList<>();
    private final Node whole, range, body;
    private final List<Object> values = new ArrayList<>();
    private boolean isSample;

    Quantifier(Evaluator outer, Node e) {
        this.outer = outer;
        whole = e;
        name = e.word(0);
        variables = e.under("variables");
        range = e.at(2);
        body = e.at(3);
        addGuards(range);
        if (List.of("\\exists", "\\num_of", "\\choose").contains(name)) addGuards(body);
        if (name.equals("\\infinite_union") && body.is("?") && body.at(2).is("\\empty")) addGuards(body.at(0));
        for (Node rest = body; name.equals("\\forall") && rest.is("==>"); rest = rest.at(1)) addGuards(rest.at(0));
    }

    private void addGuards(Node e) {
        if (e.is("&&")) e.children.forEach(this::addGuards);
        else if (List.of("<", "<=", ">", ">=").contains(e.head)) guards.add(e);
    }

    Object value() {
        collect(outer, 0);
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
            case "\\sum" -> numbers.reduce(BigInteger.ZERO, BigInteger::add);
            case "\\product" -> numbers.reduce(BigInteger.ONE, BigInteger::multiply);
            case "\\max" -> numbers.max(BigInteger::compareTo).orElseThrow(() -> new Undecided("an empty \\max"));
            case "\\min" -> numbers.min(BigInteger::compareTo).orElseThrow(() -> new Undecided("an empty \\min"));
            default -> throw new Undecided("cannot evaluate " + name);
        };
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
