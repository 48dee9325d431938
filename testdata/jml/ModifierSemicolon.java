// A stray `;` or `,` after a modifier.
public class ModifierSemicolon {
    //@ spec_public; // WARNS stray-separator
    private int width;

    //@ ensures \result == width;
    //@ pure; // WARNS stray-separator
    int okWidth() { return width; }

    //@ ensures okWidth() == w;
    void okResize(int w) { width = w; }

    //@ ensures okWidth() == w;
    void badResize(int w) { width = 0; }

    /*@ pure, helper @*/ int okComma() { return 1; } // WARNS stray-separator

    //@ ensures \result == o;
    static /*@ nullable @*/ Object okSame(/*@ nullable; @*/ Object o) { return o; } // WARNS stray-separator
}
