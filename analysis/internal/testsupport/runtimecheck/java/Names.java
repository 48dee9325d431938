package runtimecheck;

import java.lang.reflect.*;
import java.math.BigInteger;
import java.util.*;

/** Finds and reads variables, fields and elements. */
record Names(Evaluator in) {
    /** A field of an object or of Statics. The field is null for an array's length. */
    record Location(Object owner, Variable field) {}

    Object value(Node e) {
        if (e.is("this") || e.is("super")) {
            return e.children.isEmpty() ? in.self() : enclosing(in.scope().type(e.word(0)));
        }
        if (e.is("index")) return in.now().read(in.value(e.at(0)), Objects.requireNonNull(index(e.at(1))));
        Evaluator.Binding bound = e.is("name") ? in.find(e.word(0)) : null;
        if (bound != null) return bound.value;
        Location location = field(e);
        if (location != null) return read(location);
        return Statics.of(in.scope().type(dotted(e)));
    }

    private Object index(Node e) { return Values.unboxed(in.value(e)); }

    private static String dotted(Node e) { return e.is("field") ? dotted(e.at(0)) + "." + e.word(1) : e.word(0); }

    /** The field that a name or a selection means, or null if it is none. */
    Location field(Node e) {
        if (e.is("name")) return simple(e.word(0));
        if (isPackage(e.at(0))) return null;
        Object owner = Objects.requireNonNull(in.value(e.at(0)));
        if (owner.getClass().isArray() || owner instanceof Mathematical.Seq) return new Location(owner, null);
        Variable field = in.now().specs.field(Statics.classOf(owner), e.word(1));
        Class<?> seenAs = field != null && field.hides() ? new Typing(in).of(e.at(0)) : null;
        if (seenAs != null && in.now().specs.field(seenAs, e.word(1)) != null) {
            field = in.now().specs.field(seenAs, e.word(1));
        }
        return field == null ? null : new Location(field.isStatic() ? Statics.of(field.home()) : owner, field);
    }

    private boolean isPackage(Node e) {
        if (e.is("field")) return isPackage(e.at(0)) && in.scope().findType(dotted(e)).isEmpty();
        return e.is("name") && in.find(e.word(0)) == null && simple(e.word(0)) == null
            && in.scope().findType(e.word(0)).isEmpty();
    }

    private Location simple(String name) {
        Specs specs = in.now().specs;
        Class<?> own = in.scope().real;
        for (Class<?> home : specs.field(own, name) != null ? List.of(own) : in.scope().homesOf(name)) {
            Variable field = specs.field(home, name);
            if (field == null) field = specs.field(home, "val$" + name); // javac's copy of a captured local
            if (field != null) {
                return new Location(field.isStatic() ? Statics.of(field.home()) : enclosing(home), field);
            }
        }
        return null;
    }

    /** The instance of the scope's class, or of a class around it. */
    Object enclosing(Class<?> wanted) {
        Object o = in.self();
        for (Class<?> c = in.scope().real; o != null && c != wanted; c = c.getEnclosingClass()) {
            Object inner = o;
            o = Arrays.stream(c.getDeclaredFields()).filter(f -> f.getName().startsWith("this$"))
                .map(f -> Checkpoint.get(inner, f)).filter(Objects::nonNull).findFirst().orElse(null);
        }
        if (o == null) throw new Undecided("there is no instance of " + wanted.getName() + " here");
        return o;
    }

    Object read(Location location) {
        Object owner = location.owner;
        Variable field = location.field;
        if (owner instanceof Mathematical.Seq s) return Values.integer(s.elements().size());
        if (field == null) return Values.integer(Array.getLength(owner));
        if (field.isModel()) return represented(owner, field);
        if (field.real() != null || in.now().has(owner, field.name())) return in.now().read(owner, field.key());
        if (field.scope().isLibrary()) throw new Undecided("the JDK does not show " + field.name());
        return Values.zero(field.type());
    }

    private Object represented(Object owner, Variable field) {
        for (ClassSpec part : in.now().specs.inheritedBy(Statics.classOf(owner))) {
            for (Node clause : part.declared.clauses("represents")) {
                Node target = clause.expression();
                if (!target.word(target.children.size() - 1).equals(field.name())) continue;
                Evaluator inner = Evaluator.of(part, owner instanceof Statics ? null : owner, in.now(), in.before());
                if (field.type() == Locations.class) return new LocationWords(inner).set(clause.expressions().get(1));
                return Values.converted(inner.value(clause.expressions().get(1)), field.type());
            }
        }
        throw new Undecided("nothing represents " + field.name());
    }

    /** Does a ghost assignment. It gives the object and the name or index that were written; null for a local. */
    Object[] assign(Node target, Object value) {
        if (target.is("index")) {
            Object array = in.value(target.at(0));
            BigInteger i = in.integer(target.at(1));
            if (!array.getClass().isArray()) throw new Undecided("cannot assign " + target);
            Array.set(array, i.intValueExact(), Values.toJava(value, array.getClass().componentType()));
            return new Object[] {array, i};
        }
        Evaluator.Binding bound = target.is("name") ? in.find(target.word(0)) : null;
        if (bound != null) {
            bound.value = bound.type == null ? value : Values.converted(value, bound.type);
            return null;
        }
        Location location = field(target);
        if (location == null || location.field.real() != null) throw new Undecided("cannot assign " + target);
        in.now().ghosts.assign(location.owner, location.field.name(), Values.converted(value, location.field.type()));
        return new Object[] {location.owner, location.field.name()};
    }
}
