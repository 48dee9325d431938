// FLAGS --dialect=key
public class KeYSpellings {
    static class Cell { }

    static class Other extends Cell { }

    //@ ensures \typeof(\result) == Cell;
    static Cell okClassName() { return new Cell(); }

    //@ ensures Cell == \typeof(\result);
    static Cell badClassName() { return new Other(); }

    //@ ensures \seq_concat(\seq_empty, \singleton(c))[0] == c;
    static void okSingleton(Cell c) { }

    //@ ensures \seq_concat(\seq_empty, \singleton(c)).length == 0;
    static void badSingleton(Cell c) { }

    //@ ensures (\num_of int i; n <= i < n; i > 0) == 0;
    static void okEmptyRange(int n) { }

    //@ ensures (\sum int i; n <= i < n; i) == 1;
    static void badEmptyRange(int n) { }
}
