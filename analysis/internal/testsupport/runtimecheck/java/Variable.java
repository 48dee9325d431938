package runtimecheck;

import java.lang.reflect.*;
import java.util.List;

/** A field. A ghost or model field has no real one, and a field of the JDK may have no declaration. */
record Variable(Class<?> home, String name, Field real, ClassSpec scope, List<Node> declarations, boolean hides) {
    Variable hiding(boolean others) { return new Variable(home, name, real, scope, declarations, others); }

    /** What a Heap knows it by. */
    Object key() { return real != null ? real : name; }

    private boolean has(String modifier) { return declarations.stream().anyMatch(d -> d.hasModifier(modifier)); }

    boolean isModel() { return real == null && has("model"); }

    boolean isStatic() {
        if (real != null) return Modifier.isStatic(real.getModifiers());
        return has("static") || home.isInterface() && !has("instance") && !isModel();
    }

    Class<?> type() {
        return real != null ? real.getType() : scope.findType(declarations.get(0).word(1)).orElse(Object.class);
    }

    boolean isNonNull() {
        return !declarations.isEmpty() && Types.isReference(type()) && scope.isNonNull(declarations);
    }

    Place place() { return scope.place(declarations.get(0)); }
}
