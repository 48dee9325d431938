import java.util.*;

class Sketches {
    void calls(List<String> list, Map<String, Integer> map) {
        for (var each : list) each.length(); // IS «each» "String"
        int n = map.get(list.get(0)); // IS «map.get(list.get(0))» "Integer to int, by Map.get(Object)"
        list.spliterator(); // MISSING "the method `spliterator`, whose declaration or contract is not found"
        Runnable task = () -> list.size(); // MISSING "a lambda expression for Runnable" IS «list» "List<String>"
        Object o = new Error(1, 2, 3); // IS «new Error(1, 2, 3)» "Error to Object"
    }
}
