import java.util.*;

/** A tree of a contract. A bare word is a leaf. */
record Node(String head, List<Node> children) {
    static List<Node> parse(String text) {
        return children(Arrays.asList(text.trim().split("\\s+")).iterator());
    }

    private static List<Node> children(Iterator<String> words) {
        List<Node> nodes = new ArrayList<>();
        for (String word; words.hasNext() && !(word = words.next()).equals(")"); ) {
            nodes.add(word.equals("(") ? new Node(words.next(), children(words)) : new Node(word, List.of()));
        }
        return nodes;
    }

    Node at(int i) { return children.get(i); }

    String word(int i) { return at(i).head; }

    List<Node> all(String wanted) {
        List<Node> found = new ArrayList<>();
        for (Node child : children) if (child.head.equals(wanted)) found.add(child);
        return found;
    }

    boolean has(String wanted) { return !all(wanted).isEmpty(); }

    /** The children of all the children with a head. */
    List<Node> under(String wanted) {
        List<Node> found = new ArrayList<>();
        for (Node child : all(wanted)) found.addAll(child.children);
        return found;
    }

    @Override public String toString() {
        StringJoiner text = new StringJoiner(" ", children.isEmpty() ? "" : "(", children.isEmpty() ? "" : ")").add(head);
        children.forEach(child -> text.add(child.toString()));
        return text.toString();
    }
}
