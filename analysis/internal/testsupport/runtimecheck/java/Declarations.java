import java.lang.reflect.*;
import java.util.*;
import java.util.function.BiPredicate;
import java.util.stream.*;

/** Compares a class's declarations with the real class. */
record Declarations(Node declared, Class<?> real) {
    /** The faults in the class's modifiers, supertypes and fields. */
    List<String> faults(Collection<Class<?>> library) throws ReflectiveOperationException {
        List<String> faults = new ArrayList<>();
        if (declared.has("final") && !Modifier.isFinal(real.getModifiers())) faults.add("it is not final");
        if (declared.has("interface") != real.isInterface()) faults.add("it is of another kind");
        List<? extends Class<?>> supertypes = declared.under("supertypes").stream().map(name -> Types.named(name.head())).toList();
        for (Class<?> other : library) {
            if (other.isAssignableFrom(real) != supertypes.contains(other)) faults.add("its relation to " + other + " is another");
        }
        Evaluator constants = new Evaluator(real, Map.of(), Map.of(), null, null);
        for (Node field : declared.all("field")) {
            Field f = real.getField(field.word(0));
            if (f.getType() != Types.named(field.word(1))
                || !field.word(2).equals("none") && !Values.unboxed(f.get(null)).equals(constants.value(field.at(2)))) {
                faults.add(f + " differs");
            }
        }
        return faults;
    }

    private static List<Class<?>> parameters(Node method) {
        return method.all("parameter").stream().<Class<?>>map(p -> Types.named(p.word(0))).toList();
    }

    private static List<Class<?>> parameters(Executable e) { return List.of(e.getParameterTypes()); }

    private static boolean fits(List<Class<?>> arguments, List<Class<?>> parameters, BiPredicate<Class<?>, Class<?>> converts) {
        return arguments.size() == parameters.size() && IntStream.range(0, arguments.size()).allMatch(i -> converts.test(arguments.get(i), parameters.get(i)));
    }

    private List<Executable> overloads(String name) {
        Stream<Executable> all = name.equals("new") ? Stream.of(real.getConstructors())
            : Stream.<Executable>of(real.isInterface() || real.getModule().isNamed() ? real.getMethods() : real.getDeclaredMethods())
                .filter(m -> m.getName().equals(name) && !isBridgeToOwn((Method) m));
        return all.sorted(Comparator.comparing(Executable::toString)).toList();
    }

    /** A bridge that only makes an inherited method public is that method. */
    private boolean isBridgeToOwn(Method m) {
        return m.isBridge() && Stream.of(real.getMethods()).anyMatch(own -> !own.isBridge() && own.getName().equals(m.getName())
            && fits(parameters(own), parameters(m), (a, b) -> b.isAssignableFrom(a)));
    }

    /** The real method that a declaration stands for. Its parameters may be wider, as arraycopy's are. */
    Executable counterpart(Node method) {
        List<Executable> all = overloads(method.word(0));
        Executable found = all.stream().filter(e -> parameters(e).equals(parameters(method))).findFirst()
            .or(() -> all.size() == 1 ? all.stream().filter(e -> fits(parameters(method), parameters(e), (a, b) -> b.isAssignableFrom(a))).findFirst() : Optional.empty())
            .orElseThrow(() -> new Trial.Violation("there is no such method"));
        if (found instanceof Method m && (m.getReturnType() != Types.named(method.word(1)) || Modifier.isStatic(m.getModifiers()) != method.has("static"))) {
            throw new Trial.Violation("the real one is " + m);
        }
        return found;
    }

    /** The undeclared overloads whose calls would be resolved to a declaration, which must then describe them too. */
    List<Executable> mistakenFor(Node method) {
        List<Executable> mistaken = overloads(method.word(0)).stream()
            .filter(e -> !e.equals(counterpart(method)) && chosen(method.word(0), parameters(e)) == method).toList();
        for (Executable e : mistaken) {
            if (e instanceof Method m && m.getReturnType() != Types.named(method.word(1))) throw new Trial.Violation("it would be taken for " + m);
        }
        return mistaken;
    }

    /** Resolves by widening, then with boxing, then with the narrowing that annotations allow. */
    private Node chosen(String name, List<Class<?>> arguments) {
        List<BiPredicate<Class<?>, Class<?>>> phases = List.of(Types::widens,
            (a, b) -> Types.widens(a, b) || b.isAssignableFrom(Types.boxed(a)) || Types.boxed(b) == a,
            (a, b) -> Types.widens(a, b) || Types.isIntegral(a) && Types.isIntegral(b));
        for (BiPredicate<Class<?>, Class<?>> converts : phases) {
            List<Node> applicable = declared.all("method").stream().filter(m -> m.word(0).equals(name) && fits(arguments, parameters(m), converts)).toList();
            for (Node m : applicable) if (applicable.stream().allMatch(other -> fits(parameters(m), parameters(other), Types::widens))) return m;
        }
        return null;
    }
}
