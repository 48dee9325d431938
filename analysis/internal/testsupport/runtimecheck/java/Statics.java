package runtimecheck;

/** The object that holds a class's static fields. It is also the value of the class's name. */
final class Statics {
    private static final ClassValue<Statics> ALL = new ClassValue<>() {
        @Override protected Statics computeValue(Class<?> c) { return new Statics(c); }
    };

    final Class<?> real;

    private Statics(Class<?> real) { this.real = real; }

    static Statics of(Class<?> c) { return ALL.get(c); }

    /** The class whose members an object, or a class's name, has. */
    static Class<?> classOf(Object o) { return o instanceof Statics s ? s.real : o.getClass(); }
}
