package typecheck

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

func (c *checker) literal(e *ast.Expr, r *Expr) *types.Type {
	switch text := e.Name; {
	case text == "true", text == "false":
		r.Constant = text == "true"
		return booleanType
	case text == "null":
		return types.Primitive(types.Null)
	case strings.HasPrefix(text, `"`):
		if units, ok := unquote(text); ok {
			r.Constant = units
			return c.World.Lang("String")
		}
	case strings.HasPrefix(text, "'"):
		if units, ok := unquote(text); ok && len(units) == 1 {
			r.Constant = big.NewInt(int64(units[0]))
			return types.Primitive(types.Char)
		}
	default:
		value, of := number(strings.ToLower(strings.ReplaceAll(text, "_", "")))
		if value != nil && (c.annotation || of.Kind != types.BigInt) {
			r.Constant = value
			return of
		}
	}
	return c.hiddenBy(c.wrong(e.Span, "`%s` is not a valid literal", e.Name))
}

// number gives nil if the text is none. The magnitude of a type's least value is of that type, though it does not fit.
func number(text string) (Constant, *types.Type) {
	if strings.ContainsAny(text, ".p") || !strings.HasPrefix(text, "0x") && strings.ContainsAny(text, "efd") {
		of, size := types.Primitive(types.Double), 64
		if strings.HasSuffix(text, "f") {
			of, size = types.Primitive(types.Float), 32
		}
		f, err := strconv.ParseFloat(strings.TrimRight(text, "fd"), size)
		if err != nil && !errors.Is(err, strconv.ErrRange) {
			return nil, of
		}
		return f, of
	}
	of := intType
	if digits, isLong := strings.CutSuffix(text, "l"); isLong {
		text, of = digits, types.Primitive(types.Long)
	}
	n, ok := new(big.Int).SetString(text, 0)
	switch bits := int(bitsOf[of.Kind]); {
	case !ok:
		return nil, of
	case len(text) > 1 && text[0] == '0' && n.BitLen() <= bits:
		return wrapped(n, of), of
	case new(big.Int).Sub(n, big.NewInt(1)).BitLen() >= bits:
		return n, bigintType
	}
	return n, of
}

// unquote decodes a character, a string or a text block. Until the end, a rune may be half of a surrogate pair.
func unquote(literal string) (units []uint16, ok bool) {
	quote := literal[:1]
	if strings.HasPrefix(literal, `"""`) {
		quote = `"""`
	}
	if len(literal) < 2*len(quote) || !strings.HasSuffix(literal, quote) {
		return nil, false
	}
	text, ok := withoutUnicodeEscapes([]rune(literal[len(quote) : len(literal)-len(quote)]))
	if ok && len(quote) > 1 {
		text, ok = withoutIndentation(text)
	}
	if !ok {
		return nil, false
	}
	return unescape(text)
}

func withoutUnicodeEscapes(text []rune) (plain []rune, ok bool) {
	for i := 0; i < len(text); i++ {
		switch escapes := text[i] == '\\' && i+1 < len(text); {
		case !escapes:
			plain = append(plain, text[i])
		case text[i+1] != 'u':
			plain = append(plain, text[i], text[i+1])
			i++
		default:
			for i+1 < len(text) && text[i+1] == 'u' {
				i++
			}
			digits := string(text[i+1 : min(i+5, len(text))])
			unit, err := strconv.ParseUint(digits, 16, 16)
			if err != nil || len(digits) != 4 {
				return nil, false
			}
			plain, i = append(plain, rune(unit)), i+4
		}
	}
	return plain, true
}

func isJavaSpace(r rune) bool {
	return 0x1c <= r && r <= 0x1f || unicode.IsSpace(r) && !strings.ContainsRune("\u0085\u00a0\u2007\u202f", r)
}

// withoutIndentation takes a text block's first line, its margin and its trailing blanks away (JLS 3.10.6).
func withoutIndentation(text []rune) (plain []rune, ok bool) {
	lines := [][]rune{nil}
	for i, r := range text {
		switch {
		case r == '\n' && i > 0 && text[i-1] == '\r':
		case r == '\n' || r == '\r':
			lines = append(lines, nil)
		default:
			lines[len(lines)-1] = append(lines[len(lines)-1], r)
		}
	}
	lines, margin := lines[1:], len(text)
	for n, line := range lines {
		blanks := 0
		for blanks < len(line) && isJavaSpace(line[blanks]) {
			blanks++
		}
		if blanks < len(line) || n == len(lines)-1 {
			margin = min(margin, blanks)
		}
	}
	for n, line := range lines {
		for len(line) > 0 && isJavaSpace(line[len(line)-1]) {
			line = line[:len(line)-1]
		}
		if plain = append(plain, line[min(margin, len(line)):]...); n < len(lines)-1 {
			plain = append(plain, '\n')
		}
	}
	return plain, len(lines) > 0
}

func unescape(text []rune) (units []uint16, ok bool) {
	units = []uint16{}
	isOctal := func(i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '7' }
	for i := 0; i < len(text); i++ {
		r := text[i]
		switch {
		case r != '\\':
		case i+1 == len(text):
			return nil, false
		case text[i+1] == '\n':
			i++
			continue
		case isOctal(i + 1):
			r = 0
			for digits := 0; digits < 3 && isOctal(i+1) && r < 0o40; digits++ {
				i, r = i+1, r*8+text[i+1]-'0'
			}
		default:
			i++
			at := strings.IndexRune(`btnfrs"'\`, text[i])
			if at < 0 {
				return nil, false
			}
			r = rune("\b\t\n\f\r \"'\\"[at])
		}
		if utf16.IsSurrogate(r) {
			units = append(units, uint16(r))
		} else {
			units = utf16.AppendRune(units, r)
		}
	}
	return units, true
}
