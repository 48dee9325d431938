import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

class Collections {
    //@ ensures \result == list.size();
    static int count(List<String> list) {
        int n = 0;
        Iterator<String> it = list.iterator();
        while (it.hasNext()) {
            it.next();
            n++;
        }
        return n;
    }

    //@ requires (\forall int k; 0 <= k < list.size(); list.get(k) != null);
    //@ ensures \result == (\forall int k; 0 <= k < list.size(); list.get(k) > 0);
    static boolean allPositive(List<Integer> list) {
        for (Iterator<Integer> it = list.iterator(); it.hasNext(); ) {
            if (it.next() <= 0) return false;
        }
        return true;
    }

    //@ ensures list.size() <= \old(list.size());
    static void dropNulls(List<Integer> list) {
        Iterator<Integer> it = list.iterator();
        while (it.hasNext()) {
            if (it.next() == null) it.remove();
        }
    }

    //@ ensures \result.size() <= a.length;
    //@ ensures (\forall int k; 0 <= k < \result.size(); \result.get(k) != null && \result.get(k) > 0);
    static List<Integer> positives(int[] a) {
        List<Integer> out = new ArrayList<>();
        for (int x : a) {
            if (x > 0) out.add(x);
        }
        return out;
    }

    //@ requires s.length() <= 1000;
    //@ ensures \result.length() == 2 * s.length();
    //@ ensures (\forall int k; 0 <= k < \result.length(); \result.charAt(k) == s.charAt(k / 2));
    static String doubled(String s) {
        StringBuilder out = new StringBuilder();
        for (int i = 0; i < s.length(); i++) {
            out.append(s.charAt(i));
            out.append(s.charAt(i));
        }
        return out.toString();
    }

    //@ ensures \result.length() <= s.length();
    //@ ensures (\forall int k; 0 <= k < \result.length(); \result.charAt(k) != ' ');
    static String withoutSpaces(String s) {
        StringBuilder out = new StringBuilder();
        for (int i = 0; i < s.length(); i++) {
            char c = s.charAt(i);
            if (c != ' ') out.append(c);
        }
        return out.toString();
    }
}
