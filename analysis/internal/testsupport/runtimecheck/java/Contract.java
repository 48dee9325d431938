package runtimecheck;

import java.util.*;
import java.util.function.Function;

/** All that a method must keep: its own declarations, and those that it inherits. */
class Contract {
    /** A specification case. Its syntax is null if it is the "requires true" of a declaration without any. */
    record Case(MethodSpec home, Node declared) {
        List<Node> clauses() { return declared == null ? List.of() : declared.under("clauses"); }

        List<Node> clauses(String keyword) { return declared == null ? List.of() : declared.clauses(keyword); }

        boolean is(String behavior) { return declared != null && declared.word(0).equals(behavior); }

        boolean endsTheProgram() {
            return clauses("signals_only").isEmpty()
                && clauses("ensures").stream().anyMatch(clause -> clause.expression().is("false"));
        }
    }

    private static final String[] PURE =
        {"pure", "strictly_pure", "spec_pure", "model", "no_state", "heap_free", "function"};

    final MethodSpec method;
    final Class<?> heir;
    final List<Case> cases = new ArrayList<>();
    final boolean isPure, isHelper, resultIsNonNull;
    private final boolean[] isNonNull;
    /** By class, the method's own first. */
    private final List<List<MethodSpec>> declarations = new ArrayList<>();

    /** The heir is the method's class, or one that inherits it and may add interfaces. */
    Contract(MethodSpec method, Class<?> heir) {
        this.method = method;
        this.heir = heir;
        Set<Class<?>> homes = new LinkedHashSet<>(Types.ancestors(method.owner.real));
        homes.addAll(Types.ancestors(heir));
        for (Class<?> home : homes) {
            List<MethodSpec> here = method.owner.specs.of(home).stream().flatMap(part -> part.methods.stream())
                .filter(other -> method.coincides(other, heir)).toList();
            if (!here.isEmpty()) declarations.add(here);
        }
        collectCases();
        isPure = declarations.stream().flatMap(List::stream).anyMatch(Contract::saysPure);
        isHelper = declarations.get(0).stream().anyMatch(d -> d.declared.hasModifier("helper"));
        resultIsNonNull = Types.isReference(method.resultType())
            && declarations.stream().anyMatch(here -> forbidNull(here, d -> d.declared));
        isNonNull = new boolean[method.parameters().size()];
        for (int i = 0; i < isNonNull.length; i++) isNonNull[i] = noCallerMayPassNull(i);
    }

    private static boolean saysPure(MethodSpec d) {
        return d.declared.hasModifier(PURE) || d.owner.declared.hasModifier("pure");
    }

    private void collectCases() {
        MethodSpec unspecifiedRoot = null;
        for (List<MethodSpec> here : declarations) {
            int known = cases.size();
            for (MethodSpec d : here) for (Node c : d.declared.under("cases")) cases.add(new Case(d, c));
            MethodSpec first = here.get(0);
            if (cases.size() == known && !first.owner.isLibrary() && inheritsNoCase(first)) unspecifiedRoot = first;
        }
        if (unspecifiedRoot != null || cases.isEmpty()) {
            cases.add(new Case(unspecifiedRoot == null ? method : unspecifiedRoot, null));
        }
    }

    private boolean inheritsNoCase(MethodSpec heir) {
        return declarations.stream().flatMap(List::stream)
            .noneMatch(d -> d.owner.real.isAssignableFrom(heir.owner.real) && !d.declared.under("cases").isEmpty());
    }

    private static boolean forbidNull(List<MethodSpec> here, Function<MethodSpec, Node> part) {
        return here.get(0).owner.isNonNull(here.stream().map(part).toList());
    }

    private boolean noCallerMayPassNull(int i) {
        for (List<MethodSpec> here : declarations) {
            ClassSpec home = here.get(0).owner;
            boolean counts = here.contains(method) || !home.isLibrary() || home.real == Object.class;
            if (counts && !forbidNull(here, d -> d.parameters().get(i))) return false;
        }
        Class<?> type = method.parameterTypes().get(i);
        return method.isModel() ? Types.isReference(type) : !type.isPrimitive(); // only a model takes a \bigint
    }

    boolean isNonNull(int parameter) { return isNonNull[parameter]; }
}
