// FLAGS --all
// Code that is not seen may write. To keep what its class keeps true gives it no contract.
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

    static native void fill(int[] a);

    static int openAfterNativeCode() {
        int[] a = {1};
        fill(a);
        return 1 / a[0]; // FAILS division unproved
    }

    static int openFilledByNativeCode() {
        int[] a = {0};
        fill(a);
        return 1 / a[0]; // FAILS division unproved
    }
}
