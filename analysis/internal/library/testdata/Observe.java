import java.lang.reflect.*;
import java.math.*;
import java.net.URI;
import java.nio.file.*;
import java.time.*;
import java.time.temporal.*;
import java.util.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;
import java.util.stream.*;

/** Prints what the JDK has, and which facts its methods are seen to break: "what package ancestry member". */
public class Observe {
    static final Set<String> lines = new TreeSet<>();

    /** Each call makes the samples anew. */
    static List<Object> samples() {
        ZonedDateTime time = ZonedDateTime.of(2020, 2, 29, 1, 2, 3, 4, ZoneOffset.UTC);
        List<String> words = List.of("b", "a", "c");
        return List.of("ab 1", "1", "", true, false, (byte) 1, (short) 1, 'a', '\uffff', 0, 1, 2, 0x378, 1L, 2L, 1f, 1.5,
            new int[] {3, 1, 2}, new long[] {3, 1, 2}, new char[] {'z', 'y', 'x'}, new byte[] {3, 1, 2},
            new double[] {3, 1, 2}, new String[] {"z", "y", "x"}, BigInteger.TEN, BigDecimal.TEN, MathContext.DECIMAL32,
            RoundingMode.UP, DayOfWeek.MONDAY, Duration.ofHours(1), time.toInstant(), time.toLocalDate(),
            time.toLocalDateTime(), time.toLocalTime(), Month.MAY, MonthDay.from(time), time.toOffsetDateTime(),
            OffsetTime.from(time), Period.ofDays(1), Year.from(time), YearMonth.from(time), ZoneOffset.UTC, time,
            ChronoField.YEAR, ChronoUnit.DAYS, OptionalInt.of(1), OptionalLong.of(1), OptionalDouble.of(1),
            Optional.of("a"), Optional.empty(), new UUID(1, 2), new StringBuilder("abc"), new StringBuffer("abc"),
            new BitSet(), new StringJoiner(","), new StringTokenizer("a b"), new Random(1), new AtomicBoolean(),
            new AtomicInteger(), new AtomicLong(), new ArrayList<>(words), new LinkedList<>(words), new Vector<>(words),
            new ArrayDeque<>(words), new TreeSet<>(words), new HashMap<>(Map.of("a", "b")), "(", -1, OptionalInt.empty(),
            new Scanner("1 a"), new Scanner(""));
    }

    public static void main(String[] args) throws Exception {
        for (String pkg : Packages.NAMES.split(" ")) {
            for (Class<?> c : classesOf(pkg)) {
                list(c);
            }
        }
        for (int i = 0; i < samples().size(); i++) {
            observeClass(samples().get(i).getClass(), i);
        }
        for (Class<?> c : List.of(Math.class, StrictMath.class, Arrays.class, Objects.class, Collections.class)) {
            observeClass(c, -1);
        }
        observeGuards();
        lines.forEach(System.out::println);
    }

    /** Reads with each of Scanner's nextX() for as long as its hasNextX() allows. */
    static void observeGuards() throws Exception {
        String[] words = {"1", "-7", "1,000", "2147483648", "1.5", "NaN", "true", "a", "", " ", "\n", "\r\n", "\u2028"};
        Random random = new Random(1);
        for (String kind : List.of("", "Line", "Int", "Long", "Double", "Float", "Boolean")) {
            Method guard = Scanner.class.getMethod("hasNext" + kind), read = Scanner.class.getMethod("next" + kind);
            for (int i = 0; i < 200; i++) {
                Scanner in = new Scanner(random.ints(6, 0, words.length).mapToObj(n -> words[n])
                    .collect(Collectors.joining(i % 2 == 0 ? " " : "")));
                try {
                    while ((Boolean) guard.invoke(in)) {
                        read.invoke(in);
                        note("guarded", Scanner.class, read.getName());
                    }
                } catch (InvocationTargetException e) {
                    note("unguarded", Scanner.class, read.getName());
                }
            }
        }
    }

    static List<Class<?>> classesOf(String pkg) throws Exception {
        List<Class<?>> classes = new ArrayList<>();
        Path modules = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/packages", pkg);
        for (Path module : Files.list(modules).toList()) {
            for (Path file : Files.list(module.resolve(pkg.replace('.', '/'))).toList()) {
                String name = file.getFileName().toString();
                if (name.endsWith(".class") && !name.contains("-")) {
                    classes.add(Class.forName(pkg + "." + name.replace(".class", ""), false, null));
                }
            }
        }
        return classes;
    }

