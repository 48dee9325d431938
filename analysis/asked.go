package analysis

import (
	"slices"
	"strings"
)

// MethodName names a method for Settings.Asked. It outlasts all edits but those to the method's name and parameters.
type MethodName string

func (f *File) nameOf(m member) MethodName {
	var params []string
	for _, param := range m.decl.Params {
		params = append(params, f.syntax().OneLine(param.Span))
	}
	return MethodName(m.className + "." + m.decl.Name + "(" + strings.Join(params, ", ") + ")")
}

// MethodNamed is the name of the member with code around an offset, and the offset at which its body starts.
func (f *File) MethodNamed(offset int) (name MethodName, body int, found bool) {
	m, err := f.methodAt(offset)
	if err != nil || !isVerifiable(m.class, m.decl) {
		return "", 0, false
	}
	return f.nameOf(m), m.decl.BodySpan.Start, true
}

// BodyOf is the offset at which the body of a member starts.
func (f *File) BodyOf(name MethodName) (body int, found bool) {
	for _, m := range f.members() {
		if f.nameOf(m) == name {
			return m.decl.BodySpan.Start, true
		}
	}
	return 0, false
}

// asksFor reports whether a member is to be verified though it has no annotations.
func (s Settings) asksFor(f *File, m member) bool {
	return s.All || len(s.Asked) > 0 && m.decl != nil && slices.Contains(s.Asked, f.nameOf(m))
}
