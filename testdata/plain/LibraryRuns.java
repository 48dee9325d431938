// FLAGS --all
import java.util.*;

// A run takes the state that the library's contracts define.
class LibraryRuns {
    static int badLetterCount(String s) {
        int[] counts = new int[26];
        for (char c : s.toCharArray()) {
            counts[c - 'a']++; // FAILS index refuted
        }
        return counts[0];
    }

    static int badPopTwice(int x) {
        Stack<Integer> stack = new Stack<>();
        stack.push(x);
        int top = stack.pop();
        return top == x ? stack.pop() : 0; // FAILS precondition refuted
    }

    static int badCopy(int[] a) {
        int[] longer = Arrays.copyOf(a, 3);
        return 1 / longer[2]; // FAILS division refuted
    }

    static int badFilled() {
        int[] a = new int[3];
        Arrays.fill(a, -1);
        return a[a[1]]; // FAILS index refuted
    }

    static int badQueue(int x) {
        Deque<Integer> queue = new ArrayDeque<>();
        queue.add(x);
        queue.add(0);
        queue.poll();
        return 1 / queue.poll(); // FAILS division refuted
    }

    static int badMissingKey(int x) {
        Map<Integer, Integer> map = new HashMap<>();
        map.put(1, 2);
        return map.get(x); // FAILS null refuted
    }

    static int badSeenTwice(int x, int y) {
        Set<Integer> seen = new HashSet<>();
        seen.add(x);
        return 1 / (seen.add(y) ? 1 : 0); // FAILS division refuted
    }

    static int badBuilt(char c) {
        String s = new StringBuilder("ab").append(c).toString().substring(1) + "z";
        return s.charAt(2) == 'z' ? s.charAt(3) : 0; // FAILS precondition refuted
    }

    static int badSum(int x) {
        List<Integer> list = new ArrayList<>();
        list.add(x);
        list.add(1);
        int sum = 0;
        for (int each : list) {
            sum += each;
        }
        return 1 / sum; // FAILS division refuted
    }

    static int badLowerCase(String s) {
        return s.isEmpty() ? 0 : 1 / (s.toLowerCase().charAt(0) - 'a'); // FAILS division refuted
    }

    static int badAfterFormat(int x) {
        String.format("%3d%% of %s: %.2f%n", x, "it", 0.5);
        return 1 / x; // FAILS division refuted
    }

    // No run gets past the format.
    static int openAfterWrongFormat(int x) {
        String.format("%f", x);
        return 1 / x; // FAILS division unproved
    }

    // The JDK gives the string itself.
    static int openWholeSubstring(String s) {
        return 1 / (s.substring(0) == s ? 1 : 0); // FAILS division unproved
    }
}
