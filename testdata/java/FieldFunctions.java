import java.util.function.*;

public class FieldFunctions {
    static final IntUnaryOperator IN_FIELD = n -> {
        int i = 0;
        //@ maintaining i <= 3; // FAILS
        while (i < n) i++;
        return i;
    };

    static class Once {
        //@ requires n > 0;
        Once(int n) {}

        Runnable fromField = () -> {
            //@ assert false; // FAILS
        };
    }
}
