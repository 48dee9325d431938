// FLAGS --all
// A method that takes no input is proved by its one run.
class OnlyRun {
    public static int counter;

    private static int okFollow(int[] next, int steps) {
        int at = 0;
        for (; steps > 0 && 0 <= at && at < next.length; steps--) {
            at = next[at];
        }
        return at;
    }

    static int okExample() {
        System.out.println("at " + okFollow(new int[] {1, 2, 0}, 100));
        return 1 / okFollow(new int[] {1, 2, 0}, 100);
    }

    static int badExample() {
        return 1 / okFollow(new int[] {1, 2, 0}, 99); // FAILS division refuted
    }

    static int okCollatz() {
        int steps = 0;
        int[] seen = new int[200];
        for (int n = 7; n != 1; n = n % 2 == 0 ? n / 2 : 3 * n + 1) { // LOOP ends
            seen[n] = steps++;
        }
        return steps;
    }

    static void okAsserting() {
        int[] next = {1, 2, 0};
        assert okFollow(next, 100) == next[0]++;
    }

    static int openWithoutAssertions() {
        int n = 0;
        assert ++n > 0;
        return 1 / n; // FAILS division
    }

    static int badWithState() {
        return 1 / (okFollow(new int[] {1, 0}, 3) + counter); // FAILS division refuted
    }

    static int openWithOneStream() {
        return 1 / (System.out == System.err ? 0 : 1); // FAILS division
    }
}
