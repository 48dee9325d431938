package replay;

import java.lang.reflect.*;
import java.util.*;
import java.util.function.BiPredicate;

/** The locations that may be written. A static field's owner is null. */
public class Frame {
    private final Set<Object> existing = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<BiPredicate<Object, Object>> allowed = new ArrayList<>();
    private Object array;

    /** What the roots do not lead to may be fresh, so a write to it never counts as a violation. */
    public Frame(Object[] roots) {
        existing.add(null);
        for (Object root : roots) reach(root);
    }

    private void reach(Object o) {
        if (!existing.add(o)) return;
        if (o instanceof Object[] elements) for (Object element : elements) reach(element);
        for (Class<?> c = o.getClass(); !c.getModule().isNamed(); c = c.getSuperclass()) {
            for (Field f : c.getDeclaredFields()) {
                try {
                    if (!f.getType().isPrimitive() && f.trySetAccessible()) reach(f.get(o));
                } catch (IllegalAccessException e) {
                    throw new IllegalStateException(e);
                }
            }
        }
    }

    public Frame allow(Object owner) {
        allowed.add((o, part) -> o == owner);
        return this;
    }

    public Frame allow(Object owner, String field) {
        allowed.add((o, part) -> o == owner && field.equals(part));
        return this;
    }

    public Frame allow(Object owner, long from, long to) {
        allowed.add((o, part) -> o == owner && part instanceof Integer i && from <= i && i <= to);
        return this;
    }

    public <T> T write(T owner, Object part) {
        Watch.check(!existing.contains(owner) || allowed.stream().anyMatch(location -> location.test(owner, part)));
        return owner;
    }

    public <T> T array(T written) {
        array = written;
        return written;
    }

    public int index(int i) {
        write(array, i);
        return i;
    }
}
