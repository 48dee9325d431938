package runtimecheck;

import java.math.BigInteger;
import java.util.function.BiConsumer;

/** Runs ghost statements and the bodies of model methods. */
class Statements {
    /** With the variables that have been declared. */
    Evaluator in;
    private final BiConsumer<Object, Object> written;
    private boolean returned;
    private Object result;

    /** It tells each write to the heap, as an object and a name or an index. */
    Statements(Evaluator in, BiConsumer<Object, Object> written) {
        this.in = in;
        this.written = written;
    }

    static Object call(MethodSpec model, Object receiver, Object[] arguments, Evaluator caller) {
        Node body = model.declared.under("body").get(0);
        // The library leaves this one function open, since equals defines it.
        if (model.owner.isLibrary() && model.name.equals("otherKey")) return caller.now().ghosts.otherKey(arguments[0]);
        if (body.is("none")) throw new Undecided(model.name + " has no body");
        Object[] values = new Object[arguments.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = Values.converted(arguments[i], model.parameterTypes().get(i));
        }
        Evaluator entry = Evaluator.of(model.owner, receiver, caller.now(), caller.before()).bind(model, values);
        Statements statements = new Statements(entry, (owner, part) -> {});
        statements.run(body);
        return Values.converted(statements.result, model.resultType());
    }

    void run(Node s) {
        switch (s.head) {
            case "none" -> {}
            case "block" -> s.children.forEach(inner -> { if (!returned) run(inner); });
            case "declare" -> s.children.forEach(variable -> in = in.declare(variable));
            case "if" -> run(s.at(in.holds(s.at(0)) ? 1 : 2));
            case "set" -> assign(s.expression());
            case "return" -> {
                result = in.value(s.at(0));
                returned = true;
            }
            default -> throw new Undecided("cannot run " + s);
        }
    }

    private void assign(Node e) {
        Object value = switch (e.head) {
            case "assign" -> e.word(2).isEmpty() ? in.value(e.at(1)) : in.binary(e.word(2), e.at(0), e.at(1));
            case "unary++", "unary--" -> Operators.binary(e.head.substring(6), in.value(e.at(0)), BigInteger.ONE);
            default -> throw new Undecided("cannot run " + e);
        };
        if (e.at(0).is("index")) in.value(e.at(0)); // an element that can be read can be written
        Object[] location = new Names(in).assign(e.at(0), value);
        if (location != null) written.accept(location[0], location[1]);
    }
}
