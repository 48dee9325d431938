package runtimecheck;

import java.math.BigInteger;
import java.util.*;

/** Gathers the operands of an operation in the program's code, and checks it when the last has come. */
class Operands {
    private final Activation activation;
    private final Monitor monitor;
    private final Node site;
    private final ClassSpec scope;
    private final Object[] values;
    private final Class<?>[] types;

    Operands(Activation activation, Node site) {
        this.activation = activation;
        this.site = site;
        monitor = activation.monitor;
        scope = activation.method().owner;
        values = new Object[Integer.parseInt(site.word(0))];
        types = new Class<?>[values.length];
    }

    void keep(int slot, Object value, Class<?> primitive) {
        values[slot] = primitive == null ? value : Values.of(value, primitive);
        types[slot] = primitive != null || value == null ? primitive : value.getClass();
        if (slot < values.length - 1) return;
        switch (site.head) {
            case "element" -> wrote(values[0], Values.unboxed(values[1]));
            case "field" -> wroteField(values[0]);
            case "variable" -> wroteVariable();
            case "arithmetic" -> checkOverflow();
            case "call" -> checkLibraryCall();
            case "exception" -> monitor.answered.add(value);
            default -> { if (value.equals(false)) report("assertion", place(), "it is false"); }
        }
    }

    private Place place() { return scope.place(site); }

    private void report(String kind, Place clause, String message) {
        activation.report(List.of(new Fault(kind, clause, message)), place());
    }

    private void wroteField(Object owner) {
        Variable field = owner == null ? null : monitor.specs.field(owner.getClass(), site.word(1));
        if (field != null) wrote(field.isStatic() ? Statics.of(field.home()) : owner, field);
    }

    private void wroteVariable() {
        Evaluator in = activation.evaluator(site, new Object[0], monitor.heap());
        List<Fault> faults = new ArrayList<>();
        in.attempt(site, faults, () -> {
            Names.Location location = new Names(in).field(site.at(1));
            if (location != null) wrote(location.owner(), location.field());
        });
        activation.report(faults, place());
    }

    private void wrote(Object owner, Object part) {
        monitor.wrote(owner, part, place());
        monitor.sharing.wrote(owner, activation);
    }

    private void wrote(Object owner, Variable field) {
        wrote(owner, field.name());
        if (values[values.length - 1] == null && field.isNonNull()) {
            report("null", field.place(), field.name() + " is null");
        }
    }

    private void checkOverflow() {
        String operator = site.word(1);
        boolean steps = operator.equals("++") || operator.equals("--");
        if (!(Values.unboxed(values[0]) instanceof BigInteger left
                && Values.unboxed(values[1]) instanceof BigInteger right)) {
            return;
        }
        if (operator.startsWith("/") && right.signum() == 0) return;
        Object exact = Operators.binary(operator.substring(0, 1), left, steps ? BigInteger.ONE : right);
        Class<?> type = Types.unboxed(types[0]);
        boolean isStored = steps || operator.endsWith("=");
        if (!isStored) type = type == long.class || Types.unboxed(types[1]) == long.class ? long.class : int.class;
        if (!exact.equals(Values.unboxed(Values.cast(exact, type)))) {
            report("overflow", place(), "it does not fit in " + type);
        }
    }

    /** The overload is chosen by the classes of the values, which may be more exact than javac's types. */
    private void checkLibraryCall() {
        int first = site.word(2).isEmpty() ? 1 : 0;
        Class<?> home = first == 1 ? types[0] : scope.findType(site.word(2)).orElse(null);
        if (home == null) return;
        MethodSpec callee = Types.choose(monitor.specs.methods(home, site.word(1)), MethodSpec::parameterTypes,
            Arrays.asList(types).subList(first, types.length));
        if (callee == null || !callee.owner.isLibrary()) return;
        Object receiver = callee.isStatic() || first == 0 ? null : values[0];
        Object[] arguments = new Object[values.length - first];
        Arrays.setAll(arguments, i -> Values.converted(values[first + i], callee.parameterTypes().get(i)));
        Call call = new Call(monitor.specs.contract(callee, receiver), receiver, arguments, monitor.heap());
        List<Fault> faults = new ArrayList<>();
        call.admit().forEach(f -> faults.add(f.as("precondition")));
        if (call.mustThrow()) call.unmet.forEach(f -> faults.add(f.as("exceptional-case")));
        monitor.report(faults, place(), callee.place(), activation.place());
        for (Object operand : values) {
            if (operand != null && !call.contract.isPure) monitor.sharing.wrote(operand, activation);
        }
    }
}
