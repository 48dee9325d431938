package runtimecheck;

import java.io.*;
import java.lang.reflect.Executable;
import java.util.*;
import java.util.concurrent.*;

/** The main class behind try.go: it tries each method against its contract, and prints a line for each. */
class Trials {
    /** A method that takes longer over all its inputs is taken not to end. */
    private static final int PATIENCE_SECONDS = 60;

    /** A case of the library that no input has met is looked for so many times longer. */
    private static final int PERSISTENCE = 20;

    /** Each kind of container gets this share of the tries. */
    private static final int SHARE = 8;

    record Misfit(Situation.Summary situation, String fault) {}

    private record Tally(int runs, int idle, String fault, List<Misfit> misfits) {
        Tally(int runs, int idle, String fault) { this(runs, idle, fault, List.of()); }
    }

    record Outcome(String Class, String member, int runs, int idle, String fault, List<Misfit> misfits) {}

    private final Specs library;
    private final int tries;
    private final Set<Containers.Member> holdingNull = ConcurrentHashMap.newKeySet();

    private Trials(Node input) {
        library = new Specs(null, ClassLoader.getPlatformClassLoader(), input.under("library"));
        tries = Integer.parseInt(input.word(0));
    }

    public static void main(String[] arguments) throws Exception {
        Node input = Node.read(arguments[0]);
        Trials trials = new Trials(input);
        System.setErr(new PrintStream(OutputStream.nullOutputStream()));
        for (Node subject : input.all("subject")) trials.check(subject);
        System.exit(0);
    }

    private void check(Node subject) throws InterruptedException {
        Specs specs = !subject.has("source") ? library
            : new Specs(library, new Javac.Loader(Javac.compile(subject.all("source"))), subject.all("file"));
        List<Node> only = subject.all("only");
        for (Class<?> real : specs.classes()) {
            ClassSpec spec = specs.of(real).get(0);
            if (!spec.file.word(0).equals(subject.word(0))) continue;
            Declarations declarations = new Declarations(spec, real);
            if (spec.isLibrary()) {
                report(spec, "class", () -> new Tally(0, 0, String.join("; ", declarations.faults())));
            }
            for (MethodSpec method : spec.methods) {
                if (method.isModel() || method.declared.has("initializer")) continue;
                if (!only.isEmpty() && only.get(0).start != method.declared.start) continue;
                String signature = method.name + method.parameterTypes().stream().map(Class::getTypeName).toList();
                report(spec, signature, () -> check(declarations, specs.contract(method, null)));
            }
        }
    }

    private Tally check(Declarations declarations, Contract contract) throws ReflectiveOperationException {
        List<Executable> targets = new ArrayList<>(List.of(declarations.counterpart(contract.method)));
        targets.addAll(declarations.mistakenFor(contract.method));
        Set<Contract.Case> idle = new HashSet<>(contract.cases);
        if (idle.stream().allMatch(Contract.Case::endsTheProgram)) return new Tally(0, 0, "");
        if (containerOf(contract.method) != null) return checkOnContainers(contract, targets.get(0), idle);
        boolean isLibrary = contract.method.owner.isLibrary();
        int runs = 0;
        Random random = new Random(1);
        for (Executable target : targets) {
            for (int i = 0; i < tries || i < PERSISTENCE * tries && isLibrary && !idle.isEmpty(); i++) {
                List<Contract.Case> applied = new Trial(contract, target, library, random, null).run();
                applied.forEach(idle::remove);
                runs += applied.isEmpty() ? 0 : 1;
            }
        }
        return new Tally(runs, idle.size(), "");
    }

    /** The class of the container that a method of the library is about, or null. */
    private static Class<?> containerOf(MethodSpec method) {
        Class<?> subject = !method.isStatic() && !method.isConstructor() ? method.owner.real
            : method.parameterTypes().stream().findFirst().orElse(void.class);
        return method.owner.isLibrary() && Containers.isContainer(subject) ? subject : null;
    }

    private Tally checkOnContainers(Contract contract, Executable target, Set<Contract.Case> idle)
        throws ReflectiveOperationException {
        MethodSpec method = contract.method;
        Containers.Member called =
            Containers.Member.of(method.owner.real, method.name + "/" + target.getParameterCount());
        Map<Situation.Summary, Misfit> misfits = new LinkedHashMap<>();
        List<Misfit> sightings = new ArrayList<>();
        Random random = new Random(1);
        int runs = 0;
        for (Containers.Kind kind : Containers.ALL) {
            for (int i = 0; i < tries / SHARE && Situation.suits(kind, containerOf(method)); i++, runs++) {
                Situation situation = new Situation(kind, random);
                try {
                    new Trial(contract, target, library, random, situation).run().forEach(idle::remove);
                } catch (Trial.Violation | ConcurrentModificationException e) {
                    misfits.computeIfAbsent(situation.summary(called), seen -> new Misfit(seen, e.toString()));
                }
                if (situation.holdsNull && holdingNull.add(kind.maker())) {
                    sightings.add(new Misfit(situation.summary(called), "holds null"));
                }
            }
        }
        sightings.addAll(misfits.values());
        return new Tally(runs, idle.size(), "", sightings);
    }

    private void report(ClassSpec spec, String member, Callable<Tally> work) throws InterruptedException {
        FutureTask<Tally> task = new FutureTask<>(work);
        new Thread(task).start();
        Tally tally;
        try {
            tally = task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            tally = new Tally(0, 0, "does not end");
        } catch (ExecutionException e) {
            Throwable cause = e.getCause();
            boolean isOurs = !(cause instanceof Trial.Violation);
            tally =
                new Tally(0, 0, isOurs ? cause + " at " + Arrays.toString(cause.getStackTrace()) : cause.getMessage());
        }
        System.out.println(Json.of(new Outcome(spec.real.getCanonicalName(), member, tally.runs, tally.idle,
            tally.fault, tally.misfits)));
    }
}
