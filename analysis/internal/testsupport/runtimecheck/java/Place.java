package runtimecheck;

/** A part of a file. */
record Place(String path, Span span) {
    record Span(int start, int end) {}
}
