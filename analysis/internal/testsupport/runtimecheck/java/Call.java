package runtimecheck;

import java.util.*;

/** One call, judged by its contract: the precondition when it is made, and the promises when it ends. */
class Call {
    /** A case whose precondition held, with its names. */
    record Applying(Contract.Case of, Evaluator entry) {}

    /** An object that is handed over, or the Statics of the method's class, with the type by which it is seen. */
    record Operand(Object value, Class<?> type) {}

    final Contract contract;
    final Heap before;
    final List<Applying> applying = new ArrayList<>();
    final List<Frame> frames = new ArrayList<>();
    /** Why the cases that do not apply don't. */
    final List<Fault> unmet = new ArrayList<>();
    /** The objects whose invariants the call need not restore. */
    final Set<Object> excused = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Object[] arguments;
    /** A constructor has none at first. */
    Object receiver;
    /** Others may be left open, for a caller to restore. */
    boolean owesOnlyOperands;

    /** The receiver and the arguments are added to the heap. */
    Call(Contract contract, Object receiver, Object[] arguments, Heap before) {
        this.contract = contract;
        this.receiver = receiver;
        this.arguments = arguments;
        this.before = before;
        before.add(receiver);
        for (Object argument : arguments) before.add(argument);
    }

    List<Operand> operands() {
        Class<?> own = contract.method.owner.real;
        List<Operand> operands = new ArrayList<>(List.of(new Operand(Statics.of(own), own)));
        if (!contract.method.isConstructor()) operands.add(new Operand(receiver, own));
        for (int i = 0; i < arguments.length; i++) {
            operands.add(new Operand(arguments[i], contract.method.parameterTypes().get(i)));
        }
        operands.removeIf(operand -> !before.objects.containsKey(operand.value));
        return operands;
    }

    Evaluator evaluator(MethodSpec declaration) {
        Evaluator in = Evaluator.of(declaration.owner, receiver, before, before).bind(declaration, arguments);
        boolean wraps = declaration.declared.hasModifier("spec_java_math")
            || declaration.owner.declared.hasModifier("spec_java_math");
        return wraps ? in.with(Evaluator.JAVA_MATH, null, true) : in;
    }

    /** Finds the cases that apply. It gives the faults of the precondition, if none does. */
    List<Fault> admit() {
        List<Fault> nulls = new ArrayList<>();
        for (int i = 0; i < arguments.length; i++) {
            if (arguments[i] != null || !contract.isNonNull(i)) continue;
            Node parameter = contract.method.parameters().get(i);
            nulls.add(new Fault("precondition", contract.method.owner.place(parameter),
                parameter.word(0) + " is null"));
        }
        if (!nulls.isEmpty()) return nulls;
        contract.cases.forEach(this::admit);
        List<Fault> uncovered = coverage();
        if (!uncovered.isEmpty()) return uncovered;
        if (contract.isPure) frames.add(new Frame(contract.method.place(), List.of(), evaluator(contract.method)));
        List<Fault> doubts = unmet.stream().filter(Fault::isUndecided).toList();
        if (!applying.isEmpty() || !doubts.isEmpty()) {
            return unmet.stream().filter(f -> f.isUndecided() || !applying.isEmpty() && f.kind().equals("well-defined"))
                .toList();
        }
        return unmet;
    }

    /** The method's behaviors clauses that this call belies. */
    private List<Fault> coverage() {
        List<Fault> faults = new ArrayList<>();
        if (unmet.stream().anyMatch(Fault::isUndecided)) return faults;
        for (Contract.Case c : contract.cases) {
            for (Node clause : c.clauses("behaviors")) {
                boolean isLocal = clause.hasModifier("local_complete", "local_disjoint");
                long count = applying.stream().map(a -> a.of.home())
                    .filter(home -> isLocal ? home == c.home() : home.owner.real.isAssignableFrom(c.home().owner.real))
                    .count();
                if (clause.hasModifier("complete", "local_complete") ? count == 0 : count > 1) {
                    faults.add(new Fault("assertion", c.home().owner.place(clause), count + " cases apply"));
                }
            }
        }
        return faults;
    }

    private void admit(Contract.Case c) {
        List<Fault> faults = new ArrayList<>();
        Evaluator entry = evaluator(c.home());
        entry.attempt(c.home().declared, faults, () -> {
            Evaluator in = entry;
            for (Node clause : c.clauses()) {
                if (clause.is("requires")) faults.addAll(in.faults("precondition", clause.expression()));
                if (!faults.isEmpty()) return;
                if (clause.is("old")) for (Node variable : clause.under("variables")) in = in.declare(variable);
            }
            List<Node> assignable = c.clauses("assignable");
            applying.add(new Applying(c, in));
            if (!assignable.isEmpty()) frames.add(new Frame(in.scope().place(assignable.get(0)), assignable, in));
        });
        unmet.addAll(faults);
    }

