package runtimecheck;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;

/** A tree of syntax, as tree.go writes it. Its span is in bytes of its file. */
final class Node {
    final String head;
    final int start, end;
    final List<Node> children = new ArrayList<>();
    private final boolean isWord;
    private final Map<String, List<Node>> grandchildren = new HashMap<>(0);
    /** The value of a literal, once it is known. */
    Object constant;

    static Node read(String path) throws IOException {
        StringTokenizer tokens = new StringTokenizer(Files.readString(Path.of(path)));
        return new Node(tokens.nextToken(), tokens);
    }

    private Node(String first, StringTokenizer rest) {
        isWord = !first.equals("(");
        head = (isWord ? URLDecoder.decode(first.substring(1), StandardCharsets.UTF_8) : rest.nextToken()).intern();
        start = isWord ? 0 : Integer.parseInt(rest.nextToken());
        end = isWord ? 0 : Integer.parseInt(rest.nextToken());
        for (String next; !isWord && !(next = rest.nextToken()).equals(")"); ) children.add(new Node(next, rest));
    }

    Node at(int i) { return children.get(i); }

    String word(int i) { return at(i).head; }

    boolean is(String wanted) { return !isWord && head.equals(wanted); }

    List<Node> all(String wanted) {
        List<Node> found = new ArrayList<>();
        for (Node child : children) if (child.is(wanted)) found.add(child);
        return found;
    }

    boolean has(String wanted) { return !all(wanted).isEmpty(); }

    /** The children of all the children with a head. */
    List<Node> under(String wanted) {
        return grandchildren.computeIfAbsent(wanted,
            unseen -> all(wanted).stream().flatMap(child -> child.children.stream()).toList());
    }

    List<Node> clauses(String keyword) {
        List<Node> found = new ArrayList<>();
        for (Node clause : under("clauses")) if (clause.is(keyword)) found.add(clause);
        return found;
    }

    List<Node> expressions() { return under("expressions"); }

    Node expression() { return expressions().get(0); }

    boolean hasModifier(String... words) {
        for (Node modifier : under("modifiers")) for (String word : words) if (modifier.head.equals(word)) return true;
        return false;
    }

    boolean mentions(String name) {
        return is("name") ? word(0).equals(name) : children.stream().anyMatch(child -> child.mentions(name));
    }

    boolean calls(String name) {
        return is("call") && word(1).equals(name) || children.stream().anyMatch(child -> child.calls(name));
    }

    @Override public String toString() {
        if (children.isEmpty()) return head;
        StringJoiner text = new StringJoiner(" ", "(", ")").add(head);
        children.forEach(child -> text.add(child.toString()));
        return text.toString();
    }
}
