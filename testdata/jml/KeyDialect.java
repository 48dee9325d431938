/** Written the way that KeY's users write. */
class KeyDialect {
    int sum, max;
    int[] log;
    int used;
    /*@ invariant 0 <= used && used <= log.length; @*/

    /*@ normal_behaviour
      @   requires (\forall int i; 0 <= i && i < a.length; 0 <= a[i]);
      @   assignable sum, max;
      @   ensures (\forall int i; 0 <= i && i < a.length; a[i] <= max);
      @   ensures (a.length > 0 ==> (\exists int i; 0 <= i && i < a.length; max == a[i]));
      @   ensures sum == (\bsum int i; 0; a.length; a[i]);
      @   ensures sum <= a.length * max;
      @*/
    /*@ code_bigint_math @*/ void okSumAndMax(int[] a) {
        sum = 0;
        max = 0;
        int k = 0;
        /*@ loop_invariant 0 <= k && k <= a.length
          @   && (\forall int i; 0 <= i && i < k; a[i] <= max)
          @   && (k == 0 ==> max == 0)
          @   && (k > 0 ==> (\exists int i; 0 <= i && i < k; max == a[i]))
          @   && sum == (\bsum int i; 0; k; a[i])
          @   && sum <= k * max;
          @ assignable sum, max;
          @ decreases a.length - k;
          @*/
        while (k < a.length) {
            if (max < a[k]) max = a[k];
            sum += a[k];
            k++;
        }
    }

    /*@ public normal_behavior
      @   ensures \result <==> (\exists int i; 0 <= i && i < used; log[i] == v);
      @   accessible used, log, log[*];
      @*/
    public /*@ strictly_pure @*/ boolean okContains(int v) {
        /*@ maintaining 0 <= i && i <= used && (\forall int j; 0 <= j && j < i; log[j] != v);
          @ assignable \strictly_nothing;
          @ decreasing used - i;
          @*/
        for (int i = 0; i < used; i++) if (log[i] == v) return true;
        return false;
    }

    /*@ public normal_behavior
      @   requires used < log.length;
      @   assignable used, log[used];
      @   ensures okContains(v) && \invariant_for(this);
      @*/
    public void okAdd(int v) { if (!okContains(v)) log[used++] = v; }

    /*@ ensures (\forall int k; 0 <= k && k < a.length; a[k] == \old(a[a.length - 1 - k]));
      @ diverges false;
      @*/
    static void okReverse(int[] a) {
        /*@ loop_invariant 0 <= i && i <= a.length / 2
          @   && (\forall int k; 0 <= k && k < i; a[k] == \old(a[a.length - 1 - k]) && a[a.length - 1 - k] == \old(a[k]))
          @   && (\forall int k; i <= k && k < a.length - i; a[k] == \old(a[k]));
          @ modifies a[*];
          @ decreases a.length - i;
          @*/
        for (int i = 0; i < a.length / 2; i++) {
            int t = a[i];
            a[i] = a[a.length - 1 - i];
            a[a.length - 1 - i] = t;
        }
    }

    //@ ensures \result == 1;
    static int okSequences() {
        //@ ghost \seq s = \seq_empty;
        return 1;
    }

    //@ requires n > 0;
    static void okScriptIsOnlyAHint(int n) {
        //@ assert n >= 1 \by { auto; }
    }

    /*@ normal_behavior assignable \nothing; ensures \result >= 0; @*/
    int size() { return used; }

    //@ ensures size() >= 0;
    void okCallsWhatWritesNothing() {}

    KeyDialect() { log = new int[4]; }
}
