// FLAGS --dialect=key
// UNWATCHED: the JVM's evaluator does not know KeY's meanings
// A lemma about a model method that has both a body and a precondition.
public class ModelBody {
    /*@ model_behavior
      @ requires n >= 0;
      @ static model boolean even(int n) { return n % 2 == 0; }
      @*/

    /*@ model_behavior
      @ requires a >= 0 && b >= 0 && even(a) && even(b);
      @ ensures \result;
      @ static model boolean okSum(int a, int b) { return even(a + b); }
      @*/

    /*@ model_behavior
      @ requires a >= 0 && b >= 0 && even(a);
      @ ensures \result;
      @ static model boolean badSum(int a, int b) { return even(a + b); }
      @*/

    //@ requires a >= 0 && b >= 0 && even(a) && even(b);
    //@ ensures even(\result);
    static int okAdd(int a, int b) { return a + b; }
}