    boolean mustThrow() { return applying.stream().anyMatch(a -> a.of.is("exceptional_behavior")); }

    /** Whether a case allows an exception by naming its class, or by being exceptional. */
    boolean names(Throwable thrown) {
        return mustThrow() || applying.stream()
            .anyMatch(a -> a.of.clauses().stream().anyMatch(clause -> lists(clause, a.entry, thrown)));
    }

    private static boolean lists(Node clause, Evaluator in, Throwable thrown) {
        return clause.under("types").stream().anyMatch(type -> in.scope().type(type.head).isInstance(thrown));
    }

    /** The promises that are broken by the end of the call. It has thrown, unless that is null. */
    List<Fault> end(Object result, Throwable thrown, Heap after) {
        before.objects.keySet().forEach(after::add);
        after.add(result);
        after.add(receiver);
        List<Fault> faults = new ArrayList<>();
        MethodSpec method = contract.method;
        if (thrown == null && result == null && contract.resultIsNonNull) {
            faults.add(new Fault("postcondition", method.place(), "non_null"));
        }
        for (Applying a : applying) {
            Evaluator exit = a.entry.in(after).with("this", a.entry.scope().real, receiver);
            if (thrown == null) returned(a.of, exit.with("\\result", a.of.home().resultType(), result), faults);
            else threw(a.of, exit, thrown, faults);
        }
        for (Frame frame : frames) faults.addAll(frame.faults(after));
        boolean isLeftToCaller = contract.isHelper || owesOnlyOperands && method.isPartOfCallers();
        if (!isLeftToCaller) restored(after, thrown != null, faults);
        return faults;
    }

    private void returned(Contract.Case c, Evaluator exit, List<Fault> faults) {
        if (c.is("exceptional_behavior")) {
            faults.add(new Fault("postcondition", c.home().place(), "exceptional_behavior"));
        }
        for (Node clause : c.clauses("ensures")) faults.addAll(exit.faults("postcondition", clause.expression()));
    }

    private void threw(Contract.Case c, Evaluator exit, Throwable thrown, List<Fault> faults) {
        String name = thrown.getClass().getName();
        if (c.is("normal_behavior")) faults.add(new Fault("signals", c.home().place(), "normal_behavior by " + name));
        signalled(c.clauses("signals_only"), c.clauses("signals"), exit, thrown, faults);
    }

    static void signalled(List<Node> only, List<Node> signals, Evaluator exit, Throwable thrown, List<Fault> faults) {
        String name = thrown.getClass().getName();
        for (Node clause : only) {
            if (lists(clause, exit, thrown)) continue;
            faults.add(new Fault("signals", exit.scope().place(clause), "signals_only by " + name));
        }
        for (Node clause : signals) {
            if (!lists(clause, exit, thrown) || clause.expressions().isEmpty()) continue;
            Evaluator in = exit;
            for (Node v : clause.under("variables")) in = in.with(v.word(0), in.scope().type(v.word(1)), thrown);
            faults.addAll(in.faults("signals", clause.expression()));
        }
    }

    /** A method owes the constraints of the classes that inherit it. */
    private Class<?> constrained() {
        MethodSpec method = contract.method;
        if (method.owner.isLibrary()) return receiver.getClass();
        return method.declared.hasModifier("private") ? method.owner.real : contract.heir;
    }

    /** Who writes, owes: each object in reach is valid, unless it is excused. */
    private void restored(Heap after, boolean hasThrown, List<Fault> faults) {
        Class<?> own = contract.method.owner.real;
        boolean constructs = contract.method.isConstructor();
        List<Operand> owed = owesOnlyOperands ? operands()
            : after.objects.keySet().stream().map(o -> new Operand(o, Statics.classOf(o))).toList();
        for (Operand o : owed) {
            if (excused.contains(o.value) || constructs && o.value == receiver) continue;
            faults.addAll(Invariants.faults(o.value, o.type, after));
        }
        if (constructs && !hasThrown) { // the constructors of its subclasses are yet to run
            faults.addAll(Invariants.faults(receiver, own, after));
            faults.addAll(Invariants.clauses("initially", receiver, own, after, after));
        } else if (!constructs && receiver != null) {
            faults.addAll(Invariants.clauses("constraint", receiver, constrained(), after, before));
        }
        if (before.objects.containsKey(Statics.of(own))) {
            faults.addAll(Invariants.clauses("constraint", Statics.of(own), own, after, before));
        }
    }
}
