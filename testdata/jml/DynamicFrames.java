import java.util.ArrayList;

// Frames that are computed.
public class DynamicFrames {
    static int count;

    static final class Buffer {
        int size;
        int[] items = new int[2];
        //@ ghost \locset footprint;

        //@ ensures footprint == \set_union(this.*, items[*]) && \fresh(footprint) && items.length == 2;
        //@ pure
        Buffer() {
            //@ set footprint = \set_union(this.*, items[*]);
        }

        //@ requires footprint == \set_union(this.*, items[*]);
        //@ assignable footprint;
        //@ ensures footprint == \set_union(this.*, items[*]) && \new_elems_fresh(footprint) && size == 0;
        void okRenew() {
            items = new int[2];
            size = 0;
            //@ set footprint = \set_union(this.*, items[*]);
        }

        //@ requires footprint == \set_union(this.*, items[*]);
        //@ assignable footprint;
        //@ ensures \new_elems_fresh(footprint); // FAILS
        void openAdopt(int[] other) {
            items = other;
            //@ set footprint = \set_union(this.*, items[*]);
        }

        // The field stands for its value, and not for itself.
        //@ requires footprint == \singleton(size);
        //@ assignable footprint;
        void badOwnLocation() {
            //@ set footprint = \empty; // FAILS frame
        }

        //@ assignable \singleton(footprint);
        void okOwnLocation() {
            //@ set footprint = \empty;
        }
    }

    static final class Cell {
        int value, spare;
        //@ model \locset footprint;
        //@ represents footprint = value;

        //@ assignable footprint;
        void okSet(int v) { value = v; }

        //@ assignable footprint;
        void badSet(int v) { spare = v; } // FAILS frame

        // The callee's frame counts, though its code writes less.
        //@ assignable \set_minus(this.*, value);
        void openCall() { okKeep(); } // FAILS frame

        //@ assignable footprint;
        void okKeep() {}

        //@ ensures \not_assigned(footprint);
        void refusedNotAssigned() { value = 1; }

        //@ assignable value;
        //@ ensures spare == \old(spare);
        void okCall() { okSet(1); }
    }

    //@ requires a.footprint == \set_union(a.*, a.items[*]) && b.footprint == \set_union(b.*, b.items[*]);
    //@ requires \disjoint(a.footprint, b.footprint) && b.items.length > 0;
    //@ assignable a.footprint;
    //@ ensures \disjoint(a.footprint, b.footprint) && count == \old(count);
    //@ ensures b.size == \old(b.size) && b.items[0] == \old(b.items[0]);
    static void okApart(Buffer a, Buffer b) { a.okRenew(); a.okRenew(); }

    //@ requires a.footprint == \set_union(a.*, a.items[*]);
    //@ ensures b.size == \old(b.size); // FAILS
    static void openAlias(Buffer a, Buffer b) { a.okRenew(); }

    //@ requires a.footprint == \set_union(a.*, a.items[*]);
    //@ assignable a.size, a.items;
    static void openNarrower(Buffer a) { a.okRenew(); } // FAILS frame

    //@ assignable a.footprint;
    static void okAnything(Buffer a) {}

    //@ ensures \only_assigned(a.footprint);
    static void refusedOnlyAssigned(Buffer a) { okAnything(a); }

    //@ assignable \nothing;
    //@ ensures \disjoint(\result.footprint, a.footprint) && a.size == \old(a.size);
    static Buffer okNew(Buffer a) {
        Buffer b = new Buffer();
        b.okRenew();
        return b;
    }

    //@ requires a.footprint == \set_union(a.*, a.items[*]) && a != b;
    //@ assignable a.footprint;
    //@ ensures b.size == \old(b.size);
    static void okLoop(Buffer a, Buffer b, int n) {
        //@ maintaining a.footprint == \set_union(a.*, a.items[*]) && \new_elems_fresh(a.footprint);
        //@ assignable a.footprint;
        for (int i = 0; i < n; i++) a.okRenew();
    }

    //@ requires a.footprint == \set_union(a.*, a.items[*]) && a != b;
    //@ assignable a.footprint;
    //@ ensures b.size == \old(b.size);
    static void okLoopInOuterFrame(Buffer a, Buffer b, int n) {
        //@ maintaining a.footprint == \set_union(a.*, a.items[*]) && \new_elems_fresh(a.footprint);
        for (int i = 0; i < n; i++) a.okRenew();
    }

    //@ requires a.length > 2;
    static void badLoopFrame(int[] a) {
        //@ maintaining 0 <= i;
        //@ assignable \set_minus(a[*], a[2]);
        for (int i = 0; i < 3; i++) a[i] = 0; // FAILS frame
    }

    //@ requires a.length > 2;
    //@ ensures a[2] == \old(a[2]);
    //@ ensures a[1] == \old(a[1]); // FAILS
    static void badLoopForgets(int[] a) {
        //@ maintaining 0 <= i;
        //@ assignable \set_minus(a[*], a[2]);
        for (int i = 0; i < 2; i++) a[i] = 7;
    }

    //@ assignable \intersect(\everything, \storeref(count, list.*));
    static void okChange(ArrayList<String> list) { count = 1; }

    //@ ensures count == \old(count); // FAILS
    static void badStatic(ArrayList<String> list) { okChange(list); }

    //@ ensures list.size() == \old(list.size()); // FAILS
    static void openCollection(ArrayList<String> list) { okChange(list); }
}
