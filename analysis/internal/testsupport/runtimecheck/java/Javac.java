package runtimecheck;

import java.io.*;
import java.net.URI;
import java.util.*;
import javax.tools.*;

/** Compiles programs in memory, each alone, with one warm compiler. */
class Javac {
    /** A program does not compile, or lacks a class that has a contract. */
    static class Complaint extends RuntimeException {
        Complaint(String message) { super(message); }
    }

    /** One copy of a program's classes. */
    static class Loader extends ClassLoader {
        private final Map<String, ByteArrayOutputStream> classes;

        Loader(Map<String, ByteArrayOutputStream> classes) { this.classes = classes; }

        @Override protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (!classes.containsKey(name)) throw new ClassNotFoundException(name);
            return defineClass(name, classes.get(name).toByteArray(), 0, classes.get(name).size());
        }
    }

    private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
    private static final JavaFileManager FILES = COMPILER.getStandardFileManager(null, null, null);

    static Map<String, ByteArrayOutputStream> compile(List<Node> sources) {
        Map<String, ByteArrayOutputStream> classes = new HashMap<>();
        JavaFileManager inMemory = new ForwardingJavaFileManager<>(FILES) {
            @Override public JavaFileObject getJavaFileForOutput(
                    Location location, String name, JavaFileObject.Kind kind, FileObject source) {
                classes.put(name, new ByteArrayOutputStream());
                return new SimpleJavaFileObject(URI.create("memory:/" + name), kind) {
                    @Override public OutputStream openOutputStream() { return classes.get(name); }
                };
            }
        };
        StringWriter complaints = new StringWriter();
        List<JavaFileObject> units = new ArrayList<>();
        for (Node source : sources) {
            URI name = URI.create("memory:/" + units.size() + "/" + source.word(0));
            units.add(new SimpleJavaFileObject(name, JavaFileObject.Kind.SOURCE) {
                @Override public CharSequence getCharContent(boolean leniently) { return source.word(1); }
            });
        }
        List<String> options = List.of("-proc:none", "-nowarn", "-XDstringConcat=inline");
        if (COMPILER.getTask(complaints, inMemory, null, options, null, units).call()) return classes;
        throw new Complaint(complaints.toString());
    }
}
