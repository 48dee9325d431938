package runtimecheck;

import java.math.BigInteger;
import java.util.*;

/** One declaration of a real class, in Java or in a .jml file. It is the scope of its annotations. */
class ClassSpec {
    final Specs specs;
    final Node file, declared;
    final Class<?> real;
    final List<MethodSpec> methods = new ArrayList<>();
    private final Map<String, Optional<Class<?>>> types = new HashMap<>();

    ClassSpec(Specs specs, Node file, Node declared, Class<?> real) {
        this.specs = specs;
        this.file = file;
        this.declared = declared;
        this.real = real;
        for (Node method : declared.under("methods")) methods.add(new MethodSpec(this, method));
    }

    Place place(Node n) { return new Place(file.word(0), new Place.Span(n.start, n.end)); }

    boolean isLibrary() { return !Types.isOfProgram(real); }

    /** Whether a reference may not be null, given the declarations of its variable or method. */
    boolean isNonNull(List<Node> declarations) {
        if (declarations.stream().anyMatch(d -> d.hasModifier("non_null"))) return true;
        return declarations.stream().noneMatch(d -> d.hasModifier("nullable"))
            && !"nullable_by_default".equals(setting("nullable_by_default", "non_null_by_default"));
    }

    /** The first of some modifiers on the class or the nearest class around it, or null. */
    String setting(String... words) {
        for (Class<?> c = real; c != null; c = c.getEnclosingClass()) {
            for (ClassSpec part : specs.of(c)) {
                for (String word : words) if (part.declared.hasModifier(word)) return word;
            }
        }
        return null;
    }

    Class<?> type(String name) {
        return findType(name).orElseThrow(() -> new Undecided("there is no class " + name));
    }

    Optional<Class<?>> findType(String name) {
        Optional<Class<?>> found = types.get(name);
        if (found == null) types.put(name, found = search(name));
        return found;
    }

    private Optional<Class<?>> search(String name) {
        if (name.endsWith("[]")) return findType(name.substring(0, name.length() - 2)).map(Class::arrayType);
        if (name.equals("\\bigint")) return Optional.of(BigInteger.class);
        if (name.equals("\\locset")) return Optional.of(Locations.class);
        if (Mathematical.TYPES.containsKey(name)) return Optional.of(Mathematical.TYPES.get(name));
        if (Types.BASIC.containsKey(name)) return Optional.of(Types.BASIC.get(name));
        int dot = name.lastIndexOf('.');
        if (dot >= 0) {
            return findType(name.substring(0, dot)).flatMap(outer -> member(outer, name.substring(dot + 1)))
                .or(() -> specs.load(name));
        }
        for (Class<?> c = real; c != null; c = c.getEnclosingClass()) {
            for (var variable : c.getTypeParameters()) {
                if (variable.getName().equals(name)) return Optional.of(Types.seenFrom(c, variable));
            }
            Optional<Class<?>> found = c.getSimpleName().equals(name) ? Optional.of(c) : member(c, name);
            if (found.isPresent()) return found;
        }
        return imported(name);
    }

    private Optional<Class<?>> member(Class<?> outer, String name) {
        return Types.ancestors(outer).stream().flatMap(c -> specs.load(c.getName() + "$" + name).stream()).findFirst();
    }

    private Optional<Class<?>> imported(String name) {
        List<String> single = new ArrayList<>(), onDemand = new ArrayList<>();
        for (Node i : file.under("imports")) {
            if (i.has("all")) onDemand.add(i.word(0) + "." + name);
            else if (i.word(0).endsWith("." + name)) single.add(i.word(0));
        }
        onDemand.add("java.lang." + name);
        return first(single).or(() -> specs.load(Specs.qualified(file, name))).or(() -> first(onDemand));
    }

    private Optional<Class<?>> first(List<String> names) {
        return names.stream().flatMap(name -> specs.loadNested(name).stream()).findFirst();
    }

    /** The classes in which a simple name of a field or a method is looked for, in order. */
    List<Class<?>> homesOf(String member) {
        List<Class<?>> homes = new ArrayList<>();
        for (Class<?> c = real; c != null; c = c.getEnclosingClass()) homes.add(c);
        for (Node i : file.under("imports")) {
            String name = i.word(0);
            if (!i.has("static") || !i.has("all") && !name.endsWith("." + member)) continue;
            specs.loadNested(i.has("all") ? name : name.substring(0, name.lastIndexOf('.'))).ifPresent(homes::add);
        }
        return homes;
    }
}
