import java.util.Random;

// Random inherits these methods from RandomGenerator.
class RandomRanges {
    int size;

    //@ normal_behavior assignable \nothing; ensures -10 <= \result < 10;
    static int okInRange() { return new Random().nextInt(-10, 10); }

    //@ ensures \result > -10;
    static int badAboveOrigin() { return new Random().nextInt(-10, 10); }

    //@ normal_behavior ensures true;
    static int badEmptyRange(int n) { return new Random().nextInt(n, n); }

    // The library keeps this function, so a call that shares the library's state may run it.
    void keep(java.util.List<Runnable> tasks) { tasks.add(() -> size++); }

    //@ assignable \nothing;
    long okWithoutContract() { return new Random().nextLong(1, 5); }
}
