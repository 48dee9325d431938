import java.lang.reflect.Method;
import java.math.BigInteger;
import java.util.*;

/** Evaluates JML expressions in a state. */
record Evaluator(Class<?> owner, Map<String, Node> models, Map<String, Object> names, Heap now, Heap before) {
    /** Quantifiers run over these integers, which cover the indices of all inputs and the keys of small elements. */
    private static final int LEAST = -4, GREATEST = 32;

    Evaluator with(String name, Object value) {
        Map<String, Object> more = new HashMap<>(names);
        more.put(name, value);
        return new Evaluator(owner, models, more, now, before);
    }

    Evaluator in(Heap state) { return new Evaluator(owner, models, names, state, before); }

    boolean holds(Node e) { return e.head().equals("none") || (Boolean) value(e); }

    BigInteger integer(Node e) { return (BigInteger) Values.unboxed(value(e)); }

    Object value(Node e) {
        return switch (e.head()) {
            case "null" -> null;
            case "true", "false" -> Boolean.valueOf(e.head());
            case "integer" -> new BigInteger(e.word(0));
            case "real" -> Values.unboxed(e.word(0).endsWith("f") ? (Object) Float.valueOf(e.word(0)) : Double.valueOf(e.word(0)));
            case "name" -> named(e.word(0));
            case "field" -> field(value(e.at(0)), e.word(1));
            case "index" -> now.read(value(e.at(0)), integer(e.at(1)));
            case "call" -> call(e);
            case "?" -> value(e.at(holds(e.at(0)) ? 1 : 2));
            case "cast" -> Values.of(Values.cast(value(e.at(0)), Types.named(e.word(1))), Types.named(e.word(1)));
            case "instanceof" -> Types.named(e.word(1)).isInstance(value(e.at(0)));
            case "unary!" -> !holds(e.at(0));
            case "unary-" -> value(e.at(0)) instanceof Values.Real r ? new Values.Real(-r.value()) : integer(e.at(0)).negate();
            case "&&" -> holds(e.at(0)) && holds(e.at(1));
            case "||" -> holds(e.at(0)) || holds(e.at(1));
            case "==>" -> !holds(e.at(0)) || holds(e.at(1));
            case "<==>" -> holds(e.at(0)) == holds(e.at(1));
            case "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%" -> binary(e.head(), value(e.at(0)), value(e.at(1)));
            case "\\result" -> names.get(e.head());
            case "\\old" -> in(before).value(e.at(0));
            case "\\fresh" -> value(e.at(0)) != null && !before.objects.containsKey(value(e.at(0)));
            case "\\typeof" -> value(e.at(0)).getClass();
            case "\\elemtype" -> ((Class<?>) value(e.at(0))).getComponentType();
            case "<:" -> ((Class<?>) value(e.at(1))).isAssignableFrom((Class<?>) value(e.at(0)));
            case "\\type" -> Types.named(e.word(0));
            case "\\forall" -> !bodies(e).contains(false);
            case "\\exists" -> bodies(e).contains(true);
            case "\\num_of" -> Values.integer(Collections.frequency(bodies(e), true));
            case "\\sum" -> bodies(e).stream().map(BigInteger.class::cast).reduce(BigInteger.ZERO, BigInteger::add);
            default -> throw new IllegalStateException("cannot evaluate " + e);
        };
    }

    private Object named(String name) {
        if (names.containsKey(name)) return names.get(name);
        if (now.has(names.get("this"), name)) return now.read(names.get("this"), name);
        return Types.find(name).isPresent() ? Types.named(name) : field(owner, name);
    }

    private Object field(Object o, String name) {
        try {
            return o instanceof Class<?> c ? Values.of(c.getField(name).get(null), c.getField(name).getType()) : now.read(o, name);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private Object call(Node e) {
        Object[] arguments = e.at(2).children().stream().map(this::value).toArray();
        if (e.word(1).equals("otherKey")) return now.ghosts.otherKey(arguments[0]);
        if (models.containsKey(e.word(1))) return model(e.word(1), arguments);
        Object receiver = value(e.at(0));
        try {
            // A state is copied only for fields, so only the calls that every object has are known.
            Method m = Object.class.getMethod(e.word(1), Collections.nCopies(arguments.length, Object.class).toArray(Class[]::new));
            return Values.of(m.invoke(receiver, arguments), m.getReturnType());
        } catch (ReflectiveOperationException fault) {
            throw new IllegalStateException(fault);
        }
    }

    Object model(String name, Object... arguments) {
        Node model = models.get(name);
        return bind(model.at(1).children(), arguments).value(model.at(2));
    }

    Evaluator bind(List<Node> parameters, Object[] arguments) {
        Evaluator bound = this;
        for (int i = 0; i < arguments.length; i++) bound = bound.with(parameters.get(i).head(), arguments[i]);
        return bound;
    }

    /** The values of a quantifier's body over its range. */
    private List<Object> bodies(Node e) {
        List<Object> values = new ArrayList<>();
        new Evaluator(owner, models, new HashMap<>(names), now, before).collect(e, 0, values);
        return values;
    }

    private void collect(Node e, int bound, List<Object> values) {
        if (bound == e.at(0).children().size()) {
            if (holds(e.at(1))) values.add(value(e.at(2)));
            return;
        }
        for (int k = LEAST; k <= GREATEST; k++) {
            names.put(e.at(0).word(bound), Values.integer(k));
            collect(e, bound + 1, values);
        }
    }

    private static Object binary(String operator, Object left, Object right) {
        if (operator.equals("!=")) return !(Boolean) binary("==", left, right);
        if (operator.equals("==") && !Values.isNumber(left) && !Values.isNumber(right)) return left == right;
        if (Values.unboxed(left) instanceof BigInteger a && Values.unboxed(right) instanceof BigInteger b) {
            return switch (operator) {
                case "+" -> a.add(b);
                case "-" -> a.subtract(b);
                case "*" -> a.multiply(b);
                case "/" -> a.divide(b);
                case "%" -> a.remainder(b);
                default -> real(operator, a.compareTo(b), 0);
            };
        }
        return real(operator, Values.real(left), Values.real(right));
    }

    private static Object real(String operator, double a, double b) {
        return switch (operator) {
            case "+" -> new Values.Real(a + b);
            case "-" -> new Values.Real(a - b);
            case "*" -> new Values.Real(a * b);
            case "/" -> new Values.Real(a / b);
            case "%" -> new Values.Real(a % b);
            case "<" -> a < b;
            case "<=" -> a <= b;
            case ">" -> a > b;
            case ">=" -> a >= b;
            default -> a == b;
        };
    }
}
