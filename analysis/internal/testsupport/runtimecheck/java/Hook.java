package runtimecheck;

import java.lang.reflect.*;

/** What a watched program calls outside any Activation. */
public class Hook {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    static Monitor monitor;

    public static Activation enter(int site, Object receiver, Object[] arguments) {
        Class<?> caller = STACK.getCallerClass();
        Activation activation = new Activation(monitor);
        monitor.check(() -> {
            MethodSpec method = monitor.method(site, caller);
            activation.enter(method, method.place(), monitor.caller(), receiver, arguments);
        });
        return activation;
    }

    /** Wraps a function, so that its calls are checked against the contract of its interface. */
    public static <T> T function(int site, Class<? super T> type, T function) {
        Node about = monitor.sites.get(site);
        Place place = new Place(about.word(0), new Place.Span(about.start, about.end));
        InvocationHandler handler = (self, real, given) -> {
            Object[] arguments = given == null ? new Object[0] : given;
            if (real.isDefault()) return InvocationHandler.invokeDefault(self, real, arguments);
            if (real.getName().equals("equals") && real.getDeclaringClass() == Object.class) return self == given[0];
            Activation call = new Activation(monitor);
            call.enterFunction(real, place, function, arguments.clone());
            try {
                real.trySetAccessible();
                Object result = real.invoke(function, arguments);
                call.returns(result);
                return result;
            } catch (InvocationTargetException e) {
                call.threw(e.getCause());
                throw e.getCause();
            } finally {
                call.leave();
            }
        };
        @SuppressWarnings("unchecked")
        T wrapped = (T) Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
        return wrapped;
    }

    public static void initialised() { monitor.initialised(STACK.getCallerClass()); }

    public static void exit(int status) { throw monitor.stop(); }

    // These tell a primitive from its box.
    public static Object value(long n) { return Values.integer(n); }

    public static Object value(float x) { return Values.unboxed(x); }

    public static Object value(double x) { return Values.unboxed(x); }

    public static Object value(Object o) { return o; }
}
