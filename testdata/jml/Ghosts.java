class Ghosts {
    //@ ghost int[] before = {};

    //@ requires a.length > 0;
    //@ ensures before[0] == \old(a[0]) && a[0] == 0;
    void okCopyInField(int[] a) {
        //@ set before = a.clone();
        a[0] = 0;
    }

    //@ requires 0 <= i < 3;
    void okTable(int i) {
        //@ ghost int[] powers = new int[] {1, 3, 9};
        //@ assert powers[i] % 2 == 1;
    }

    //@ ensures \result == 1;
    int okHandlerOutlivesGhostCode(int[] a) {
        try {
            //@ ghost int[] copy = a.clone();
            return a[-1];
        } catch (RuntimeException e) {
            return 1;
        }
    }
}
