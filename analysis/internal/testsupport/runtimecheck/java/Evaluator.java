package runtimecheck;

import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.*;

/** Evaluates JML expressions in a state. */
record Evaluator(ClassSpec scope, Binding names, Heap now, Heap before) {
    /** A list of variables, the innermost first. A type that is not known is null. */
    static final class Binding {
        final String name;
        final Class<?> type;
        final Binding next;
        Object value;

        Binding(String name, Class<?> type, Object value, Binding next) {
            this.name = name;
            this.type = type;
            this.value = value;
            this.next = next;
        }
    }

    /** It is bound where integers wrap as Java's do. */
    static final String JAVA_MATH = "\\java_math";

    /** The receiver is null in a static context. */
    static Evaluator of(ClassSpec scope, Object receiver, Heap now, Heap before) {
        return new Evaluator(scope, new Binding("this", scope.real, receiver, null), now, before);
    }

    Evaluator with(String name, Class<?> type, Object value) {
        return new Evaluator(scope, new Binding(name, type, value, names), now, before);
    }

    /** Binds a variable to the value of its initialiser. */
    Evaluator declare(Node variable) {
        Class<?> type = scope.findType(variable.word(1)).orElse(null);
        if (type == null) return with(variable.word(0), null, value(variable.at(2)));
        Object value = variable.at(2).is("none") ? Values.zero(type) : Values.converted(value(variable.at(2)), type);
        return with(variable.word(0), type, value);
    }

    Evaluator bind(MethodSpec method, Object[] arguments) {
        Evaluator bound = this;
        for (int i = 0; i < arguments.length; i++) {
            bound = bound.with(method.parameters().get(i).word(0), method.parameterTypes().get(i), arguments[i]);
        }
        return bound;
    }

    Evaluator in(Heap state) { return new Evaluator(scope, names, state, before); }

    /** In the earlier state, a parameter has the value that is bound to "\old" and its name, if there is one. */
    Binding find(String name) {
        for (Binding b = names; b != null; b = b.next) {
            if (b.name.equals(name)) {
                return now == before && b.next != null && b.next.name.equals("\\old" + name) ? b.next : b;
            }
        }
        return null;
    }

    /** In the state that \old means. */
    private Evaluator old() {
        ContractWatch.Start start = ContractWatch.Start.of(this);
        return start != null && start.isOld() ? start.enter(this) : in(before);
    }

    Object self() { return find("this") == null ? null : find("this").value; }

    boolean holds(Node e) { return e.is("none") || (Boolean) value(e); }

    BigInteger integer(Node e) { return (BigInteger) Values.unboxed(value(e)); }

    Object value(Node e) {
        try {
            return e.constant != null ? e.constant : compute(e);
        } catch (NullPointerException | IndexOutOfBoundsException | ArithmeticException
                | NegativeArraySizeException why) {
            throw undefined(e, why);
        } catch (ClassCastException | IllegalArgumentException confusion) {
            throw new Undecided(confusion + " in " + e);
        }
    }

    Undefined undefined(Node e, Object why) { return new Undefined(scope.place(e), e + " has no value: " + why); }

    private Object compute(Node e) {
        return switch (e.head) {
            case "null", "none" -> null;
            case "true", "false", "integer", "long", "real", "character", "string" -> e.constant = Operators.literal(e);
            case "this", "super", "name", "field", "index" -> new Names(this).value(e);
            case "slice" -> value(e.at(0)) instanceof Mathematical.Value sequence
                ? Mathematical.apply("sub", sequence, List.of(integer(e.at(1)), integer(e.at(2))))
                : new LocationWords(this).set(e);
            case "call" -> new Calls(this).value(e);
            case "?" -> value(e.at(holds(e.at(0)) ? 1 : 2));
            case "cast" -> cast(e);
            case "non_null" -> Objects.requireNonNull(cast(e));
            case "instanceof" -> scope.type(e.word(1)).isInstance(value(e.at(0)));
            case "array" -> array(e.at(0), e.under("sizes"), scope.type(e.word(1)));
            case "unary!" -> !holds(e.at(0));
            case "unary-", "unary+", "unary~" -> wrapped(e, Operators.unary(e.head, Values.unboxed(value(e.at(0)))));
            case "&&" -> holds(e.at(0)) && holds(e.at(1));
            case "||" -> holds(e.at(0)) || holds(e.at(1));
            case "==>" -> !holds(e.at(0)) || holds(e.at(1));
            case "<==" -> holds(e.at(0)) || !holds(e.at(1));
            case "<==>" -> holds(e.at(0)) == holds(e.at(1));
            case "<=!=>" -> holds(e.at(0)) != holds(e.at(1));
            case "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>" ->
                wrapped(e, binary(e.head, e.at(0), e.at(1)));
            case "<:" -> ((Class<?>) value(e.at(1))).isAssignableFrom((Class<?>) value(e.at(0)));
            case "quantifier" -> new Quantifier(this, e).value();
            case "let" -> let(e);
            default -> builtin(e);
        };
    }

