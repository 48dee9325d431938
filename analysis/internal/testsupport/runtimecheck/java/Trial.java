package runtimecheck;

import java.lang.reflect.*;
import java.util.*;
import java.util.stream.IntStream;

/** One call of a method from outside, on seeded inputs. */
class Trial {
    /** A contract is not kept. */
    static class Violation extends RuntimeException {
        Violation(String message) { super(message); }
    }

    private final Executable target;
    private final Call call;
    private final Object[] arguments;
    private final String shownInputs;
    private final Situation situation;

    /** The situation is null unless the method is about a container. */
    Trial(Contract contract, Executable target, Specs library, Random random, Situation situation) {
        this.situation = situation;
        this.target = target;
        MethodSpec method = contract.method;
        Class<?> owner = method.owner.real;
        Ghosts ghosts = new Ghosts(library);
        Heap heap = new Heap(method.owner.specs, ghosts);
        Inputs inputs = new Inputs(random, !mayAllocate(method));
        Object receiver = method.isStatic() || method.isConstructor() ? null
            : situation != null ? situation.container(owner, ghosts)
            : owner == Map.Entry.class ? entryOf(inputs, heap, random) : inputs.of(owner, false);
        arguments = new Object[target.getParameterCount()];
        Object[] values = new Object[arguments.length];
        for (int i = 0; i < arguments.length; i++) {
            Class<?> declared = method.parameterTypes().get(i), real = target.getParameterTypes()[i];
            if (owner == Comparable.class) real = declared = receiver.getClass();
            boolean isSubject = i == 0 && receiver == null;
            if (situation != null && Containers.isContainer(real)) {
                arguments[i] = isSubject ? situation.container(real, ghosts) : situation.other(real, receiver);
            } else if (situation != null && real == Object[].class) arguments[i] = new Object[random.nextInt(5)];
            else if (situation != null && real == Object.class) arguments[i] = situation.argument();
            else arguments[i] = inputs.of(real.isAssignableFrom(declared) ? declared : real,
                !contract.isNonNull(i) || method.owner.isLibrary() && random.nextInt(3) == 0);
            values[i] = Values.of(arguments[i], target.getParameterTypes()[i]);
        }
        shownInputs = Arrays.deepToString(new Object[] {receiver, arguments});
        call = new Call(contract, receiver, values, heap);
    }

    /** The contracts of an entry speak of its map, which is in the heap. */
    private static Object entryOf(Inputs inputs, Heap heap, Random random) {
        Map<Object, Object> map = new HashMap<>();
        for (int n = random.nextInt(4); n >= 0; n--) map.put(n, inputs.of(String.class, true));
        heap.add(map);
        return heap.ghosts.entriesIn(heap.ghosts.viewsOf(map).get(2)).get(random.nextInt(map.size()));
    }

    private static boolean mayAllocate(MethodSpec method) {
        Class<?> result = method.resultType();
        return method.owner.isLibrary() && (method.isConstructor() || !result.isPrimitive()
            || result == void.class && method.owner.real == StringBuilder.class);
    }

    /** Makes the call if the precondition holds, and gives the cases that applied. */
    List<Contract.Case> run() throws ReflectiveOperationException {
        Heap before = call.before;
        // The JDK's objects are real ones, so an invariant that they break is our fault.
        boolean isOfProgram = !call.contract.method.owner.isLibrary();
        if (isOfProgram && !before.objects.keySet().stream().allMatch(o -> Invariants.hold(o, before))) {
            return List.of();
        }
        require(call.admit().stream().filter(f -> !f.kind().equals("precondition")).toList());
        if (call.applying.isEmpty()) {
            if (!isOfProgram) requireRefusal();
            return List.of();
        }
        if (situation != null) situation.disturb();
        if (isOfProgram) before.keepRunnable();
        Heap after = new Heap(before.specs, before.ghosts);
        try {
            require(call.end(invoke(), null, after));
        } catch (InvocationTargetException e) {
            Throwable thrown = e.getCause();
            boolean isListed = call.applying.stream().noneMatch(a -> a.of().clauses("signals_only").isEmpty());
            if (!isListed) throw new Violation("violates its contract by " + thrown + " on " + shownInputs);
            require(call.end(null, thrown, after));
        }
        return call.applying.stream().map(Call.Applying::of).toList();
    }

    /** No contract of the library asks more than the JDK: it has a case for all but a null on which that throws. */
    private void requireRefusal() throws ReflectiveOperationException {
        boolean passesNull = IntStream.range(0, arguments.length)
            .anyMatch(i -> arguments[i] == null && call.contract.isNonNull(i));
        if (!passesNull) throw new Violation("has no case for " + shownInputs);
        try {
            invoke();
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof NullPointerException || isListed(e.getCause())) return;
            throw new Violation("forbids null, but throws " + e.getCause() + " on " + shownInputs);
        }
        throw new Violation("forbids null, but accepts " + shownInputs);
    }

    private boolean isListed(Throwable thrown) {
        return call.contract.cases.stream().anyMatch(c -> c.clauses("signals_only").stream()
            .flatMap(clause -> clause.under("types").stream())
            .anyMatch(type -> c.home().owner.type(type.head).isInstance(thrown)));
    }

    private Object invoke() throws ReflectiveOperationException {
        target.trySetAccessible();
        if (!(target instanceof Method m)) return call.receiver = ((Constructor<?>) target).newInstance(arguments);
        Object result = Values.of(m.invoke(call.receiver, arguments), m.getReturnType());
        Pipelines.observe(result);
        if (result instanceof Collection<?> view && call.receiver instanceof Map<?, ?> map && !situation.isDisturbed) {
            // Whether it is the same view each time is judged only in a disturbed trial.
            Collection<?> known = call.before.ghosts.viewsOf(map)
                .get(List.of("keySet", "values", "entrySet").indexOf(m.getName()));
            return known.toString().equals(view.toString()) ? known : view;
        }
        return result instanceof Iterator<?> real && call.receiver instanceof Collection<?> source
            ? call.before.ghosts.new Counted(source, real) : result;
    }

    private void require(List<Fault> none) {
        if (none.isEmpty()) return;
        Fault first = none.get(0);
        throw new Violation((first.isUndecided() ? "cannot tell: " : "violates ") + first.message() + " on "
            + shownInputs);
    }
}
