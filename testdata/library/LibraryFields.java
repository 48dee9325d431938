import java.io.*;

/** The library's code may change its own fields in any call that is not followed. */
class LibraryFields {
    //@ ensures \result == 3;
    static int okBetweenCalls(StreamTokenizer in) {
        in.ttype = 3;
        in.nval = 1;
        return in.ttype;
    }

    //@ ensures true;
    static void reads(StreamTokenizer in) throws IOException { in.nextToken(); }

    //@ ensures \result == 3;
    static int badInCallee(StreamTokenizer in) throws IOException {
        in.ttype = 3;
        reads(in);
        return in.ttype;
    }

    //@ ensures \result == 3;
    static int badInLoop(StreamTokenizer in, int n) throws IOException {
        in.ttype = 3;
        //@ maintaining true;
        for (int i = 0; i < n; i++) in.nextToken();
        return in.ttype;
    }
}
