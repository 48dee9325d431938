package runtimecheck;

import java.lang.reflect.Modifier;
import java.util.*;

/** One declaration of a method, a constructor or an initialiser. */
class MethodSpec {
    final ClassSpec owner;
    final Node declared;
    final String name;
    private List<Class<?>> parameterTypes;

    MethodSpec(ClassSpec owner, Node declared) {
        this.owner = owner;
        this.declared = declared;
        name = declared.word(0);
    }

    Place place() { return owner.place(declared); }

    List<Node> parameters() { return declared.under("parameters"); }

    boolean isConstructor() { return name.equals("new"); }

    boolean isStatic() { return declared.hasModifier("static"); }

    boolean isModel() { return declared.hasModifier("model"); }

    /** A private method without annotations runs in whatever state its callers are in. */
    boolean isPartOfCallers() { return declared.hasModifier("private") && !declared.has("annotated"); }

    Class<?> resultType() { return type(declared.word(1), owner.real); }

    List<Class<?>> parameterTypes() {
        if (parameterTypes == null) parameterTypes = parameterTypesIn(owner.real);
        return parameterTypes;
    }

    List<Class<?>> parameterTypesIn(Class<?> heir) {
        return parameters().stream().<Class<?>>map(p -> type(p.word(1), heir)).toList();
    }

    /** A name that reflection cannot find, such as a local class's, is taken for Object. */
    Class<?> type(String written, Class<?> heir) {
        if (written.endsWith("[]")) return type(written.substring(0, written.length() - 2), heir).arrayType();
        for (Node variable : declared.under("generic")) {
            if (!variable.word(0).equals(written)) continue;
            return variable.under("bounds").isEmpty() ? Object.class : type(variable.under("bounds").get(0).head, heir);
        }
        for (var variable : owner.real.getTypeParameters()) {
            if (variable.getName().equals(written)) return Types.seenFrom(heir, variable);
        }
        return owner.findType(written).orElse(Object.class);
    }

    /** Whether this and another declaration are one method of a class that has or inherits both. */
    boolean coincides(MethodSpec other, Class<?> heir) {
        if (this == other) return true;
        if (!name.equals(other.name) || declared.has("initializer")) return false;
        if (owner.real != other.owner.real && !(isVirtual() && other.isVirtual() && other.isVisibleIn(owner.real))) {
            return false;
        }
        List<Class<?>> own = parameterTypesIn(heir);
        return own.equals(other.parameterTypesIn(heir)) || own.equals(other.parameterTypes());
    }

    private boolean isVirtual() { return !isConstructor() && !declared.hasModifier("static", "private"); }

    private boolean isVisibleIn(Class<?> c) {
        return declared.hasModifier("public", "protected") || Modifier.isInterface(owner.real.getModifiers())
            || owner.real.getPackageName().equals(c.getPackageName());
    }
}
