package runtimecheck;

import java.math.BigInteger;
import java.util.*;

/** One run of a watched loop. */
public class LoopWatch {
    /** An enhanced for has been left by a break, so its invariant need not hold after it. */
    public boolean broken;

    private final Activation activation;
    private final Node site;
    private final Map<Node, List<BigInteger>> variants = new HashMap<>();
    private final List<Object> visited = new ArrayList<>();
    private Frame frame;
    private int count;

    LoopWatch(Activation activation, Node site) {
        this.activation = activation;
        this.site = site;
    }

    /** It is called wherever the invariant must hold. Its result lets it stand in a guard. */
    public boolean head(Object[] locals) {
        activation.check(() -> {
            if (site.under("clauses").isEmpty()) return;
            Evaluator in = activation.evaluator(site, locals, activation.monitor.heap())
                .with("\\count", int.class, Values.integer(count))
                .with("\\values", Mathematical.Seq.class, Mathematical.sequence(visited.stream()));
            List<Fault> faults = new ArrayList<>();
            String kind = count == 0 ? "invariant-initial" : "invariant-preserved";
            for (Node clause : site.clauses("loop_invariant")) faults.addAll(in.faults(kind, clause.expression()));
            for (Node clause : site.clauses("decreases")) {
                variants.put(clause, variant(clause, in, variants.get(clause), faults));
            }
            List<Node> writes = site.clauses("loop_writes");
            if (count++ == 0 && !writes.isEmpty()) {
                in.attempt(writes.get(0), faults, () -> openFrame(writes, in, locals));
            }
            activation.report(faults, null);
        });
        return true;
    }

    /** An enhanced for has taken an element. */
    public void visit(Object element) { visited.add(element); }

    private void openFrame(List<Node> writes, Evaluator in, Object[] locals) {
        Heap start = activation.monitor.snapshot();
        in.before().objects.keySet().forEach(start::add);
        start.add(in.self());
        for (Object local : locals) start.add(local);
        activation.frames.add(frame = new Frame(in.scope().place(writes.get(0)), writes, in.in(start)));
    }

    public void leave() {
        if (frame == null) return;
        activation.frames.remove(frame);
        activation.check(() -> activation.report(frame.faults(activation.monitor.heap()), null));
    }

    /** Evaluates a variant, and compares it with its last value, if there is one. */
    static List<BigInteger> variant(Node clause, Evaluator in, List<BigInteger> last, List<Fault> faults) {
        List<BigInteger> now = new ArrayList<>();
        in.attempt(clause, faults, () -> clause.expressions().forEach(e -> now.add(in.integer(e))));
        if (now.size() < clause.expressions().size()) return null;
        if (last == null) return now;
        int i = 0;
        while (i < now.size() - 1 && now.get(i).equals(last.get(i))) i++;
        Place place = in.scope().place(clause);
        if (last.get(i).signum() < 0) faults.add(new Fault("variant-bounded", place, "it is negative"));
        if (now.get(i).compareTo(last.get(i)) >= 0) {
            faults.add(new Fault("variant-decreases", place, "it is no smaller"));
        }
        return now;
    }
}
