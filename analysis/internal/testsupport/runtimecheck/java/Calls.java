package runtimecheck;

import java.lang.reflect.*;
import java.math.BigInteger;
import java.util.*;

/** Evaluates the calls in annotations: a model method by its body, any other by running it. */
record Calls(Evaluator in) {
    /** One of a model method and a real one, with what it is called on. */
    private record Target(MethodSpec model, Method real, Object receiver, Object[] arguments) {}

    Object value(Node call) {
        Target target = target(call);
        if (target.receiver instanceof Mathematical.Value) {
            return Mathematical.apply(call.word(1), target.receiver, Arrays.asList(target.arguments));
        }
        if (target.model != null) return Statements.call(target.model, target.receiver, target.arguments, in);
        Object[] arguments = target.arguments;
        for (int i = 0; i < arguments.length; i++) {
            Class<?> type = target.real.getParameterTypes()[i];
            Object given = arguments[i];
            arguments[i] = Values.toJava(given, type);
            if (given instanceof BigInteger && Types.isIntegral(type) && !given.equals(Values.unboxed(arguments[i]))) {
                throw in.undefined(call, given + " does not fit in " + type);
            }
        }
        return in.now().run(() -> invoke(call, target));
    }

    Class<?> resultType(Node call) {
        Target target = target(call);
        if (target.receiver instanceof Mathematical.Value) return null;
        Class<?> type = target.model != null ? target.model.resultType() : target.real.getReturnType();
        return type == Object.class ? null : type; // it may stand for a type variable
    }

    private Object invoke(Node call, Target target) {
        try {
            return Values.of(target.real.invoke(target.receiver, target.arguments), target.real.getReturnType());
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Monitor.Stop stop) throw stop;
            if (e.getCause() instanceof VirtualMachineError) throw new Undecided(e.getCause() + " in " + call);
            throw in.undefined(call, e.getCause());
        } catch (IllegalAccessException e) {
            throw new Undecided(e.toString());
        }
    }

    private Target target(Node call) {
        Node qualifier = call.at(0);
        if (qualifier.is("super")) throw new Undecided("cannot call " + call);
        Object receiver = qualifier.is("none") ? null : Objects.requireNonNull(in.value(qualifier));
        Object[] arguments = call.under("arguments").stream().map(in::value).toArray();
        if (receiver instanceof Mathematical.Value) return new Target(null, null, receiver, arguments);
        if (receiver != null) {
            Class<?> seenAs = receiver instanceof Statics ? null : new Typing(in).of(qualifier);
            Target target = seenAs == null ? null : among(seenAs, call, receiver, arguments);
            if (target == null) target = among(Statics.classOf(receiver), call, receiver, arguments);
            if (target != null) return target;
        }
        for (Class<?> home : receiver == null ? in.scope().homesOf(call.word(1)) : List.<Class<?>>of()) {
            Target target = among(home, call, null, arguments);
            if (target != null) return target;
        }
        throw new Undecided("cannot find the method of " + call);
    }

    /** The receiver is null if the call has no qualifier. */
    private Target among(Class<?> home, Node call, Object receiver, Object[] arguments) {
        List<MethodSpec> models = in.now().specs.methods(home, call.word(1));
        models.removeIf(m -> !m.isModel() || m.parameters().size() != arguments.length);
        MethodSpec model = models.size() == 1 ? models.get(0)
            : Types.choose(models, MethodSpec::parameterTypes, argumentTypes(call, arguments));
        if (model != null) {
            Object self = model.isStatic() ? null : receiver != null ? receiver : new Names(in).enclosing(home);
            return new Target(self == null ? model : overriding(model, self.getClass()), null, self, arguments);
        }
        List<Method> overloads = Types.ancestors(home).stream().flatMap(c -> Arrays.stream(c.getDeclaredMethods()))
            .filter(m -> m.getName().equals(call.word(1)) && !m.isBridge() && isCallable(m)).toList();
        Method real = Types.choose(overloads, m -> List.of(m.getParameterTypes()), argumentTypes(call, arguments));
        if (real == null) return null;
        boolean needsReceiver = receiver == null && !Modifier.isStatic(real.getModifiers());
        return new Target(null, real, needsReceiver ? new Names(in).enclosing(home) : receiver, arguments);
    }

    private static boolean isCallable(Method m) {
        return (Types.isOfProgram(m.getDeclaringClass()) || Modifier.isPublic(m.getModifiers()))
            && m.trySetAccessible();
    }

    private MethodSpec overriding(MethodSpec model, Class<?> actual) {
        return in.now().specs.methods(actual, model.name).stream()
            .filter(other -> other.coincides(model, actual)).findFirst().orElse(model);
    }

    private List<Class<?>> argumentTypes(Node call, Object[] arguments) {
        List<Class<?>> types = new ArrayList<>();
        for (int i = 0; i < arguments.length; i++) {
            Class<?> type = new Typing(in).of(call.under("arguments").get(i));
            // A type variable is erased to Object, which may be less than is known of it.
            boolean isVague = type == null || type == BigInteger.class || type == Object.class;
            types.add(isVague ? Values.typeOf(arguments[i]) : type);
        }
        return types;
    }
}
