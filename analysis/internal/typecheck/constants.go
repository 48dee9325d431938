package typecheck

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

var bitsOf = map[types.Kind]uint{types.Byte: 8, types.Short: 16, types.Char: 16, types.Int: 32, types.Long: 64}

func canBeConstant(t *types.Type) bool {
	return t.Kind == types.Boolean || t.IsNumeric() && t.Kind != types.Real || t.Is("java.lang.String")
}

// looksConstant reports whether an expression has only the forms of a constant one.
func looksConstant(e *ast.Expr) bool {
	forms := []ast.ExprKind{
		ast.Literal, ast.Name, ast.Field, ast.Paren, ast.Unary, ast.Binary, ast.Conditional, ast.Cast,
	}
	return !ast.AnyExpr(e, func(e *ast.Expr) bool { return !slices.Contains(forms, e.Kind) })
}

// wrapped keeps the low bits of an integer.
func wrapped(n *big.Int, of *types.Type) *big.Int {
	bits := bitsOf[of.Kind]
	if bits == 0 || n.BitLen() < int(bits) && (n.Sign() >= 0 || of.Kind != types.Char) {
		return n
	}
	modulus := new(big.Int).Lsh(big.NewInt(1), bits)
	low := new(big.Int).Mod(n, modulus)
	if of.Kind != types.Char && low.Bit(int(bits)-1) == 1 {
		low.Sub(low, modulus)
	}
	return low
}

func fits(value Constant, of *types.Type) bool {
	n, isInteger := value.(*big.Int)
	return isInteger && wrapped(n, of).Cmp(n) == 0
}

// inRange gives an exact result Java's value. In an annotation, one that does not fit has none.
func (c *checker) inRange(exact Constant, of *types.Type) Constant {
	n, isInteger := exact.(*big.Int)
	switch {
	case !isInteger || fits(n, of):
		return exact
	case c.annotation:
		return nil
	}
	return wrapped(n, of)
}

// widened is converted, but leaves integers as they are.
func widened(value Constant, to *types.Type) Constant {
	if to.IsIntegral() {
		return value
	}
	return converted(value, to)
}

// converted is a constant after a cast (JLS 5.1.2, 5.1.3).
func converted(value Constant, to *types.Type) Constant {
	switch v := value.(type) {
	case *big.Int:
		if to.IsIntegral() {
			return wrapped(v, to)
		}
		if to.Kind == types.Float {
			single, _ := new(big.Float).SetInt(v).Float32()
			return float64(single)
		}
		double, _ := new(big.Float).SetInt(v).Float64()
		return double
	case float64:
		if to.IsIntegral() {
			return truncated(v, to)
		}
		if to.Kind == types.Float {
			return float64(float32(v))
		}
	}
	return value
}

func truncated(f float64, to *types.Type) Constant {
	least, greatest := int64(math.MinInt32), int64(math.MaxInt32)
	if to.Kind >= types.Long {
		least, greatest = math.MinInt64, math.MaxInt64
	}
	var n int64
	switch {
	case to.Kind == types.BigInt:
		return nil
	case f <= float64(least):
		n = least
	case f >= float64(greatest):
		n = greatest
	case !math.IsNaN(f):
		n = int64(f)
	}
	return wrapped(big.NewInt(n), to)
}

// constantAs is the value that a constant variable of a type gets from its initialiser, or nil.
func constantAs(init *Expr, of *types.Type) Constant {
	if init == nil || init.Fault != nil || !canBeConstant(of) || of.IsIntegral() && !fits(init.Constant, of) {
		return nil
	}
	return converted(init.Constant, of)
}

func compiledConstant(value any, of *types.Type) Constant {
	n, isInteger := value.(int64)
	switch {
	case !isInteger:
		return value
	case of.Kind == types.Boolean:
		return n != 0
	}
	return converted(big.NewInt(n), of)
}

func foldUnary(op string, value Constant) Constant {
	switch v := value.(type) {
	case *big.Int:
		if op == "-" {
			return new(big.Int).Neg(v)
		}
		if op == "~" {
			return new(big.Int).Not(v)
		}
	case float64:
		if op == "-" {
			return -v
		}
	}
	return value
}

