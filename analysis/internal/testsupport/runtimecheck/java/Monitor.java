package runtimecheck;

import java.util.*;

/** The state of one watched run, and what has gone wrong in it. */
class Monitor {
    /** Ends a run. Each later hook throws it again, since the program may catch it. */
    static class Stop extends Error {}

    record Event(String kind, String message, Place clause, Place code, List<Integer> lines, Place method,
            Place culprit) {}

    /** A check costs more than a hook that is passed while an annotation calls the program. */
    private static final int STEPS = 5_000_000, STEPS_OF_A_CHECK = 250, MOST_EVENTS = 200;

    final Specs specs;
    final Ghosts ghosts;
    final List<Node> sites;
    final Set<Event> events = new LinkedHashSet<>();
    final Set<Place> entered = new LinkedHashSet<>();
    final List<Activation> stack = new ArrayList<>();
    /** The exceptions that the program has created itself, or for which a method has answered. */
    final Set<Object> answered = Collections.newSetFromMap(new IdentityHashMap<>());
    final Sharing sharing = new Sharing(this);
    /** A fault of the interpreter's own. */
    RuntimeException failure;
    boolean isStopped;

    private final Node program;
    private final Set<String> watchedFiles = new HashSet<>();
    private final List<Statics> statics = new ArrayList<>();
    /** What drivers have passed or been given. */
    private final Set<Object> held = Collections.newSetFromMap(new IdentityHashMap<>());
    private boolean isChecking;
    private int steps;

    Monitor(Node program, Specs library, ClassLoader loader) {
        this.program = program;
        specs = new Specs(library, loader, program.all("file"));
        ghosts = new Ghosts(library);
        sites = program.under("sites");
        program.all("source").forEach(source -> watchedFiles.add(source.word(0)));
    }

    /** Does a hook's work, unless it was an annotation that ran the hook. */
    void check(Runnable work) {
        steps += isChecking ? 1 : STEPS_OF_A_CHECK;
        if (isStopped || steps > STEPS) throw stop();
        if (isChecking) return;
        isChecking = true;
        try {
            sharing.reportHarm();
            work.run();
        } catch (RuntimeException e) {
            failure = e;
            throw stop();
        } catch (StackOverflowError e) {
            throw stop();
        } finally {
            isChecking = false;
        }
    }

    Stop stop() {
        isStopped = true;
        return new Stop();
    }

    /** The present state. */
    Heap heap() { return new Heap(specs, ghosts); }

    /** A state with a copy of all that the initialised classes and the drivers lead to. */
    Heap snapshot() {
        Heap heap = heap();
        statics.forEach(heap::add);
        held.forEach(heap::add);
        return heap;
    }

    void hold(Object first, Object... others) {
        held.add(first);
        Collections.addAll(held, others);
    }

    MethodSpec method(int index, Class<?> real) {
        Node site = sites.get(index), home = site.at(0);
        Node file = program.all("file").stream().filter(f -> f.word(0).equals(home.word(0))).findFirst().orElseThrow();
        ClassSpec owner = specs.of(real).stream().filter(part -> part.file == file).findFirst()
            .orElseGet(() -> specs.add(file, home.at(1), real));
        // The members that the language supplies share their place, and of them only a constructor has a hook.
        return owner.methods.stream()
            .filter(m -> m.declared.start == site.start && (m.isConstructor() || !site.has("implicit")))
            .findFirst().orElseThrow();
    }

    /** Even an annotation may set off a class's initialisation, so this is never passed over. */
    void initialised(Class<?> c) {
        Statics own = Statics.of(c);
        statics.add(own);
        List<Fault> faults = initialiseGhosts(own, c);
        Place place = specs.of(c).get(0).methods.stream().filter(m -> m.isStatic() && m.declared.has("initializer"))
            .map(MethodSpec::place).findFirst().orElse(null);
        check(() -> {
            faults.addAll(Invariants.faults(own, c, heap()));
            report(faults, null, place, place);
        });
    }

    /** Gives the ghost fields that a class declares for an object, or for its Statics, their first values. */
    List<Fault> initialiseGhosts(Object owner, Class<?> c) {
        List<Fault> faults = new ArrayList<>();
        for (ClassSpec part : specs.of(c)) {
            for (Node field : part.declared.under("fields")) {
                if (!field.hasModifier("ghost") || field.hasModifier("static") != owner instanceof Statics) continue;
                Heap now = heap();
                Evaluator in = Evaluator.of(part, owner, now, now);
                if (now.has(owner, field.word(0))) continue; // by the constructor that this one called
                in.attempt(field, faults, () -> ghosts.assign(owner, field.word(0), in.declare(field).names().value));
            }
        }
        return faults;
    }

    void report(List<Fault> faults, Place code, Place method, Place culprit) {
        if (faults.isEmpty() || events.size() >= MOST_EVENTS) return;
        List<Integer> lines = lines(new Throwable());
        for (Fault f : faults) events.add(new Event(f.kind(), f.message(), f.clause(), code, lines, method, culprit));
    }

    boolean isWatched(StackTraceElement frame) {
        return frame.getClassLoaderName() == null && frame.getModuleName() == null
            && watchedFiles.contains(frame.getFileName());
    }

    List<Integer> lines(Throwable at) {
        return Arrays.stream(at.getStackTrace()).filter(this::isWatched).map(StackTraceElement::getLineNumber).toList();
    }

    /** Who called the method that is being entered, if only by way of the JDK; null for a driver. */
    Place caller() {
        boolean isDriver = stack.isEmpty() || Arrays.stream(new Throwable().getStackTrace())
            .dropWhile(frame -> !isWatched(frame)).skip(1)
            .filter(frame -> frame.getModuleName() == null).limit(1).noneMatch(this::isWatched);
        return isDriver ? null : running();
    }

    Place running() { return stack.isEmpty() ? null : stack.get(stack.size() - 1).place(); }

    /** Checks a write against the frame of each call and loop that is under way. */
    void wrote(Object owner, Object part, Place code) {
        for (Activation a : stack) {
            a.noteAssigned(owner, part);
            for (Frame frame : a.frames) {
                if (!frame.allows(owner, part)) a.report(List.of(frame.fault(part)), code);
            }
        }
    }
}
