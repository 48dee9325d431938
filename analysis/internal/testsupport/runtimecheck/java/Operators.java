package runtimecheck;

import java.math.BigInteger;
import java.util.Objects;
import java.util.regex.Pattern;

/** Literals, and the operators on values. */
class Operators {
    private static final Pattern UNICODE_ESCAPE = Pattern.compile("(\\\\\\\\)|\\\\u+(\\p{XDigit}{4})");

    static Object literal(Node e) {
        return switch (e.head) {
            case "true", "false" -> Boolean.valueOf(e.head);
            case "character" -> Values.integer(unescaped(e.word(0)).charAt(0));
            case "string" -> unescaped(e.word(0)).intern();
            case "real" -> Values.unboxed(
                e.word(0).matches(".*[fF]") ? (Object) Float.valueOf(e.word(0)) : (Object) Double.valueOf(e.word(0)));
            default -> new BigInteger(e.word(0));
        };
    }

    private static String unescaped(String text) {
        return UNICODE_ESCAPE.matcher(text).replaceAll(escape -> escape.group(1) != null ? "$1"
            : "\\" + (char) Integer.parseInt(escape.group(2), 16)).translateEscapes();
    }

    static Object unary(String head, Object operand) {
        if (head.equals("unary+")) return Objects.requireNonNull(operand);
        if (operand instanceof Values.Real r) return new Values.Real(-r.value(), r.isFloat());
        return head.equals("unary-") ? ((BigInteger) operand).negate() : ((BigInteger) operand).not();
    }

    static Object binary(String operator, Object left, Object right) {
        if (operator.equals("!=")) return !(Boolean) binary("==", left, right);
        if (left instanceof Locations a && right instanceof Locations b) return a.apply(operator, b);
        if (operator.equals("==") && !Values.isNumber(left) && !Values.isNumber(right)) return left == right;
        left = Values.unboxed(Objects.requireNonNull(left));
        right = Values.unboxed(Objects.requireNonNull(right));
        if (left instanceof Boolean a && right instanceof Boolean b) {
            return operator.equals("&") ? a & b : operator.equals("|") ? a | b : a ^ b;
        }
        if (left instanceof BigInteger a && right instanceof BigInteger b) return integral(operator, a, b);
        Class<?> type =
            Values.typeOf(left) == double.class || Values.typeOf(right) == double.class ? double.class : float.class;
        Object result =
            real(operator, Values.real(Values.converted(left, type)), Values.real(Values.converted(right, type)));
        return result instanceof Boolean ? result : Values.converted(result, type);
    }

    private static Object integral(String operator, BigInteger a, BigInteger b) {
        return switch (operator) {
            case "+" -> a.add(b);
            case "-" -> a.subtract(b);
            case "*" -> a.multiply(b);
            case "/" -> a.divide(b);
            case "%" -> a.remainder(b);
            case "&" -> a.and(b);
            case "|" -> a.or(b);
            case "^" -> a.xor(b);
            default -> real(operator, a.compareTo(b), 0);
        };
    }

    private static Object real(String operator, double a, double b) {
        return switch (operator) {
            case "+" -> new Values.Real(a + b);
            case "-" -> new Values.Real(a - b);
            case "*" -> new Values.Real(a * b);
            case "/" -> new Values.Real(a / b);
            case "%" -> new Values.Real(a % b);
            case "<" -> a < b;
            case "<=" -> a <= b;
            case ">" -> a > b;
            case ">=" -> a >= b;
            default -> a == b;
        };
    }

    /** Shifts are Java's, at the width of their left operand. */
    static BigInteger shift(String operator, BigInteger a, BigInteger distance, boolean isLong) {
        if (a.bitLength() >= (isLong ? Long.SIZE : Integer.SIZE)) throw new Undecided("a shift of " + a);
        int n = distance.intValue();
        return Values.integer(switch (operator) {
            case "<<" -> isLong ? a.longValue() << n : a.intValue() << n;
            case ">>" -> isLong ? a.longValue() >> n : a.intValue() >> n;
            default -> isLong ? a.longValue() >>> n : a.intValue() >>> n;
        });
    }
}
