package runtimecheck;

import java.io.*;
import java.lang.reflect.*;
import java.util.*;

/** The main class behind watch.go: it runs each driver of each program, and prints a line for each. */
class Programs {
    record Run(Collection<Monitor.Event> events, Collection<Place> entered, String thrown, List<Integer> lines,
            boolean stopped, String error) {
        static Run failed(String why) { return new Run(List.of(), List.of(), "", List.of(), false, why); }
    }

    public static void main(String[] arguments) throws Exception {
        Node input = Node.read(arguments[0]);
        Specs library = new Specs(null, ClassLoader.getPlatformClassLoader(), input.under("library"));
        PrintStream out = System.out;
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        for (Node program : input.all("program")) {
            List<Node> drivers = program.all("driver"), sources = program.all("source");
            drivers.forEach(driver -> sources.add(driver.at(1)));
            try {
                var classes = Javac.compile(sources);
                for (Node driver : drivers) {
                    out.println(Json.of(run(program, driver, library, new Javac.Loader(classes))));
                }
            } catch (Javac.Complaint e) {
                drivers.forEach(driver -> out.println(Json.of(Run.failed(e.getMessage()))));
            }
        }
        System.exit(0);
    }

    private static Run run(Node program, Node driver, Specs library, ClassLoader loader)
            throws ReflectiveOperationException {
        loader.setDefaultAssertionStatus(driver.has("assertions"));
        Monitor monitor = Hook.monitor = new Monitor(program, library, loader);
        Method main = loader.loadClass(driver.word(0)).getMethod("main", String[].class);
        main.setAccessible(true);
        Throwable thrown = null;
        try {
            main.invoke(null, (Object) new String[0]);
        } catch (InvocationTargetException | ExceptionInInitializerError | Monitor.Stop e) {
            thrown = e.getCause();
        }
        if (monitor.failure != null) {
            return Run.failed(monitor.failure + " at " + List.of(monitor.failure.getStackTrace()));
        }
        if (thrown == null || monitor.isStopped) {
            return new Run(monitor.events, monitor.entered, "", List.of(), monitor.isStopped, "");
        }
        return new Run(monitor.events, monitor.entered, thrown.getClass().getName(), monitor.lines(thrown), false, "");
    }
}
