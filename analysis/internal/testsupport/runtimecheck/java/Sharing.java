package runtimecheck;

import java.lang.reflect.Field;
import java.util.*;

/** Finds the invariants that are broken through a field whose object others hold too. */
class Sharing {
    private record Slot(Object owner, Field field) {}

    private final Monitor monitor;
    /** Their objects have just been written, or are about to be by the library. */
    private final List<Slot> suspects = new ArrayList<>();

    Sharing(Monitor monitor) { this.monitor = monitor; }

    /** A write is the owner's own if the code runs on it, and it has the object in just one field. */
    void wrote(Object written, Activation writer) {
        Heap now = monitor.snapshot();
        monitor.stack.forEach(a -> a.addTo(now));
        List<Slot> slots = new ArrayList<>();
        now.objects.forEach((o, state) -> state.forEach((key, value) -> {
            if (value == written && key instanceof Field f) slots.add(new Slot(o, f));
        }));
        List<Slot> own = slots.stream().filter(slot -> slot.owner == writer.self()).toList();
        slots.stream().filter(slot -> own.size() != 1 || slot != own.get(0)).forEach(suspects::add);
    }

    void reportHarm() {
        for (Slot slot : suspects) {
            Variable field = monitor.specs.field(slot.field.getDeclaringClass(), slot.field.getName());
            if (field == null || field.declarations().isEmpty()) continue;
            List<Fault> faults = Invariants.faults(slot.owner, Statics.classOf(slot.owner), monitor.heap());
            monitor.report(faults.stream().map(f -> f.as("shared")).toList(), field.place(), null, null);
        }
        suspects.clear();
    }
}
