class Plain {
    // It has no annotations, and fails on an empty array.

    static int largest(int[] a) {
        int best = a[0];
        for (int i = 1; i < a.length; i++) if (a[i] > best) best = a[i];
        return best;
    }
}
