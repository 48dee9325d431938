package runtimecheck;

import java.lang.reflect.Method;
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
    List<BigInteger> measure;
    /** Of the method's name, or of the function that stands for it. */
    private Place place;
    /** Who made the call; null for a driver. */
    private Place caller;
    private boolean promises;
    Object result;
    private Throwable thrown;

    Activation(Monitor monitor) { this.monitor = monitor; }

    MethodSpec method() { return call.contract.method; }

    Place place() { return place; }

    /** The object, or the Statics, that the code runs on. */
    Object self() { return call.receiver == null ? Statics.of(method().owner.real) : call.receiver; }

    /** All that the call could reach when it began, and the object that it constructs. */
    void addTo(Heap heap) {
        call.before.objects.keySet().forEach(heap::add);
        heap.add(call.receiver);
    }

    void noteAssigned(Object owner, Object part) {
        call.before.assigned.computeIfAbsent(owner, first -> new HashSet<>()).add(part);
    }

    void report(List<Fault> faults, Place code) { monitor.report(faults, code, place, place); }

    void check(Runnable work) { monitor.check(call == null ? () -> {} : work); }

    void enter(MethodSpec method, Place place, Place caller, Object receiver, Object[] arguments) {
        this.place = place;
        this.caller = caller;
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = Values.of(arguments[i], method.parameterTypes().get(i));
        }
        call = new Call(monitor.specs.contract(method, receiver), receiver, arguments, monitor.snapshot());
        names = call.evaluator(method).names();
        monitor.entered.add(place);
        if (caller == null) monitor.hold(receiver, arguments);
        else call.owesOnlyOperands = true;
        if (!method.declared.has("initializer")) admit();
        else if (caller != null) monitor.report(List.of(new Fault("initialised-late", place, "")), null, place, null);
        call.before.keepRunnable();
        monitor.stack.add(this);
    }

    void enterFunction(Method real, Place place, Object function, Object[] arguments) {
        monitor.check(() -> monitor.specs.methods(real.getDeclaringClass(), real.getName()).stream()
            .filter(m -> !m.owner.isLibrary() && m.parameterTypes().equals(List.of(real.getParameterTypes())))
            .findFirst().ifPresent(m -> enter(m, place, monitor.running(), function, arguments)));
    }

    private void admit() {
        List<Fault> owed = brokenObjects(), own = new ArrayList<>();
        boolean isValid = owed.stream().noneMatch(f -> f.kind().equals("precondition"));
        for (Fault f : call.admit()) {
            // On valid objects, it is the method that must make its precondition well defined.
            if (isValid && List.of("well-defined", "assertion").contains(f.kind())) own.add(f);
            else owed.add(f.as("precondition"));
        }
        if (call.mustThrow()) call.unmet.forEach(f -> owed.add(f.as("exceptional-case")));
        if (!owed.isEmpty()) monitor.report(owed, null, place, caller);
        report(own, null);
        promises = isValid && !call.applying.isEmpty();
        if (!promises) return;
        frames.addAll(call.frames);
        descend();
    }

    /**
     * Watched code owes its operands, as far as the callee sees them. A driver owes all in reach, as no one else has
     * checked them.
     */
    private List<Fault> brokenObjects() {
        List<Fault> owed = new ArrayList<>();
        List<Call.Operand> operands = call.operands();
        for (Object o : call.before.objects.keySet()) {
            List<Call.Operand> roles = operands.stream().filter(operand -> operand.value() == o).toList();
            if (isUnfinished(o)) reportUnset(o);
            if (caller != null && roles.isEmpty()) continue;
            List<Fault> broken = Invariants.faults(o, Statics.classOf(o), call.before);
            if (broken.stream().anyMatch(f -> !f.isUndecided())) call.excused.add(o);
            if (broken.isEmpty() || call.contract.isHelper) continue;
            if (caller == null) {
                broken.forEach(f -> owed.add(f.as(roles.isEmpty() ? "broken-in-reach" : "precondition")));
            } else if (!method().isPartOfCallers() && !Invariants.call(method(), o)) {
                for (Call.Operand role : roles) brokenAs(role).forEach(f -> owed.add(f.as("precondition")));
            }
        }
        return owed;
    }

    private boolean isUnfinished(Object o) {
        return monitor.stack.stream().anyMatch(a -> a.method().isConstructor() && a.call.receiver == o);
    }

    private void reportUnset(Object o) {
        List<Fault> nulls = Invariants.nullFields(o, o.getClass(), call.before);
        monitor.report(nulls.stream().map(f -> f.as("unset")).toList(), null, place, null);
    }

    /** An object under construction need have only those of its non-null fields that are read. */
    private List<Fault> brokenAs(Call.Operand operand) {
        Object o = operand.value();
        return isUnfinished(o) ? Invariants.clauses("invariant", o, operand.type(), call.before, call.before)
            : Invariants.faults(o, operand.type(), call.before);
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
            if (caller == null) monitor.hold(result, thrown == null ? call.receiver : null);
            // Only the code that raises it answers for it. To others it is an exception like any.
            boolean isRaised = thrown != null && isImplicit(thrown) && !monitor.answered.contains(thrown);
            if (isRaised && !method().isPartOfCallers()) monitor.answered.add(thrown);
            if (!promises) return;
            if (isRaised && !call.names(thrown)) {
                report(List.of(new Fault("signals", place, "an implicit " + thrown.getClass().getName())), null);
            }
            report(call.end(Values.of(result, method().resultType()), thrown, monitor.snapshot()), null);
        });
    }

    private boolean isImplicit(Throwable e) {
        return IMPLICIT.contains(e.getClass()) && monitor.isWatched(e.getStackTrace()[0]);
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
                case "show", "use", "split", "reachable", "halt" -> {}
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

    public ContractWatch contract() { return new ContractWatch(this); }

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
