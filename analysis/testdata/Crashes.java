package crashes;

import java.io.*;
import java.lang.reflect.*;
import java.net.*;
import java.nio.file.*;
import java.util.*;
import javax.tools.*;

/**
 * Calls static methods on seeded inputs. Each line of jobs.txt is a source file, a class and a method's name. The
 * answer to each is "uncompiled", "fine", "crash …" or "endless …".
 */
public class Crashes {
    static final int TRIES = 400, MOST_STEPS = 3_000_000;
    static final Set<Class<?>> CRASHES = Set.of(NullPointerException.class, ArrayIndexOutOfBoundsException.class,
        StringIndexOutOfBoundsException.class, ArithmeticException.class, NegativeArraySizeException.class,
        ClassCastException.class);
    static int steps, lastThrow;

    static class Endless extends Error {}

    /** Each guard calls this. */
    public static boolean step() {
        if (++steps > MOST_STEPS) throw new Endless();
        return true;
    }

    /** Each throw statement calls this. */
    public static <T extends Throwable> T onPurpose(T thrown) {
        lastThrow = System.identityHashCode(thrown);
        return thrown;
    }

    public static void main(String[] args) throws Exception {
        PrintStream answers = System.out;
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        for (String job : Files.readAllLines(Path.of("jobs.txt"))) {
            String[] words = job.split(" ");
            Path folder = Path.of(words[0]).getParent();
            Path source = Files.copy(Path.of(words[0]), folder.resolve(words[1].replaceAll(".*\\.", "") + ".java"));
            OutputStream quiet = OutputStream.nullOutputStream();
            if (javac.run(null, quiet, quiet, "-proc:none", "-cp", "classes", "-d", "" + folder, "" + source) != 0) {
                answers.println("uncompiled");
                continue;
            }
            try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
                answers.println(outcome(loader.loadClass(words[1]), words[2]));
            }
        }
    }

    static String outcome(Class<?> owner, String name) throws IllegalAccessException {
        Method method = Arrays.stream(owner.getDeclaredMethods()).filter(m -> m.getName().equals(name)).findAny().get();
        method.setAccessible(true);
        Random random = new Random(1);
        for (int n = 0; n < TRIES; n++) {
            int size = 1 + n % 12;
            Object[] inputs = Arrays.stream(method.getParameterTypes()).map(t -> input(t, size, random)).toArray();
            String shown = Arrays.deepToString(inputs).replaceAll("\\s", " ");
            try {
                steps = 0;
                method.invoke(null, inputs);
            } catch (InvocationTargetException e) {
                Throwable cause = e.getCause();
                if (cause instanceof Endless) return "endless on " + shown;
                boolean isMeant = lastThrow == System.identityHashCode(cause);
                if (CRASHES.contains(cause.getClass()) && !isMeant) return "crash " + cause + " on " + shown;
            }
        }
        return "fine";
    }

    static Object input(Class<?> type, int size, Random random) {
        int number = random.nextInt(2 * size + 2) - size / 2;
        if (type.isArray()) {
            Object array = Array.newInstance(type.componentType(), random.nextInt(size));
            for (int i = 0; i < Array.getLength(array); i++) {
                Array.set(array, i, input(type.componentType(), size, random));
            }
            return array;
        }
        return switch (type.getSimpleName()) {
            case "boolean" -> number % 2 == 0;
            case "char" -> "ab01( )A".charAt(random.nextInt(8));
            case "byte" -> (byte) number;
            case "String" -> new String((char[]) input(char[].class, size, random));
            default -> number;
        };
    }
}
