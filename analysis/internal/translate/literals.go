package translate

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf16"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules/term"
)

func (t *translator) literal(e *ast.Expr) value {
	text := e.Name
	switch {
	case text == "true", text == "false":
		return value{term.Truth(text == "true"), booleanType}
	case text == "null":
		return value{term.Null, resolve.Primitive(resolve.Null)}
	case strings.HasPrefix(text, `"""`):
		t.unsupported(e.Span, "a text block")
	case len(text) >= 2 && (text[0] == '"' || text[0] == '\''):
		units, ok := unescape(text[1 : len(text)-1])
		if ok && text[0] == '"' {
			return t.stringLiteral(units)
		}
		if ok && len(units) == 1 {
			return value{term.Spelled(int64(units[0]), text), resolve.Primitive(resolve.Char)}
		}
	default:
		if v, ok := number(strings.ToLower(strings.ReplaceAll(text, "_", ""))); ok {
			return v
		}
	}
	t.wrong(e.Span, "`%s` is not a valid literal", text)
	return value{}
}

func number(text string) (v value, ok bool) {
	hex := strings.HasPrefix(text, "0x")
	if strings.ContainsAny(text, ".p") || !hex && strings.ContainsAny(text, "efd") {
		of, size := resolve.Primitive(resolve.Double), 64
		if strings.HasSuffix(text, "f") {
			of, size = resolve.Primitive(resolve.Float), 32
		}
		f, err := strconv.ParseFloat(strings.TrimRight(text, "fd"), size)
		return value{term.Floating(sortOf(of).Base, f), of}, err == nil || errors.Is(err, strconv.ErrRange)
	}
	of := intType
	if digits, isLong := strings.CutSuffix(text, "l"); isLong {
		text, of = digits, resolve.Primitive(resolve.Long)
	}
	n, ok := new(big.Int).SetString(text, 0)
	switch bits := int(JavaRange(of).Bits); {
	case !ok:
		return v, false
	case len(text) > 1 && text[0] == '0' && n.BitLen() <= bits:
		return value{term.Wrap(term.Big(n), JavaRange(of)), of}, true
	case new(big.Int).Sub(n, big.NewInt(1)).BitLen() >= bits: // the magnitude of the least value is allowed
		of = bigintType
	}
	return value{term.Big(n), of}, true
}

func unescape(text string) (units []uint16, ok bool) {
	for text != "" {
		plain, rest, escaped := strings.Cut(text, `\`)
		if units = append(units, utf16.Encode([]rune(plain))...); !escaped {
			break
		}
		if rest == "" {
			return nil, false
		}
		digits, base := 0, 8
		for digits < len(rest) && '0' <= rest[digits] && rest[digits] <= '7' && (digits < 2 || digits == 2 && rest[0] <= '3') {
			digits++
		}
		if rest[0] == 'u' && len(rest) > 4 {
			rest, digits, base = rest[1:], 4, 16
		}
		if digits > 0 {
			unit, err := strconv.ParseUint(rest[:digits], base, 16)
			if units, text = append(units, uint16(unit)), rest[digits:]; err != nil {
				return nil, false
			}
			continue
		}
		i := strings.IndexByte(`btnfrs"'\`, rest[0])
		if i < 0 {
			return nil, false
		}
		units, text = append(units, uint16("\b\t\n\f\r \"'\\"[i])), rest[1:]
	}
	return units, true
}