    private Object builtin(Node e) {
        return switch (e.head) {
            case "\\result", "\\values", "\\count", "\\index" -> bound(e.is("\\index") ? "\\count" : e.head);
            case "\\old", "\\pre" -> {
                if (e.children.size() > 1) throw new Undecided("the state at a label is not kept");
                yield (e.is("\\pre") ? in(before) : old()).value(e.at(0));
            }
            case "\\before" -> ContractWatch.Start.of(this).enter(this).value(e.at(0));
            case "\\fresh" ->
                e.children.stream().map(this::value).allMatch(o ->
                    o instanceof Locations set ? set.isFresh(old().now)
                        : o != null && !old().now.objects.containsKey(o));
            case "\\not_modified" ->
                e.children.stream().allMatch(x -> Values.isUnchanged(old().value(x), value(x)));
            case "\\not_assigned", "\\only_assigned" ->
                Frame.assignedOnly(e.is("\\only_assigned"), e.children, in(before), now);
            case "\\is_initialized" -> true;
            case "\\nonnullelements" -> hasNoNull(value(e.at(0)));
            case "\\invariant_for" -> Invariants.hold(Objects.requireNonNull(value(e.at(0))), now);
            case "\\typeof" -> value(e.at(0)).getClass();
            case "\\elemtype" -> ((Class<?>) value(e.at(0))).getComponentType();
            case "\\type" -> scope.type(e.word(0));
            case JAVA_MATH -> with(JAVA_MATH, null, true).value(e.at(0));
            default -> new LocationWords(this).value(e);
        };
    }

    private Object bound(String name) {
        if (find(name) == null) throw new Undecided("there is no " + name + " here");
        return find(name).value;
    }

    private boolean hasNoNull(Object array) {
        if (array == null) return false;
        for (int i = 0; i < Array.getLength(array); i++) if (now.read(array, Values.integer(i)) == null) return false;
        return true;
    }

    private Object let(Node e) {
        Evaluator inner = this;
        for (Node variable : e.under("variables")) inner = inner.declare(variable);
        return inner.value(e.at(1));
    }

    private Object cast(Node e) {
        Class<?> type = scope.type(e.word(1));
        Object o = value(e.at(0));
        if (!Types.isReference(type)) {
            return Values.unboxed(Values.cast(Values.unboxed(Objects.requireNonNull(o)), type));
        }
        o = Values.converted(o, type);
        if (o != null && !type.isInstance(o)) throw undefined(e, "it is a " + o.getClass().getName());
        return o;
    }

    private Object array(Node elements, List<Node> sizes, Class<?> type) {
        if (sizes.size() > 1 || !type.isArray()) throw new Undecided("cannot create a " + type);
        Class<?> of = type.componentType();
        if (!sizes.isEmpty()) return Array.newInstance(of, integer(sizes.get(0)).intValueExact());
        Object array = Array.newInstance(of, elements.children.size());
        for (int i = 0; i < elements.children.size(); i++) {
            Node element = elements.at(i);
            Array.set(array, i, element.is("elements") ? array(element, sizes, of) : Values.toJava(value(element), of));
        }
        return array;
    }

    Object binary(String operator, Node left, Node right) {
        Object a = value(left), b = value(right);
        if (a instanceof Mathematical.Value) return Mathematical.apply(operator, a, Collections.singletonList(b));
        if (operator.equals("+") && (isText(left, a) || isText(right, b))) {
            return (text(left, a) + text(right, b)).intern();
        }
        if ((operator.equals("==") || operator.equals("!=")) && (isObject(left, a) || isObject(right, b))) {
            return (a == b) == operator.equals("=="); // though the other may be a BigInteger
        }
        if (!operator.startsWith("<<") && !operator.startsWith(">>")) return Operators.binary(operator, a, b);
        boolean isLong = new Typing(this).promoted(left) == long.class;
        return Operators.shift(operator, (BigInteger) Values.unboxed(a), (BigInteger) Values.unboxed(b), isLong);
    }

    private static boolean isObject(Node e, Object value) {
        boolean isPrimitive = value instanceof Boolean || Values.isNumber(Values.unboxed(value));
        return e.is("null") || e.is("this") || value != null && !isPrimitive;
    }

    private boolean isText(Node e, Object value) {
        return value instanceof String || value == null && new Typing(this).of(e) == String.class;
    }

    private String text(Node e, Object value) {
        if (value instanceof BigInteger n && new Typing(this).of(e) == char.class) return "" + (char) n.intValue();
        return now.run(() ->
            String.valueOf(value instanceof Values.Real ? Values.converted(value, Object.class) : value));
    }

    private Object wrapped(Node e, Object result) {
        if (!(result instanceof BigInteger) || find(JAVA_MATH) == null) return result;
        return Values.unboxed(Values.cast(result, new Typing(this).promoted(e)));
    }

    /** The conjuncts of a clause that are false, or that have no value though those before them hold. */
    List<Fault> faults(String kind, Node e) {
        List<Fault> faults = new ArrayList<>();
        collect(kind, e, faults);
        if (!faults.stream().allMatch(Fault::isUndecided)) faults.removeIf(Fault::isUndecided);
        return faults;
    }

    private void collect(String kind, Node e, List<Fault> faults) {
        attempt(e, faults, () -> {
            if (e.is("&&")) {
                e.children.forEach(conjunct -> collect(kind, conjunct, faults));
            } else if (e.is("==>")) {
                if (holds(e.at(0))) collect(kind, e.at(1), faults);
            } else if (!holds(e)) {
                faults.add(new Fault(kind, scope.place(e), e.toString()));
            }
        });
    }

    /** Does some evaluation. If that gives no value, it is the fault, unless an earlier one explains it. */
    void attempt(Node about, List<Fault> faults, Runnable evaluation) {
        try {
            evaluation.run();
        } catch (Undefined e) {
            if (faults.isEmpty()) faults.add(new Fault("well-defined", e.place, e.getMessage()));
        } catch (Undecided | StackOverflowError e) {
            if (faults.isEmpty()) faults.add(new Fault(Fault.UNDECIDED, scope.place(about), e.toString()));
        }
    }
}
