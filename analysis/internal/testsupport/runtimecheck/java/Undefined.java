package runtimecheck;

/** An expression has no value, as where it reads through null. */
class Undefined extends RuntimeException {
    final transient Place place;

    Undefined(Place place, String why) {
        super(why, null, false, false);
        this.place = place;
    }
}
