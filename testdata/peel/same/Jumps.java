public class Jumps {
    static StringBuilder log = new StringBuilder();

    static boolean note(boolean value) {
        log.append(value ? 'T' : 'F');
        return value;
    }

    static void labels(int n) {
        int loop = 0, iteration1 = 0;
        loop:
        rows: for (int i = 0; note(i < n); i++, log.append('u')) {
            int j = 0;
            iteration1: while (note(j++ < 4)) {
                switch (i + j) {
                    case 1: continue;
                    case 2: break;
                    case 3: continue /* far */ rows;
                    case 5: break iteration1;
                    case 7: break loop;
                    default: loop++;
                }
                log.append(j);
            }
            inner: { if (i == 1) break inner; iteration1++; }
        }
        log.append(loop).append(iteration1);
    }

    static void finallies(int n) {
        do {
            try {
                if (n % 2 == 0) continue;
                if (n == 7) break;
            } finally {
                log.append('f');
                if (n == 4) break;
            }
            log.append(n);
        } while (note(++n < 9));
        for (int i = 0; i < n; i++) {
            try { continue; } finally { break; }
        }
        for (int i = 0; i < n; i++) {
            try { return; } finally { continue; }
        }
    }

    static int braceless(int n) {
        if (n > 2) while (n > 3) n--; else do n += 2; while (n < 5);
        if (n > 0) for (int i = 0; i < n; i++) if (i == 2) break; else log.append(i); else log.append('e');
        for (int i = 0; i < 2; i++) for (int j = 0; j < n; j++) log.append(j);
        while (note(n-- > 3));
        switch (n) {
            case 1: for (int i = 0; i < 3; i++) { if (i == 1) break; log.append(i); }
            default: int i = 5; log.append(i);
        }
        return switch (n) {
            case 2 -> { for (int i = 0; ; i++) if (i > 2) yield i; }
            default -> n;
        };
    }

    public static void main(String[] arguments) {
        for (int n = 0; n < 8; n++) {
            labels(n);
            finallies(n);
            log.append(braceless(n)).append('\n');
        }
        System.out.println(log);
    }
}
