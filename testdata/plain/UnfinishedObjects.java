// FLAGS --all
import java.util.HashSet;
import java.util.List;

class UnfinishedObjects {
    static class Early {
        private final int[] data;

        Early() { // CAVEAT "Early.okHook"
            okHook();
            data = new int[1];
        }

        void okHook() {}

        int openLength() {
            return data.length; // FAILS null unproved
        }
    }

    static class Eager extends Early {
        void okHook() {
            if (this == null) openLength();
        }
    }

    static class FilledByLibrary extends HashSet<String> {
        private final int[] data = new int[1];

        FilledByLibrary(List<String> all) { // CAVEAT "FilledByLibrary.add"
            super(all);
        }

        public boolean add(String s) {
            return data.length > 0; // FAILS null unproved
        }
    }

    static class Streamed implements java.io.Serializable {
        private transient int[] data = new int[1];

        int okLength() { // CAVEAT "the transient `data`"
            return data.length;
        }
    }

    static class Counted {
        private static int share = 1;

        Counted(int k) {
            share = 0;
            k = 1 / k; // FAILS division refuted
            share = 1;
        }

        static int okPart() { // CAVEAT "no crash in the constructor"
            return 1 / share;
        }
    }

    static class ReadsTooSoon {
        private final int first = okPart();
        private int share = 1;

        int okPart() { // CAVEAT "no crash in the constructor"
            return 1 / share;
        }
    }
}
