// FLAGS --all
// To keep what its class keeps true gives a method no contract.
class WritingCallbacks {
    private static int count;

    static class Resetting {
        public String toString() {
            count = 0;
            return "";
        }
    }

    static int openAfterText(Resetting r) {
        count = 1;
        String text = "" + r;
        return 1 / count; // FAILS division unproved
    }
}
