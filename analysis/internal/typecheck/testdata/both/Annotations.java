import java.util.*;

class Annotations {
    private int size;
    final int limit = 10;
    static int made;
    Annotations[] parts;
    //@ ghost int steps;
    //@ ghost \table<boolean> seen;
    //@ ghost \seq history;
    //@ model int length;
    int cached; //@ in length; // IS «length» "int, field of Annotations, in Annotations"
    int lost; //@ in nowhere; // WRONG "there is no data group `nowhere`"
    int[] cells; //@ maps cells[*] \into length; // IS «cells[*]» "int"
    //@ represents length = size + 1L; // IS «size + 1L» "long to int"
    //@ represents size = 1; // WRONG "`size` is not a model field"
    //@ invariant sise > 0; // WRONG "there is no variable `sise` here; did you mean `size`?" IS «sise > 0» "boolean, faulty"
    //@ static invariant size > 0; // WRONG "`size` needs an instance"
    //@ invariant seen[this] && seen[1] && !seen[size]; // IS «1» "int = 1 to \bigint"
    //@ invariant history == null; // WRONG "`==` cannot be applied to a \seq and a null"
    //@ invariant \dl_own(2, size) > 0; // UNMODELLED "`\dl_own`" IS «size» "int, field of Annotations, in Annotations"
    //@ invariant 2147483647 + 1 < 99999999999; // IS «2147483647 + 1» "int to \bigint" IS «99999999999» "\bigint = 99999999999"
    //@ invariant 0 <= size < 5L; // IS «size» "int, field of Annotations, in Annotations" IS «0 <= size < 5L» "boolean"
    //@ invariant size = 1; // WRONG "an annotation must not change anything"
    //@ invariant size + 1; // WRONG "`size + 1` is a int, but a boolean is needed"
    //@ invariant size && true; // WRONG "`size` is a int, but a boolean is needed"
    //@ invariant parts * 2 > 0; // WRONG "`*` cannot be applied to a Annotations[] and a int"
    //@ invariant size[0] > size.x; // WRONG "`size` is not an array" WRONG "a int has no field `x`"
    //@ invariant this.none(); // WRONG "there is no method `none` that takes these arguments"

    //@ invariant (\num_of int k; 0 <= k < 3; k > 1) > 0; // IS «\num_of int k; 0 <= k < 3; k > 1» "long"
    //@ invariant (\sum byte k; k > 0; k) > 0; // IS «\sum byte k; k > 0; k» "int"
    //@ invariant (\bsum int k; 0; size; 1L) > 0; // IS «\bsum int k; 0; size; 1L» "long"
    //@ invariant (\max int k; k > 0; 0.5) > 0; // UNMODELLED "`\max` of a double"
    //@ invariant (\forall Object o; o instanceof String s; s.length() > 0); // IS «s» "String"
    //@ invariant (\let var n = 1L; n) > 0; // IS «n» "long"
    //@ invariant \typeof(parts[0]) <: \elemtype(\typeof(parts)); // IS «\typeof(parts)» "\TYPE"
    //@ invariant \fresh(size); // WRONG "`\fresh` needs a reference, but `size` is a int"

    //@ pure
    static int narrow(int n) { return n; }
    //@ pure
    static long narrow(long n) { return n; }
    //@ model static \bigint twice(\bigint n) { return n + narrow(n); } // IS «narrow(n)» "long to \bigint, by Annotations.narrow(long)"

    //@ invariant Math.abs(twice(1)) > 0; // IS «Math.abs(twice(1))» "long, by Math.abs(long)"

    /*@ requires \result > 0; // WRONG "`\result` can stand only in the postcondition"
      @ requires before > 0; // WRONG "there is no variable `before` here"
      @ old long before = size;
      @ {|
      @   requires before > 0; // IS «before» "long"
      @ also
      @   requires o instanceof Integer n ==> n > 0; // IS «n» "Integer to int"
      @ |}
      @ ensures \result == \old(size) + wrong; // WRONG "there is no variable `wrong` here"
      @ signals (RuntimeException e) e == \exception; // IS «\exception» "RuntimeException"
      @ assignable parts[*].size, parts[0 .. size].*, Annotations.*, \nothing; // IS «parts[*].size» "int, field of Annotations"
      @ assignable size + 1, cells[*].x; // WRONG "is not a location" WRONG "the elements of `cells` are not objects"
      @ measured_by size; // IS «size» "int to \bigint, field of Annotations, in Annotations"
      @*/
    int contract(Object o) { return size; }

    void body(List<Integer> list) {
        //@ ghost int g = 0;
        //@ set g += 1L; // IS «g» "int to long"
        //@ set size = 1; // WRONG "`set` may assign only a ghost variable"
        //@ assert \count == 0; // WRONG "`\count` can stand only in a loop"
        int young = 0;
        //@ assert \old(young) == 0; // WRONG "`young` is declared after the state"
        here: young++;
        //@ assert \old(young, here) == 0 && \old(young, there) == 0; // WRONG "there is no label `there` before this"
        //@ maintaining \count == i && \old(i, LoopInit) == 0 && list.size == list.elements[0]; // IS «list.elements[0]» "Integer to int"
        for (int i = 0; i < 3; i++) {} // SEES «{}» "list g young i"
        //@ maintaining 0 <= ( // SEES «0 <=» "list g young j" UNMODELLED "a clause with a syntax error"
        for (int j = 0; j < 3; j++) {}
        limit = 1; // WRONG "`limit` is final"
        young = g + steps; // MISSING "`g`, whose declaration is not found" MISSING "`steps`"
    }
}
