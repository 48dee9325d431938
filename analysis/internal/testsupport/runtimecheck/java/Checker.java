import java.io.*;
import java.lang.reflect.Executable;
import java.util.*;
import java.util.concurrent.*;

/** Runs each method against its contract, and prints a line of JSON for each. */
class Checker {
    /** A method that takes longer over all its inputs is taken not to end. */
    private static final int PATIENCE_SECONDS = 60;

    final Map<String, Node> models = new HashMap<>();
    private final Map<Class<?>, Node> classes = new LinkedHashMap<>();
    private final Map<Class<?>, Set<Node>> invariants = new HashMap<>();
    private final PrintStream out = System.out;
    private int tries;

    static void run(int tries, String... contracts) throws Exception {
        Checker checker = new Checker();
        checker.tries = tries;
        for (Node c : Node.parse(String.join(" ", contracts))) {
            checker.classes.put(Types.named(c.word(0)), c);
            for (Node model : c.all("model")) checker.models.put(model.word(0), model);
        }
        System.setErr(new PrintStream(OutputStream.nullOutputStream()));
        for (Class<?> c : checker.classes.keySet()) checker.check(new Declarations(checker.classes.get(c), c));
        System.exit(0);
    }

    Set<Node> invariantsOf(Class<?> c) {
        return invariants.computeIfAbsent(c, unseen -> {
            Set<Node> all = new LinkedHashSet<>();
            classes.forEach((other, declared) -> { if (other.isAssignableFrom(c)) all.addAll(declared.under("invariants")); });
            return all;
        });
    }

    private void check(Declarations c) throws InterruptedException {
        if (c.declared().has("library")) report(c, "class", () -> new Outcome(0, 0, String.join("; ", c.faults(classes.keySet()))));
        for (Node method : c.declared().all("method")) {
            String signature = method.word(0) + method.all("parameter").stream().map(p -> p.word(0)).toList();
            report(c, signature, () -> check(c, method));
        }
    }

    private record Outcome(int runs, int idle, String fault) {}

    private Outcome check(Declarations c, Node method) throws ReflectiveOperationException {
        List<Executable> targets = new ArrayList<>(List.of(c.counterpart(method)));
        targets.addAll(c.mistakenFor(method));
        Set<Node> idle = new HashSet<>(method.all("case"));
        if (idle.stream().allMatch(Checker::endsTheProgram)) return new Outcome(0, 0, "");
        int runs = 0;
        Random random = new Random(1);
        for (Executable target : targets) {
            for (int i = 0; i < tries; i++) {
                Set<Node> applied = new Trial(this, c.real(), method, target, random).run();
                applied.forEach(idle::remove);
                runs += applied.isEmpty() ? 0 : 1;
            }
        }
        return new Outcome(runs, idle.size(), "");
    }

    private static boolean endsTheProgram(Node c) {
        return !c.has("signals_only") && c.under("ensures").stream().anyMatch(e -> e.head().equals("false"));
    }

    private void report(Declarations c, String member, Callable<Outcome> work) throws InterruptedException {
        FutureTask<Outcome> task = new FutureTask<>(work);
        new Thread(task).start();
        Outcome outcome;
        try {
            outcome = task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            outcome = new Outcome(0, 0, "does not end");
        } catch (ExecutionException e) {
            Throwable cause = e.getCause();
            outcome = new Outcome(0, 0, cause instanceof Trial.Violation ? cause.getMessage() : cause + " at " + Arrays.toString(cause.getStackTrace()));
        }
        out.printf("{\"Class\":%s,\"Member\":%s,\"Runs\":%d,\"Idle\":%d,\"Fault\":%s}%n",
            quoted(c.declared().word(0)), quoted(member), outcome.runs, outcome.idle, quoted(outcome.fault));
    }

    private static String quoted(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (char c : text.toCharArray()) json.append(c < ' ' || c > '~' || c == '"' || c == '\\' ? String.format("\\u%04x", (int) c) : c);
        return json + "\"";
    }
}
