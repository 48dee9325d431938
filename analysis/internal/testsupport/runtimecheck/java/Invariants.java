package runtimecheck;

import java.util.*;

/** Evaluates what classes say of an object, or of their Statics. */
class Invariants {
    static final String KIND = "class-invariant";

    static boolean hold(Object o, Heap state) {
        List<Fault> faults = faults(o, Statics.classOf(o), state);
        if (!faults.isEmpty() && faults.stream().allMatch(Fault::isUndecided)) {
            throw new Undecided(faults.get(0).message());
        }
        return faults.isEmpty();
    }

    /** The invariants and non-null fields of a class and its ancestors that an object breaks. */
    static List<Fault> faults(Object o, Class<?> as, Heap state) {
        List<Fault> nulls = nullFields(o, as, state);
        return nulls.isEmpty() ? clauses("invariant", o, as, state, state) : nulls;
    }

    static List<Fault> nullFields(Object o, Class<?> as, Heap state) {
        List<Fault> faults = new ArrayList<>();
        for (ClassSpec part : parts(o, as, state.specs)) {
            if (part.isLibrary()) continue;
            Names names = new Names(Evaluator.of(part, o, state, state));
            for (Node declared : part.declared.under("fields")) {
                Variable field = state.specs.field(part.real, declared.word(0));
                if (field.isModel() || field.isStatic() != o instanceof Statics || !field.isNonNull()) continue;
                if (names.read(new Names.Location(o, field)) != null) continue;
                faults.add(new Fault(KIND, field.place(), field.name() + " is null"));
            }
        }
        return faults;
    }

    /** The faults in the class-level clauses with a keyword. */
    static List<Fault> clauses(String keyword, Object o, Class<?> as, Heap now, Heap before) {
        List<Fault> faults = new ArrayList<>();
        for (ClassSpec part : parts(o, as, now.specs)) {
            // What the library says of its own objects is tried apart, and is no promise of a program's.
            if (part.specs != now.specs) continue;
            for (Node clause : part.declared.clauses(keyword)) {
                if (clause.hasModifier("static") != o instanceof Statics) continue;
                Evaluator in = Evaluator.of(part, o instanceof Statics ? null : o, now, before);
                boolean isExplained = faults.stream().anyMatch(f -> !f.isUndecided());
                for (Fault f : in.faults(KIND, clause.expression())) {
                    if (!isExplained || f.kind().equals(KIND)) faults.add(f);
                }
            }
        }
        return faults;
    }

    /** Whether an object's invariants call a method, which then cannot ask for them. */
    static boolean call(MethodSpec method, Object o) {
        return parts(o, Statics.classOf(o), method.owner.specs).stream()
            .flatMap(part -> part.declared.clauses("invariant").stream()).anyMatch(c -> c.calls(method.name));
    }

    private static List<ClassSpec> parts(Object o, Class<?> as, Specs specs) {
        return o instanceof Statics ? specs.of(as) : specs.inheritedBy(as);
    }
}
