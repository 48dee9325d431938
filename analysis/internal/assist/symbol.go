package assist

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/resolve"
)

// Kind is what a word, or a proposal for one, is.
type Kind uint8

// The kinds.
const (
	Keyword Kind = iota
	Modifier
	Type
	Parameter
	Variable
	Field
	Method
	Number
	String
	Operator
	Snippet
)

// Location is a span in some file.
type Location struct {
	Path, Text string // of the file
	Span       ast.Span
	BuiltIn    bool // the file is one of our contracts of the JDK, and not on the disk
}

func locate(file *ast.File, span ast.Span) Location {
	return Location{file.Path, file.Text, span, strings.HasPrefix(file.Path, library.Prefix)}
}

// symbol is something that is declared.
type symbol struct {
	name      string
	kind      Kind
	file      *ast.File
	span      ast.Span      // of its name
	typ       *resolve.Type // of its value or result; nil if that is not known
	modifiers ast.Modifiers
	owner     *resolve.Class // of a member; nil in a local or anonymous class
	method    *resolve.Method

	specOnly  bool // Java code cannot see it
	tentative bool // it is in scope only if the flow of control allows, which is not worked out
}

// is compares by place, since each Document has symbols of its own.
func (s *symbol) is(other *symbol) bool {
	return s != nil && other != nil && s.span == other.span && s.file.Path == other.file.Path
}

func (s *symbol) isLocal() bool { return s.kind == Parameter || s.kind == Variable }

// isConfined reports whether only the symbol's own file can name it.
func (s *symbol) isConfined() bool {
	return s.kind != Type && (s.owner == nil || s.modifiers.Has("private") && !s.modifiers.Has("spec_public", "spec_protected"))
}

func fieldSymbol(f *resolve.Field) *symbol {
	return &symbol{name: f.Decl.Name, kind: Field, file: f.Scope.File, span: f.Decl.NameSpan, typ: f.Type(), modifiers: f.Modifiers, owner: f.Class}
}

func methodSymbol(m *resolve.Method) *symbol {
	s := &symbol{name: m.Name, kind: Method, file: m.Scope.File, span: m.NameSpan, typ: m.ResultType(), owner: m.Class, method: m}
	for _, d := range m.Declarations {
		s.modifiers = append(s.modifiers, d.Modifiers...)
	}
	components := m.Class.Decl.Components
	if i := slices.IndexFunc(components, func(v *ast.Variable) bool { return v.Name == m.Name }); m.Implicit && i >= 0 {
		s.span = components[i].NameSpan
	}
	return s
}

func classSymbol(c *resolve.Class) *symbol {
	return &symbol{name: c.Decl.Name, kind: Type, file: c.File, span: c.Decl.NameSpan, typ: c.Raw(), modifiers: c.Decl.Modifiers}
}

// occurrence is a name in the source.
type occurrence struct {
	span      ast.Span
	name      string
	role      Kind    // Variable, Method or Type: each has names of its own
	symbol    *symbol // nil if none was found
	declares  bool
	qualified bool
	doubtful  bool // it may mean something else than what was found
	scope     scope
}

// occurrences are in source order.
type occurrences []occurrence

func (all occurrences) at(start int) (occurrence, bool) {
	if i, found := slices.BinarySearchFunc(all, start, func(o occurrence, start int) int { return o.span.Start - start }); found {
		return all[i], true
	}
	return occurrence{}, false
}