    static void list(Class<?> c) throws Exception {
        if (c.getCanonicalName() == null || !Modifier.isPublic(c.getModifiers()) && !c.getName().contains("Builder")) {
            return;
        }
        note("has", c, "new");
        for (Method m : c.getDeclaredMethods()) {
            note("has", c, m.getName());
        }
        for (Field f : c.getFields()) {
            boolean isConstant = Modifier.isStatic(f.getModifiers()) && Modifier.isFinal(f.getModifiers());
            if (isConstant && f.canAccess(null) && f.get(null) == null) {
                note("constants", f.getDeclaringClass(), f.getName());
            }
        }
    }

    static void observeClass(Class<?> c, int receiver) {
        for (Method m : c.getMethods()) {
            boolean callable = receiver >= 0 || Modifier.isStatic(m.getModifiers());
            if (callable && m.getDeclaringClass() != Object.class) {
                for (int seed = 0; seed < 6; seed++) {
                    observe(m, receiver, seed);
                }
            }
        }
    }

    static Object[] arguments(Method m, int seed) {
        Random random = new Random(seed * 7919L);
        return Stream.of(m.getParameterTypes()).map(type -> {
            Class<?> boxed = java.lang.invoke.MethodType.methodType(type).wrap().returnType();
            List<Object> fitting = samples().stream().filter(boxed::isInstance).toList();
            return fitting.isEmpty() ? null : fitting.get(random.nextInt(fitting.size()));
        }).toArray();
    }

    static void observe(Method m, int index, int seed) {
        Object receiver = index < 0 ? null : samples().get(index);
        Object[] args = arguments(m, seed);
        Object[] arrays = Stream.of(args).filter(a -> a != null && a.getClass().isArray()).toArray();
        String receiverBefore = show(receiver), arraysBefore = show(arrays);
        Object result, again;
        try {
            result = m.invoke(receiver, args);
            again = m.invoke(index < 0 ? null : samples().get(index), arguments(m, seed));
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof RuntimeException && !Arrays.asList(args).contains(null)) {
                Set<String> thrown = new LinkedHashSet<>();
                addAncestry(e.getCause().getClass(), thrown);
                note("threw", m.getDeclaringClass(), m.getName() + "/" + args.length + " " + String.join(",", thrown));
            }
            return;
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            return;
        }
        Consumer<String> breaks = fact -> note(fact, m.getDeclaringClass(), m.getName());
        breaks.accept("ran");
        if (result == null && m.getReturnType() != void.class) {
            breaks.accept("nonnull");
        }
        if (m.getReturnType().isPrimitive() && !Objects.equals(result, again) && areValues(args)) {
            breaks.accept("deterministic");
        }
        if (!receiverBefore.equals(show(receiver))) {
            breaks.accept("quiet");
        }
        if (!arraysBefore.equals(show(arrays))) {
            breaks.accept("reads");
        }
        boolean returnsArgument = Stream.of(arrays).anyMatch(a -> a == result);
        Supplier<String> state = () -> show(receiver) + (returnsArgument ? "" : show(result));
        String before = state.get();
        for (Object array : arrays) {
            Array.set(array, 0, Array.get(array, 2));
        }
        if (!before.equals(state.get())) {
            breaks.accept("borrows");
        }
    }

    static boolean areValues(Object[] args) {
        return Stream.of(args).allMatch(a -> a instanceof Comparable && !(a instanceof Appendable));
    }

    static String show(Object o) {
        try {
            return Arrays.deepToString(new Object[] {o});
        } catch (ClassCastException e) {
            return "a view of a sorted set, with a bound of the wrong class";
        }
    }

    static void note(String what, Class<?> c, String member) {
        Set<String> ancestry = new LinkedHashSet<>();
        addAncestry(c, ancestry);
        lines.add(what + " " + c.getPackageName() + " " + String.join(",", ancestry) + " " + member);
    }

    static void addAncestry(Class<?> c, Set<String> names) {
        if (c != null) {
            names.add(c.getCanonicalName());
            addAncestry(c.isInterface() ? Object.class : c.getSuperclass(), names);
            Stream.of(c.getInterfaces()).forEach(i -> addAncestry(i, names));
        }
    }
}
