public class GhostArrays {
    //@ requires a.length == 2; assignable \nothing; ensures a[0] == \old(a[0]);
    static void okSet(int[] a) {
        //@ ghost int[] seen = new int[2];
        //@ set seen[0] = 5;
        //@ assert seen[0] == 5 && seen[1] == 0;
    }

    static void badInLoop() {
        //@ ghost int[] seen = new int[2];
        for (int i = 0; i < 2; i++) {
            //@ set seen[i] = 5;
        }
        //@ assert seen[0] == 0;
    }

    static void badIndex() {
        //@ ghost int[] seen = new int[2];
        //@ set seen[2] = 5;
    }

    //@ requires a.length == 2;
    static void refusedJavasArray(int[] a) {
        //@ ghost int[] same = a;
        //@ set same[0] = 5;
    }
}
