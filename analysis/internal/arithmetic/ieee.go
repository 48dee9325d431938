package arithmetic

import (
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// Builtin is the value of a call of a library method that is an operation of the logic. It is nil for any other.
func Builtin(m *types.Method, args []*term.Term) *term.Term {
	if IsIdentical(m) {
		return term.Eq(args[0], args[1])
	}
	if m.Class.Name != "java.lang.Math" && m.Class.Name != "java.lang.StrictMath" || !m.Class.IsLibrary() {
		return nil
	}
	switch m.Name {
	case "sqrt", "floor", "ceil", "rint":
		return term.FloatOp(m.Name, term.Double, args[0])
	}
	return nil
}

// IsIdentical recognises the model method by which the library's contracts say that two floats are the same.
func IsIdentical(m *types.Method) bool {
	return m.Name == "identical" && m.Class.IsEmbedded() && m.Has("model")
}
