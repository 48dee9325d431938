// A call is expanded once for a whole contract, and a large invariant is stated as one fact.
// UNWATCHED: the evaluator does not check a callee's precondition inside an annotation
public class RepeatedUses {
  static class Wide {
    int a, b, c, d, e, f, g, h;
    //@ invariant 0 <= a;
    //@ invariant a <= b;
    //@ invariant b <= c;
    //@ invariant c <= d;
    //@ invariant d <= e;
    //@ invariant e <= f;
    //@ invariant f <= g;
    //@ invariant g <= h;
    //@ invariant a < 10;
    //@ invariant b < 20;
    //@ invariant c < 30;
    //@ invariant d < 40;
    //@ invariant e < 50;
    //@ invariant f < 60;
    //@ invariant g < 70;
    //@ invariant h < 80;

    //@ ensures \result == h - a;
    /*@ pure @*/ int width() { return h - a; }
  }

  //@ requires n > 0;
  //@ ensures \result == n - 1;
  static /*@ pure @*/ int before(int n) { return n - 1; }

  //@ ensures n > 0 ==> before(n) >= 0;
  //@ ensures n > 1 ==> before(n) > 0;
  static void okGuardedTwice(int n) {}

  //@ ensures n > 0 ==> before(n) >= 0;
  //@ ensures n >= 0 ==> before(n) == before(n); // FAILS well-defined
  static void guardedOnce(int n) {}

  //@ requires n > 0 && n < 100;
  //@ ensures before(n) < n;
  //@ ensures before(n + 1) < n;
  static void badOtherOperand(int n) {}

  //@ ensures w.width() >= 0 && w.width() < 80;
  static void okWidth(Wide w) {}

  //@ ensures w.width() >= 0;
  //@ ensures w.width() < 79;
  static void openWidth(Wide w) {}

  //@ requires \nonnullelements(all);
  //@ ensures (\forall int i; 0 <= i && i < all.length; all[i].width() < 80);
  static void okEachWidth(Wide[] all) {}

  //@ requires \nonnullelements(all);
  //@ ensures (\forall int i; 0 <= i && i < all.length; all[i].width() == 0);
  static void openEachWidth(Wide[] all) {}
}