// fold applies an operator to two constants of a type. An integer result is exact, but for a shift's.
func fold(op string, a, b Constant, of *types.Type) Constant {
	switch x := a.(type) {
	case *big.Int:
		if y, known := b.(*big.Int); known {
			return foldIntegers(op, x, y, of)
		}
	case float64:
		if y, known := b.(float64); known {
			return converted(foldFloats(op, x, y), of)
		}
	case bool:
		if y, known := b.(bool); known {
			return map[string]bool{"&": x && y, "|": x || y, "^": x != y, "!=": x != y, "==": x == y}[op]
		}
	case []uint16:
		if y, known := b.([]uint16); known {
			return slices.Equal(x, y) == (op == "==")
		}
	}
	return nil
}

func ordered(op string, order int) bool {
	return order < 0 && (op[0] == '<' || op == "!=") || order > 0 && (op[0] == '>' || op == "!=") ||
		order == 0 && op != "!=" && strings.HasSuffix(op, "=")
}

var integerOperations = map[string]func(z, x, y *big.Int) *big.Int{
	"+": (*big.Int).Add, "-": (*big.Int).Sub, "*": (*big.Int).Mul, "/": (*big.Int).Quo, "%": (*big.Int).Rem,
	"&": (*big.Int).And, "|": (*big.Int).Or, "^": (*big.Int).Xor,
}

// widestConstant ends the folding of unbounded integers that keep growing.
const widestConstant = 1 << 12

func foldIntegers(op string, x, y *big.Int, of *types.Type) Constant {
	bits := bitsOf[of.Kind]
	switch kind := operatorKinds[op]; {
	case kind >= ordering:
		return ordered(op, x.Cmp(y))
	case (op == "/" || op == "%") && y.Sign() == 0, kind == shift && bits == 0, x.BitLen()+y.BitLen() > widestConstant:
		return nil
	case kind != shift:
		return integerOperations[op](new(big.Int), x, y)
	}
	distance := uint(new(big.Int).And(y, big.NewInt(int64(bits-1))).Uint64())
	if op == "<<" {
		return wrapped(new(big.Int).Lsh(x, distance), of)
	}
	if op == ">>>" {
		x = new(big.Int).Mod(x, new(big.Int).Lsh(big.NewInt(1), bits))
	}
	return wrapped(new(big.Int).Rsh(x, distance), of)
}

// foldFloats works in double, which rounds to the right float for each of these operations.
func foldFloats(op string, x, y float64) Constant {
	switch op {
	case "+":
		return x + y
	case "-":
		return x - y
	case "*":
		return x * y
	case "/":
		return x / y
	case "%":
		return math.Mod(x, y)
	}
	if math.IsNaN(x) || math.IsNaN(y) {
		return op == "!="
	}
	return ordered(op, cmp.Compare(x, y))
}

// longestString is the most that a class file can hold.
const longestString = math.MaxUint16

func concatenated(a, b *Expr) Constant {
	left, knownLeft := textOf(a)
	right, knownRight := textOf(b)
	if !knownLeft || !knownRight || len(left)+len(right) > longestString {
		return nil
	}
	return append(append([]uint16{}, left...), right...)
}

// textOf is the string that a constant converts to (JLS 5.1.11).
func textOf(r *Expr) (units []uint16, known bool) {
	var text string
	switch v := r.Constant.(type) {
	case []uint16:
		return v, true
	case bool:
		text = strconv.FormatBool(v)
	case *big.Int:
		if text = v.String(); r.Type.Kind == types.Char {
			return []uint16{uint16(v.Uint64())}, true
		}
	case float64:
		text = floatText(v, r.Type)
	}
	return utf16.Encode([]rune(text)), text != ""
}

// floatText is "" unless all JDKs agree: they differ in the last digits of long numbers,
// and of very large or small ones.
func floatText(f float64, of *types.Type) string {
	size, mostDigits := 64, 12
	if of.Kind == types.Float {
		size, mostDigits = 32, 5
	}
	text := strconv.FormatFloat(f, 'f', -1, size)
	switch magnitude := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 0):
		return strings.TrimPrefix(text, "+") + "inity"
	case magnitude >= 1e7 || magnitude < 1e-3 && f != 0:
		return ""
	case !strings.Contains(text, "."):
		return text + ".0"
	case len(strings.TrimLeft(strings.Replace(text, ".", "", 1), "-0")) > mostDigits:
		return ""
	}
	return text
}
