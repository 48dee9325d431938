package runtimecheck;

import java.math.BigInteger;
import java.util.*;

/** One run of a block or a loop that has a contract. A loop is held to the postcondition from its first head. */
public class ContractWatch {
    /** The state that \before means, with the locals as they were. */
    record Start(Heap heap, List<Evaluator.Binding> locals, boolean isOld) {
        static final String NAME = "\\before";

        static Start of(Evaluator in) { return in.find(NAME) == null ? null : (Start) in.find(NAME).value; }

        Evaluator enter(Evaluator in) {
            for (Evaluator.Binding b : locals) in = in.with(b.name, b.type, b.value);
            return in.in(heap);
        }
    }

    private record Applying(Node declared, List<Evaluator.Binding> olds) {}

    private static final Map<String, String> BEHAVIORS = Map.of("ensures", "normal_behavior", "breaks",
        "break_behavior", "continues", "continue_behavior", "returns", "return_behavior", "signals",
        "exceptional_behavior");

    private final Activation activation;
    private final List<Applying> applying = new ArrayList<>();
    private final List<Frame> frames = new ArrayList<>();
    private Start start;
    private String ending = "ensures", label = "";
    private Throwable thrown;
    private int count;

    ContractWatch(Activation activation) { this.activation = activation; }

    public void begin(int site, Object[] locals) { admit(site, locals, "precondition"); }

    /** It follows the hook of the loop's own clauses, whose result it hands on. */
    public boolean head(boolean result, int site, Object[] locals) {
        admit(site, locals, count == 0 ? "invariant-initial" : "invariant-preserved");
        count++;
        return result;
    }

    private void admit(int index, Object[] locals, String kind) {
        activation.check(() -> {
            Node site = activation.monitor.sites.get(index);
            Heap heap = activation.monitor.snapshot();
            Evaluator now = activation.evaluator(site, locals, heap);
            now.before().objects.keySet().forEach(heap::add);
            heap.add(now.self());
            for (Object local : locals) heap.add(local);
            List<Evaluator.Binding> named = new ArrayList<>();
            for (Node local : site.under("locals")) named.add(now.find(local.word(0)));
            if (!kind.equals("precondition")) {
                named.add(now.with("\\count", int.class, Values.integer(count)).names());
            }
            Start here = new Start(heap, named, site.has("old"));
            if (start == null) start = here;
            Evaluator in = here.enter(now).with(Start.NAME, null, here);
            List<Fault> unmet = new ArrayList<>();
            boolean isMet = false;
            for (Node c : site.under("cases")) isMet |= admit(c, in, kind, unmet);
            if (!isMet) activation.report(unmet, null);
        });
    }

    private boolean admit(Node c, Evaluator at, String kind, List<Fault> unmet) {
        List<Fault> faults = new ArrayList<>();
        at.attempt(c, faults, () -> {
            Evaluator in = at;
            List<Evaluator.Binding> olds = new ArrayList<>();
            for (Node clause : c.under("clauses")) {
                if (clause.is("requires")) faults.addAll(in.faults(kind, clause.expression()));
                if (!faults.isEmpty()) return;
                if (clause.is("old")) for (Node v : clause.under("variables")) olds.add((in = in.declare(v)).names());
            }
            if (count == 0) open(new Applying(c, olds), in);
        });
        unmet.addAll(faults);
        return faults.isEmpty();
    }

    private void open(Applying a, Evaluator in) {
        applying.add(a);
        List<Node> assignable = a.declared.clauses("assignable");
        if (!assignable.isEmpty()) {
            frames.add(new Frame(in.scope().place(assignable.get(0)), assignable, in));
            activation.frames.add(frames.get(frames.size() - 1));
        }
        for (Node clause : a.declared.clauses("measured_by")) {
            BigInteger own = in.integer(clause.expression());
            if (activation.measure == null || own.compareTo(activation.measure.get(0)) <= 0) continue;
            activation.report(List.of(new Fault("variant-decreases", in.scope().place(clause), "it is larger")), null);
        }
    }

    public void jumps(String keyword, String to) {
        ending = keyword;
        label = to.isEmpty() ? "" : ":" + to;
    }

    public void threw(Throwable exception) {
        jumps("signals", "");
        thrown = exception;
    }

    public void leave(int index, Object[] locals) {
        activation.frames.removeAll(frames);
        if (start == null || thrown instanceof Error) return;
        activation.check(() -> {
            Node site = activation.monitor.sites.get(index);
            Heap heap = activation.monitor.heap();
            Class<?> type = activation.method().resultType();
            Evaluator now = activation.evaluator(site, locals, heap).with(Start.NAME, null, start);
            if (ending.equals("returns")) now = now.with("\\result", type, Values.of(activation.result, type));
            List<Fault> faults = new ArrayList<>();
            for (Applying a : applying) {
                Evaluator in = now;
                for (Evaluator.Binding b : a.olds) in = in.with(b.name, b.type, b.value);
                judge(site, a.declared, in, faults);
            }
            for (Frame frame : frames) faults.addAll(frame.faults(heap));
            activation.report(faults, null);
        });
    }

    private void judge(Node site, Node c, Evaluator in, List<Fault> faults) {
        String kind = thrown == null ? "postcondition" : "signals", behavior = c.word(0);
        if (BEHAVIORS.containsValue(behavior) && !behavior.equals(BEHAVIORS.get(ending))) {
            faults.add(new Fault(kind, in.scope().place(site), behavior));
        }
        if (thrown != null) {
            Call.signalled(c.clauses("signals_only"), c.clauses("signals"), in, thrown, faults);
            return;
        }
        for (Node clause : c.clauses(ending + label)) {
            for (Node e : clause.expressions()) faults.addAll(in.faults(kind, e));
        }
    }
}
