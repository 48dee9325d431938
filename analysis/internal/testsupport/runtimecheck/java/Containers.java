package runtimecheck;

import java.io.*;
import java.lang.reflect.*;
import java.net.URI;
import java.nio.file.*;
import java.util.*;
import java.util.function.Function;
import java.util.stream.*;

/** All the ways to get a collection or a map: the public classes of java.base, and the factories and views. */
class Containers {
    /** A constructor or a method, such as "new/0" or "of", with its class and that class's supertypes. */
    record Member(String Package, List<String> ancestry, String name) {
        static Member of(Class<?> home, String name) {
            return new Member(home.getPackageName(), Types.ancestors(home).stream().map(Class::getName).toList(), name);
        }
    }

    /** What a container is made from. Writing to it afterwards shows which are views. */
    record Backing(List<Object> list, Object[] array, Set<Object> set, Map<Object, Object> map) {
        static Backing of(List<Object> elements) {
            Map<Object, Object> map = new LinkedHashMap<>();
            for (int i = 0; i < elements.size(); i++) map.put(elements.get(i), elements.get(elements.size() - 1 - i));
            return new Backing(new ArrayList<>(elements), elements.toArray(), new LinkedHashSet<>(elements), map);
        }

        void overwrite() {
            list.clear();
            set.clear();
            map.clear();
            Arrays.fill(array, "other");
        }
    }

    /** A view is the keys or the values of the map that the maker gives. */
    record Kind(Member maker, Function<Backing, Object> make, boolean isView, Class<?> real) {}

    static final List<Kind> ALL = new ArrayList<>();

    static {
        publicClasses().forEach(Containers::addConstructors);
        addFactories();
        for (Kind map : List.copyOf(ALL)) {
            if (Map.class.isAssignableFrom(map.real)) ALL.add(new Kind(map.maker, map.make, true, Set.class));
        }
    }

    static boolean isContainer(Class<?> c) {
        return Collection.class.isAssignableFrom(c) || Map.class.isAssignableFrom(c) || c == Iterator.class;
    }

    private static List<Class<?>> publicClasses() {
        Path base = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base");
        List<Class<?>> found = new ArrayList<>();
        try (Stream<Path> files = Files.walk(base.resolve("java"))) {
            for (Path file : files.sorted().toList()) {
                String name = base.relativize(file).toString().replace('/', '.');
                if (!name.endsWith(".class") || name.contains("$")) continue;
                Class<?> c = Class.forName(name.substring(0, name.lastIndexOf('.')), false, null);
                int modifiers = c.getModifiers();
                if (isContainer(c) && Modifier.isPublic(modifiers) && !Modifier.isAbstract(modifiers)) found.add(c);
            }
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
        return found;
    }

    /** Each number of parameters is tried once, with a small capacity and with access order. */
    private static void addConstructors(Class<?> c) {
        Map<Class<?>, Object> samples =
            Map.of(int.class, 3, float.class, 1f, boolean.class, true, Class.class, Thread.State.class,
                Comparator.class, Pipelines.BY_TEXT.reversed());
        Map<Integer, Constructor<?>> usable = new TreeMap<>();
        for (Constructor<?> each : c.getConstructors()) {
            if (samples.keySet().containsAll(List.of(each.getParameterTypes()))) {
                usable.put(each.getParameterCount(), each);
            }
        }
        if (usable.isEmpty()) throw new IllegalStateException("cannot make a " + c);
        usable.forEach((count, constructor) -> add(c, "new/" + count, backing -> {
            try {
                return filled(constructor.newInstance(Stream.of(constructor.getParameterTypes()).map(samples::get)
                    .toArray()), backing);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }));
    }

    /** It gets as much as it accepts. */
    @SuppressWarnings("unchecked")
    private static Object filled(Object container, Backing backing) {
        for (Object element : backing.list) {
            try {
                if (container instanceof Map) ((Map<Object, Object>) container).put(element, backing.map.get(element));
                else ((Collection<Object>) container).add(element);
            } catch (NullPointerException | ClassCastException | IllegalStateException refused) {
                continue;
            }
        }
        return container;
    }

    private static void add(Class<?> home, String member, Function<Backing, Object> make) {
        Class<?> real = make.apply(Backing.of(List.of("a", "b", "c"))).getClass();
        ALL.add(new Kind(Member.of(home, member), make, false, real));
    }

    private static void addFactories() {
        add(List.class, "of", b -> List.of(b.array));
        add(List.class, "copyOf", b -> List.copyOf(b.list));
        add(List.class, "subList", b -> b.list.subList(0, b.list.size()));
        add(Set.class, "of", b -> Set.of(b.set.toArray()));
        add(Set.class, "copyOf", b -> Set.copyOf(b.set));
        add(Map.class, "of", b -> Map.of("a", b.array[0]));
        add(Map.class, "copyOf", b -> Map.copyOf(b.map));
        add(Arrays.class, "asList", b -> Arrays.asList(b.array));
        add(Stream.class, "toList", b -> b.list.stream().toList());
        add(EnumSet.class, "allOf", b -> EnumSet.allOf(Thread.State.class));
        add(TreeSet.class, "headSet", b -> ((TreeSet<Object>) filled(new TreeSet<>(), b)).headSet(b.array[0], true));
        add(TreeMap.class, "descendingMap", b -> ((TreeMap<?, ?>) filled(new TreeMap<>(), b)).descendingMap());
        Map<String, Function<Backing, Object>> all = new TreeMap<>();
        all.put("emptyList", b -> Collections.emptyList());
        all.put("emptySet", b -> Collections.emptySet());
        all.put("emptyMap", b -> Collections.emptyMap());
        all.put("singleton", b -> Collections.singleton(b.array[0]));
        all.put("singletonList", b -> Collections.singletonList(b.array[0]));
        all.put("singletonMap", b -> Collections.singletonMap(b.array[0], b.array[0]));
        all.put("nCopies", b -> Collections.nCopies(2, b.array[0]));
        all.put("unmodifiableCollection", b -> Collections.unmodifiableCollection(b.list));
        all.put("unmodifiableList", b -> Collections.unmodifiableList(b.list));
        all.put("unmodifiableSet", b -> Collections.unmodifiableSet(b.set));
        all.put("unmodifiableMap", b -> Collections.unmodifiableMap(b.map));
        all.put("synchronizedList", b -> Collections.synchronizedList(b.list));
        all.put("synchronizedSet", b -> Collections.synchronizedSet(b.set));
        all.put("synchronizedMap", b -> Collections.synchronizedMap(b.map));
        all.put("checkedList", b -> Collections.checkedList(b.list, Object.class));
        all.put("asLifoQueue", b -> Collections.asLifoQueue(new LinkedList<>(b.list)));
        all.put("newSetFromMap", b -> filled(Collections.newSetFromMap(new IdentityHashMap<>()), b));
        all.forEach((name, make) -> add(Collections.class, name, make));
    }
}
