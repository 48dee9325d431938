import java.lang.reflect.*;
import java.math.BigInteger;
import java.util.*;

/** One call of a method, judged by its contract. */
class Trial {
    /** A contract is not kept. */
    static class Violation extends RuntimeException {
        Violation(String message) { super(message); }
    }

    private final Checker checker;
    private final Node contract;
    private final Executable target;
    private final Heap before, after;
    private final Evaluator entry;
    private final Object receiver;
    private final Object[] arguments;
    private final String shownInputs;

    Trial(Checker checker, Class<?> owner, Node contract, Executable target, Random random) {
        this.checker = checker;
        this.contract = contract;
        this.target = target;
        Ghosts ghosts = new Ghosts();
        before = new Heap(ghosts);
        after = new Heap(ghosts);
        boolean allocates = owner.getModule().isNamed()
            && (!(target instanceof Method m) || !m.getReturnType().isPrimitive() || m.getReturnType() == void.class && owner == StringBuilder.class);
        Inputs inputs = new Inputs(random, ghosts, !allocates);
        receiver = contract.has("static") || target instanceof Constructor ? null : inputs.of(owner, false);
        arguments = new Object[target.getParameterCount()];
        for (int i = 0; i < arguments.length; i++) {
            Node parameter = contract.all("parameter").get(i);
            Class<?> declared = Types.named(parameter.word(0)), real = target.getParameterTypes()[i];
            if (owner == Comparable.class) real = declared = receiver.getClass();
            arguments[i] = inputs.of(real.isAssignableFrom(declared) ? declared : real, !parameter.has("nonnull"));
        }
        shownInputs = Arrays.deepToString(new Object[] {receiver, arguments});
        entry = new Evaluator(owner, checker.models, Collections.singletonMap("this", receiver), before, before);
        ghosts.key = o -> checker.models.containsKey("key") ? entry.model("key", o) : o;
        before.add(receiver);
        for (Object argument : arguments) before.add(argument);
    }

    /** Makes the call if the precondition holds, and gives the cases that applied. */
    Set<Node> run() throws ReflectiveOperationException {
        Map<Node, Evaluator> applying = new IdentityHashMap<>();
        if (!entry.owner().getModule().isNamed() && brokenInvariant(before) != null) return Set.of();
        for (Node c : contract.all("case")) {
            Evaluator bound = admit(c);
            if (bound != null) applying.put(c, bound);
        }
        if (applying.isEmpty()) return Set.of();
        Object result = null;
        Throwable thrown = null;
        try {
            result = invoke();
        } catch (InvocationTargetException e) {
            thrown = e.getCause();
        }
        before.objects.keySet().forEach(after::add);
        after.add(result);
        for (Map.Entry<Node, Evaluator> c : applying.entrySet()) {
            if (thrown == null) checkReturn(c.getKey(), c.getValue().in(after), result);
            else checkThrow(c.getKey(), thrown);
            checkFrame(c.getKey(), c.getValue());
        }
        require(brokenInvariant(after) == null, "the invariant " + brokenInvariant(after));
        return applying.keySet();
    }

    private Evaluator admit(Node c) {
        Object[] values = new Object[arguments.length];
        Arrays.setAll(values, i -> Values.of(arguments[i], target.getParameterTypes()[i]));
        Evaluator bound = entry.bind(c.under("names"), values);
        for (Node clause : c.children()) {
            if (clause.head().equals("old")) bound = bound.with(clause.word(0), bound.value(clause.at(1)));
            if (clause.head().equals("requires") && !bound.holds(clause.at(0))) return null;
        }
        return bound;
    }

    private Object invoke() throws ReflectiveOperationException {
        target.trySetAccessible();
        if (!(target instanceof Method m)) return ((Constructor<?>) target).newInstance(arguments);
        Object result = Values.of(m.invoke(receiver, arguments), m.getReturnType());
        return result instanceof Iterator<?> real && receiver instanceof Collection<?> source ? before.ghosts.new Counted(source, real) : result;
    }

    private void require(boolean holds, Object what) {
        if (!holds) throw new Violation("violates " + what + " on " + shownInputs);
    }

    private void checkReturn(Node c, Evaluator exit, Object result) {
        require(!c.has("exceptional"), "exceptional_behavior");
        require(result != null || !contract.has("nonnull") || contract.word(1).equals("void"), "non_null");
        exit = exit.with(target instanceof Constructor ? "this" : "\\result", result);
        for (Node clause : c.under("ensures")) require(exit.holds(clause), clause);
    }

    private void checkThrow(Node c, Throwable thrown) {
        require(c.under("signals_only").stream().anyMatch(type -> Types.named(type.head()).isInstance(thrown)), "its contract by " + thrown);
    }

    private void checkFrame(Node c, Evaluator bound) {
        if (!contract.has("pure") && !c.has("assignable")) return;
        before.objects.forEach((o, state) -> state.forEach((field, value) -> require(
            Values.isUnchanged(value, after.read(o, field)) || c.under("assignable").stream().anyMatch(l -> covers(l, bound, o, field)),
            "its frame at " + field)));
    }

    private boolean covers(Node location, Evaluator bound, Object o, Object field) {
        if (location.head().equals("name")) return o == receiver && field.equals(location.word(0));
        if (location.head().startsWith("\\")) return location.head().equals("\\everything");
        return bound.value(location.at(0)) == o && switch (location.head()) {
            case "field" -> field.equals(location.word(1));
            case "index" -> field.equals(bound.integer(location.at(1)));
            case "slice" -> field instanceof BigInteger i
                && (location.word(1).equals("none") || bound.integer(location.at(1)).compareTo(i) <= 0)
                && (location.word(2).equals("none") || i.compareTo(bound.integer(location.at(2))) <= 0);
            default -> location.head().equals("fields");
        };
    }

    private Node brokenInvariant(Heap state) {
        for (Object o : state.objects.keySet()) {
            for (Node invariant : checker.invariantsOf(o.getClass())) if (!entry.in(state).with("this", o).holds(invariant)) return invariant;
        }
        return null;
    }
}
