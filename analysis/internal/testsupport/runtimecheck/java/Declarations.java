package runtimecheck;

import java.lang.reflect.*;
import java.util.*;
import java.util.stream.*;

/** Compares a class's declarations with the real class. */
record Declarations(ClassSpec spec, Class<?> real) {
    /** The faults in the class's modifiers, supertypes and fields. */
    List<String> faults() throws ReflectiveOperationException {
        List<String> faults = new ArrayList<>();
        Node declared = spec.declared;
        if (declared.hasModifier("final") && !Modifier.isFinal(real.getModifiers())) faults.add("it is not final");
        if (declared.word(1).equals("interface") != real.isInterface()) faults.add("it is of another kind");
        for (Class<?> other : spec.specs.classes()) {
            if (other.isAssignableFrom(real) == isSaidToInherit(spec, other)) continue;
            faults.add("its relation to " + other + " is another");
        }
        Heap heap = new Heap(spec.specs, new Ghosts(spec.specs));
        for (Node field : declared.under("fields")) {
            if (field.hasModifier("ghost", "model")) continue;
            Field f = real.getField(field.word(0));
            Object said = field.at(2).is("none") ? null : new Evaluator(spec, null, heap, heap).value(field.at(2));
            boolean differs = said != null && !Values.unboxed(f.get(null)).equals(Values.converted(said, f.getType()));
            if (differs || f.getType() != spec.type(field.word(1))) faults.add(f + " differs");
        }
        if (real.getModule().isNamed()) {
            Invariants.faults(Statics.of(real), real, heap).forEach(fault -> faults.add(fault.message()));
        }
        return faults;
    }

    private static boolean isSaidToInherit(ClassSpec heir, Class<?> other) {
        return other == heir.real || other == Object.class || heir.declared.under("supertypes").stream()
            .flatMap(name -> heir.specs.of(heir.type(name.head)).stream()).anyMatch(s -> isSaidToInherit(s, other));
    }

    private static List<Class<?>> parameters(Executable e) { return List.of(e.getParameterTypes()); }

    private List<Executable> overloads(String name) {
        Stream<Executable> all = name.equals("new") ? Stream.of(real.getConstructors())
            : Stream.<Executable>of(real.isInterface() || real.getModule().isNamed() ? real.getMethods() : real.getDeclaredMethods())
                .filter(m -> m.getName().equals(name) && !isBridgeToOwn((Method) m));
        return all.sorted(Comparator.comparing(Executable::toString)).toList();
    }

    /** A bridge that only makes an inherited method public is that method. */
    private boolean isBridgeToOwn(Method m) {
        return m.isBridge() && Stream.of(real.getMethods()).anyMatch(own -> !own.isBridge() && own.getName().equals(m.getName())
            && Types.fits(parameters(own), parameters(m), (a, b) -> b.isAssignableFrom(a)));
    }

    /** The real method that a declaration stands for. Its parameters may be wider, as arraycopy's are. */
    Executable counterpart(MethodSpec method) {
        List<Executable> all = overloads(method.name);
        List<Class<?>> declared = method.parameterTypes();
        Executable found = all.stream().filter(e -> parameters(e).equals(declared)).findFirst()
            .or(() -> all.stream().findFirst()
                .filter(e -> all.size() == 1 && Types.fits(declared, parameters(e), (a, b) -> b.isAssignableFrom(a))))
            .orElseThrow(() -> new Trial.Violation("there is no such method"));
        if (found instanceof Method m
            && (m.getReturnType() != method.resultType() || Modifier.isStatic(m.getModifiers()) != method.isStatic())) {
            throw new Trial.Violation("the real one is " + m);
        }
        return found;
    }

    /** The undeclared overloads whose calls would be resolved to a declaration, which must then describe them too. */
    List<Executable> mistakenFor(MethodSpec method) {
        List<MethodSpec> declared = spec.methods.stream().filter(m -> m.name.equals(method.name)).toList();
        List<Executable> mistaken = overloads(method.name).stream().filter(e -> !e.equals(counterpart(method))
            && Types.choose(declared, MethodSpec::parameterTypes, parameters(e)) == method).toList();
        for (Executable e : mistaken) {
            if (e instanceof Method m && m.getReturnType() != method.resultType()) {
                throw new Trial.Violation("it would be taken for " + m);
            }
        }
        return mistaken;
    }
}
