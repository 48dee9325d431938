package translate

import (
	"regexp"
	"slices"
	"unicode/utf16"

	"loopscope/analysis/internal/types"
)

// conversion matches each % of a format, with the rest of it if that is of a common kind.
var conversion = regexp.MustCompile(`%([%n]|(-?[1-9]\d?)?s|([-0]?[1-9]\d?)?(d|(\.\d\d?)?f))?`)

// formatSuits reports whether a call of printf or format has a constant format that its arguments' types suit.
func (t *translator) formatSuits(c *invocation) bool {
	isFormatter := slices.Contains([]string{"java.io.PrintStream", "java.lang.String"}, c.method.Class.Name)
	if !isFormatter || c.method.Name != "printf" && c.method.Name != "format" || len(c.expr.Args) == 0 {
		return false
	}
	format, isConstant := t.info.Of(c.expr.Args[0]).Constant.([]uint16)
	if !isConstant || !t.info.Of(c.expr).Call.Spread {
		return false
	}
	args := c.expr.Args[1:]
	for _, text := range conversion.FindAllString(string(utf16.Decode(format)), -1) {
		if text == "%%" || text == "%n" {
			continue
		}
		if len(args) == 0 || !converts(text[len(text)-1], t.info.Of(args[0]).Type) {
			return false
		}
		args = args[1:]
	}
	return true
}

func converts(letter byte, of *types.Type) bool {
	switch primitive := of.Unboxed(); letter {
	case 'd':
		return primitive.IsIntegral() && primitive.Kind != types.Char
	case 'f':
		return isFloating(primitive)
	case 's':
		return !primitive.IsReference() || of.Is("java.lang.String")
	}
	return false
}
