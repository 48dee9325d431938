package replay;

import java.io.*;
import java.lang.reflect.*;
import java.util.StringJoiner;

/** Runs one counterexample at a time, and keeps the first verdict on it. */
public class Watch {
    private static String verdict;
    private static boolean called;

    public static void run(String mainClass, String sourceFile) throws ReflectiveOperationException {
        verdict = "";
        called = false;
        String thrown = "";
        StringJoiner lines = new StringJoiner(" ");
        Method main = Class.forName(mainClass).getMethod("main", String[].class);
        main.setAccessible(true);
        PrintStream report = System.out;
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        try {
            main.invoke(null, (Object) new String[0]);
        } catch (InvocationTargetException e) {
            thrown = e.getCause().getClass().getName();
            for (StackTraceElement frame : e.getCause().getStackTrace()) {
                if (sourceFile.equals(frame.getFileName())) lines.add("" + frame.getLineNumber());
            }
        }
        System.setOut(report);
        report.println((called ? verdict : "the method was not called") + "\t" + thrown + "\t" + lines);
    }

    public static boolean isFirstCall() {
        boolean first = !called;
        called = true;
        return first;
    }

    public static boolean isCalledFrom(int line) { return new Throwable().getStackTrace()[2].getLineNumber() == line; }

    /** The verdict is kept apart from the error, which the code under watch could swallow. */
    public static Error stop(String why) {
        if (verdict.isEmpty()) verdict = why;
        return new Error(why);
    }

    /** Stops a run that violates the obligation, as it may never end. */
    public static boolean check(boolean holds) {
        if (!holds) throw stop("violated");
        return true;
    }

    public static <T> T nonNull(T value) {
        check(value != null);
        return value;
    }

    /** Lets the run go on, for the test's own assertion to be tried. */
    public static void note(boolean holds) {
        if (!holds) stop("violated");
    }
}
