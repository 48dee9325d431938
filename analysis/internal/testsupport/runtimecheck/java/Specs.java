package runtimecheck;

import java.lang.reflect.*;
import java.util.*;
import java.util.stream.Stream;

/** The declarations of the library, or those of a program on top of them, by real class. */
class Specs {
    private final Specs library;
    private final ClassLoader loader;
    private final Map<Class<?>, List<ClassSpec>> parts = new LinkedHashMap<>();
    private final Map<Class<?>, List<ClassSpec>> inherited = new HashMap<>();
    private final Map<Class<?>, Map<String, Optional<Variable>>> fields = new HashMap<>();
    private final Map<List<Object>, Contract> contracts = new HashMap<>();

    Specs(Specs library, ClassLoader loader, List<Node> files) {
        this.library = library;
        this.loader = loader;
        for (Node file : files) for (Node c : file.all("class")) addMember(file, c, qualified(file, c.word(0)));
    }

    static String qualified(Node file, String name) {
        return file.word(1).isEmpty() ? name : file.word(1) + "." + name;
    }

    private void addMember(Node file, Node declared, String name) {
        add(file, declared, load(name).orElseThrow(() -> new Javac.Complaint("there is no class " + name)));
        for (Node inner : declared.under("classes")) addMember(file, inner, name + "$" + inner.word(0));
    }

    ClassSpec add(Node file, Node declared, Class<?> real) {
        ClassSpec part = new ClassSpec(this, file, declared, real);
        parts.computeIfAbsent(real, unseen -> new ArrayList<>()).add(part);
        inherited.remove(real);
        fields.remove(real);
        return part;
    }

    Optional<Class<?>> load(String binaryName) {
        try {
            return Optional.of(Class.forName(binaryName, false, loader));
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
    }

    Optional<Class<?>> loadNested(String name) {
        int dot = name.lastIndexOf('.');
        return dot < 0 ? load(name)
            : load(name).or(() -> loadNested(name.substring(0, dot) + "$" + name.substring(dot + 1)));
    }

    Set<Class<?>> classes() { return parts.keySet(); }

    List<ClassSpec> of(Class<?> c) { return parts.getOrDefault(c, library == null ? List.of() : library.of(c)); }

    /** The declarations of a class and of its ancestors, the nearest first. */
    List<ClassSpec> inheritedBy(Class<?> c) {
        return inherited.computeIfAbsent(c,
            unseen -> Types.ancestors(c).stream().flatMap(ancestor -> of(ancestor).stream()).toList());
    }

    List<MethodSpec> methods(Class<?> c, String name) {
        List<MethodSpec> found = new ArrayList<>();
        for (ClassSpec part : inheritedBy(c)) for (MethodSpec m : part.methods) if (m.name.equals(name)) found.add(m);
        return found;
    }

    /** The contract of a method when it runs on a receiver, which may be null. */
    Contract contract(MethodSpec method, Object receiver) {
        Class<?> own = method.owner.real;
        Class<?> actual = receiver == null || method.owner.isLibrary() ? own : receiver.getClass();
        return contracts.computeIfAbsent(List.of(method, actual), unseen -> {
            boolean isOverridden = methods(actual, method.name).stream().anyMatch(other ->
                other.owner.real != own && own.isAssignableFrom(other.owner.real) && other.coincides(method, actual));
            return new Contract(method, isOverridden ? own : actual);
        });
    }

    /** The real, ghost or model field that a name means in a class, or null. */
    Variable field(Class<?> c, String name) {
        return fields.computeIfAbsent(c, unseen -> new HashMap<>()).computeIfAbsent(name, unseen -> {
            List<Variable> all = Types.ancestors(c).stream().flatMap(home -> declaredField(home, name)).toList();
            return all.stream().findFirst().map(nearest -> nearest.hiding(all.size() > 1));
        }).orElse(null);
    }

    private Stream<Variable> declaredField(Class<?> home, String name) {
        List<Node> declarations = of(home).stream().flatMap(part -> part.declared.under("fields").stream())
            .filter(f -> f.word(0).equals(name)).toList();
        Field real = Stream.of(home.getDeclaredFields())
            .filter(f -> f.getName().equals(name) && (Types.isOfProgram(home) || Modifier.isPublic(f.getModifiers())))
            .findFirst().orElse(null);
        if (real == null && declarations.isEmpty()) return Stream.of();
        ClassSpec scope = of(home).stream().findFirst().orElse(null);
        return Stream.of(new Variable(home, name, real, scope, declarations, false));
    }
}
