package runtimecheck;

import java.math.BigInteger;
import java.util.List;

/** The static types of expressions, for where a value does not tell enough. One that is not known is null. */
record Typing(Evaluator in) {
    Class<?> of(Node e) {
        return switch (e.head) {
            case "integer" -> int.class;
            case "long" -> long.class;
            case "character" -> char.class;
            case "string" -> String.class;
            case "cast" -> in.scope().type(e.word(1));
            case "this" -> e.children.isEmpty() ? in.scope().real : in.scope().type(e.word(0));
            case "super" -> in.scope().real.getSuperclass();
            case "\\old" -> of(e.at(0));
            case "\\result" -> in.find(e.head).type;
            case "name" -> in.find(e.word(0)) != null ? in.find(e.word(0)).type : ofField(e);
            case "field" -> ofField(e);
            case "index" -> of(e.at(0)) == null ? null : of(e.at(0)).componentType();
            case "call" -> new Calls(in).resultType(e);
            case "?" -> of(e.at(1)) == of(e.at(2)) ? of(e.at(1)) : null;
            case "unary-", "unary+", "unary~", "<<", ">>", ">>>" -> widest(List.of(e.at(0)));
            case "+", "-", "*", "/", "%", "&", "|", "^" -> widest(e.children);
            default -> null;
        };
    }

    private Class<?> ofField(Node e) {
        Names.Location location = new Names(in).field(e);
        return location == null ? null : location.field() == null ? int.class : location.field().type();
    }

    /** The type of an operation on integers. */
    private Class<?> widest(List<Node> operands) {
        Class<?> widest = int.class;
        for (Node operand : operands) {
            Class<?> type = of(operand);
            if (type == null || !Types.isIntegral(type = Types.unboxed(type))) return null;
            if (type == BigInteger.class || type == long.class && widest == int.class) widest = type;
        }
        return widest;
    }

    Class<?> promoted(Node e) {
        Class<?> type = widest(List.of(e));
        if (type == null) throw new Undecided("the type of " + e + " is not known");
        return type;
    }
}
