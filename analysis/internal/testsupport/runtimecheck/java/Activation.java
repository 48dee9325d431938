package runtimecheck;

import java.math.BigInteger;
import java.util.*;

/** One call of a watched method. Its public methods are the hooks in that method's code. */
public class Activation {
    private static final Set<Class<?>> IMPLICIT = Set.of(NullPointerException.class, ArithmeticException.class,
        ArrayIndexOutOfBoundsException.class, ClassCastException.class, NegativeArraySizeException.class,
        ArrayStoreException.class);

    final Monitor monitor;
    /** Those of the contract, and of the loops that are under way. */
    final List<Frame> frames = new ArrayList<>();
    private final Map<Integer, Operands> operands = new HashMap<>();
    /** It is null if an annotation made the call, which is then not watched. */
    private Call call;
    /** With the parameters at entry, and the ghost locals. */
    private Evaluator.Binding names;
    private List<BigInteger> measure;
    private boolean promises;
    private Object result;
    private Throwable thrown;

    Activation(Monitor monitor) { this.monitor = monitor; }

    MethodSpec method() { return call.contract.method; }

    void report(List<Fault> faults, Place code) { monitor.report(faults, code, method().place(), method().place()); }

    void check(Runnable work) { monitor.check(call == null ? () -> {} : work); }

