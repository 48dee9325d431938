package runtimecheck;

/** The interpreter cannot tell an expression's value. That is no fault of the program's. */
class Undecided extends RuntimeException {
    Undecided(String why) { super(why, null, false, false); }
}