    void enter(MethodSpec method, Object receiver, Object[] arguments) {
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = Values.of(arguments[i], method.parameterTypes().get(i));
        }
        call = new Call(monitor.specs.contract(method, receiver), receiver, arguments, monitor.snapshot());
        names = call.evaluator(method).names();
        monitor.entered.add(method.place());
        if (!method.declared.has("initializer")) admit(arguments);
        call.before.keepRunnable();
        monitor.stack.add(this);
    }

    private void admit(Object[] arguments) {
        List<Fault> owed = brokenObjects(arguments), own = new ArrayList<>();
        boolean isValid = owed.stream().noneMatch(f -> f.kind().equals("precondition"));
        for (Fault f : call.admit()) {
            // On valid objects, it is the method that must make its precondition well defined.
            if (isValid && f.kind().equals("well-defined")) own.add(f);
            else owed.add(f.as("precondition"));
        }
        if (call.mustThrow()) call.unmet.forEach(f -> owed.add(f.as("exceptional-case")));
        if (!owed.isEmpty()) monitor.report(owed, null, method().place(), monitor.caller());
        report(own, null);
        promises = isValid && !call.applying.isEmpty();
        if (!promises) return;
        frames.addAll(call.frames);
        descend();
    }

    /** A caller owes the objects that it hands over. A driver owes all in reach, as no one else has checked them. */
    private List<Fault> brokenObjects(Object[] arguments) {
        List<Fault> owed = new ArrayList<>();
        for (Object o : call.before.objects.keySet()) {
            List<Fault> broken = Invariants.faults(o, Statics.classOf(o), call.before);
            if (broken.stream().anyMatch(f -> !f.isUndecided())) call.excused.add(o);
            if (broken.isEmpty() || call.contract.isHelper) continue;
            boolean isHandedOver = o == call.receiver || o == Statics.of(method().owner.real)
                || Arrays.stream(arguments).anyMatch(argument -> argument == o);
            if (isHandedOver) broken.forEach(f -> owed.add(f.as("precondition")));
            else if (monitor.caller() == null) broken.forEach(f -> owed.add(f.as("broken-in-reach")));
        }
        return owed;
    }

    /** Compares the measure with that of the nearest call of the same method. */
    private void descend() {
        Call.Applying first = call.applying.get(0);
        for (Node clause : first.of().clauses("measured_by")) {
            Activation outer = null;
            for (Activation a : monitor.stack) if (a.method() == method()) outer = a;
            List<BigInteger> last = outer == null ? null : outer.measure;
            List<Fault> faults = new ArrayList<>();
            measure = LoopWatch.variant(clause, first.entry(), last, faults);
            report(faults, null);
        }
    }

    /** The present state, with the locals that a site lists. */
    Evaluator evaluator(Node site, Object[] values, Heap now) {
        Evaluator entry = new Evaluator(method().owner, names, now, call.before);
        Evaluator in = entry.with("this", method().owner.real, call.receiver);
        for (int i = 0; i < values.length; i++) {
            Node local = site.under("locals").get(i);
            String name = local.word(0);
            if (method().parameters().stream().anyMatch(p -> p.word(0).equals(name))) {
                in = in.with("\\old" + name, entry.find(name).type, entry.find(name).value);
            }
            in = in.with(name, in.scope().findType(local.word(1)).orElse(null), values[i]);
        }
        return in;
    }

    public void constructs(Object self) {
        check(() -> {
            call.receiver = self;
            report(monitor.initialiseGhosts(self, method().owner.real), null);
        });
    }

    public void returns(Object value) { result = value; }

    public void threw(Throwable exception) { thrown = exception; }

    /** A constructor that throws before its body has no hook with which to leave. */
    public void resumes() {
        int own = monitor.stack.lastIndexOf(this);
        if (own >= 0) monitor.stack.subList(own + 1, monitor.stack.size()).clear();
    }

    public void leave() {
        resumes();
        monitor.stack.remove(this);
        if (thrown instanceof VirtualMachineError) throw monitor.stop(); // enough memory and stack are trusted
        check(() -> {
            if (!promises) return;
            if (thrown != null && isImplicit(thrown) && !call.names(thrown)) {
                report(List.of(new Fault("signals", method().place(), "an implicit " + thrown.getClass().getName())),
                    null);
            }
            report(call.end(Values.of(result, method().resultType()), thrown, monitor.snapshot()), null);
        });
    }

    private boolean isImplicit(Throwable e) {
        return IMPLICIT.contains(e.getClass()) && !monitor.deliberate.contains(e)
            && monitor.isWatched(e.getStackTrace()[0]);
    }

    /** Runs an annotation that is a statement. */
    public void run(int index, Object[] locals) {
        check(() -> {
            Node site = monitor.sites.get(index), s = site.at(0);
            Evaluator in = evaluator(site, locals, monitor.heap());
            Place place = in.scope().place(s);
            List<Fault> faults = new ArrayList<>();
            switch (s.head) {
                case "assert", "check" -> faults.addAll(in.faults("assertion", s.expression()));
                case "assume" -> in.faults("assumption", s.expression()).forEach(f -> faults.add(f.as("assumption")));
                case "unreachable" -> faults.add(new Fault("assertion", place, "it is reached"));
                case "show", "use", "split", "reachable" -> {}
                default -> in.attempt(s, faults, () -> runGhostCode(s, in, place));
            }
            report(faults, null);
        });
    }

    private void runGhostCode(Node s, Evaluator in, Place place) {
        Statements statements = new Statements(in, (owner, part) -> monitor.wrote(owner, part, place));
        statements.run(s);
        for (Evaluator.Binding b = statements.in.names(); b != in.names(); b = b.next) {
            names = new Evaluator.Binding(b.name, b.type, b.value, names);
        }
    }

    public LoopWatch loop(int site) { return new LoopWatch(this, monitor.sites.get(site)); }

    /** Keeps a site's first operand, where that is not evaluated just before the second. */
    public int first(int site, Object operand) {
        keep(site, 0, operand, operand == null ? null : Types.unboxed(operand.getClass()));
        return site;
    }

    /** The type is that of a primitive, or null for a reference. */
    private <T> T keep(int site, int slot, T value, Class<?> type) {
        check(() -> operands.computeIfAbsent(site, unseen -> new Operands(this, monitor.sites.get(site)))
            .keep(slot, value, type));
        return value;
    }

    // An operand keeps its type on the way through.
    public <T> T note(int site, int slot, T value) { return keep(site, slot, value, null); }

    public boolean note(int site, int slot, boolean value) { return keep(site, slot, value, boolean.class); }

    public byte note(int site, int slot, byte value) { return keep(site, slot, value, byte.class); }

    public short note(int site, int slot, short value) { return keep(site, slot, value, short.class); }

    public char note(int site, int slot, char value) { return keep(site, slot, value, char.class); }

    public int note(int site, int slot, int value) { return keep(site, slot, value, int.class); }

    public long note(int site, int slot, long value) { return keep(site, slot, value, long.class); }

    public float note(int site, int slot, float value) { return keep(site, slot, value, float.class); }

    public double note(int site, int slot, double value) { return keep(site, slot, value, double.class); }
}
