package assist

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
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

// symbol is a local, a field, a method or a class, as an editor shows it.
type symbol struct {
	name      string
	kind      Kind
	file      *ast.File   // that declares it in source or in a contract; nil if only a class file does
	span      ast.Span    // of its name there
	typ       *types.Type // of its value or result, with the type arguments of the place that names it
	modifiers ast.Modifiers
	owner     *types.Class // of a member
	specOnly  bool         // Java code cannot see it

	method *types.Method
	params []*types.Type // like typ
}

// is compares by place, since each Document has symbols of its own.
func (s *symbol) is(other *symbol) bool {
	switch {
	case s == nil || other == nil || s.name != other.name:
		return false
	case s.file != nil && other.file != nil:
		return s.span == other.span && s.file.Path == other.file.Path
	}
	return s.file == other.file && s.binaryName() == other.binaryName()
}

// binaryName tells apart what class files declare.
func (s *symbol) binaryName() string {
	switch {
	case s.kind == Type:
		return s.typ.Class.Name
	case s.method != nil:
		return s.owner.Name + "#" + s.method.Signature()
	}
	return s.owner.Name + "#" + s.name
}

func (s *symbol) isLocal() bool { return s.kind == Parameter || s.kind == Variable }

// isConfined reports whether only the symbol's own file can name it.
func (s *symbol) isConfined() bool {
	isPrivate := s.modifiers.Has("private") && !s.modifiers.Has("spec_public", "spec_protected")
	return s.isLocal() || s.kind != Type && isPrivate
}

func (d *Document) localSymbol(l *typecheck.Local) *symbol {
	v := l.Decl
	s := &symbol{name: v.Name, kind: Variable, file: d.file, span: v.NameSpan, typ: l.Type, modifiers: v.Modifiers}
	takes := func(m types.Declaration) bool { return slices.Contains(m.Params, v) }
	if l.Owner != nil && slices.ContainsFunc(l.Owner.Declarations, takes) {
		s.kind = Parameter
	}
	s.specOnly = d.inAnnotation(v.NameSpan.Start)
	return s
}

// variableOf is the local or the field that a name means, or is likely to; or nil.
func (d *Document) variableOf(name *typecheck.Expr) *symbol {
	local, field := name.Local, name.Field
	if name.Guess != nil {
		local, field = name.Guess.Local, name.Guess.Field
	}
	switch {
	case local != nil:
		return d.localSymbol(local)
	case field != nil:
		return fieldSymbol(field)
	}
	return nil
}

func fieldSymbol(f *types.Field) *symbol {
	s := &symbol{name: f.Decl.Name, kind: Field, typ: f.Type(), modifiers: f.Modifiers, owner: f.Class}
	if s.specOnly = f.IsSpecOnly(); !f.Class.IsCompiled() {
		s.file, s.span = f.Scope.File, f.Decl.NameSpan
		return s
	}
	for _, part := range f.Class.Parts[1:] {
		if i := slices.IndexFunc(part.Decl.Fields, func(v *ast.Variable) bool { return v.Name == s.name }); i >= 0 {
			s.file, s.span = part.File, part.Decl.Fields[i].NameSpan
			break
		}
	}
	return s
}

func methodSymbol(m *types.Method) *symbol {
	s := &symbol{name: m.Name, kind: Method, typ: m.ResultType(), owner: m.Class, method: m, params: m.ParamTypes()}
	for _, d := range m.Declarations {
		s.modifiers = append(s.modifiers, d.Modifiers...)
	}
	s.specOnly = m.Has("model")
	if d := written(m); !m.IsBare() {
		s.file, s.span = d.Scope.File, d.NameSpan
	}
	components := m.Class.Decl.Components
	if i := slices.IndexFunc(components, func(v *ast.Variable) bool { return v.Name == m.Name }); m.Implicit && i >= 0 {
		s.span = components[i].NameSpan
	}
	return s
}

// written is the first declaration of a method that has a text, or else that of its class file.
func written(m *types.Method) types.Declaration {
	if m.Class.IsCompiled() && m.Scope.File == m.Class.File && len(m.Declarations) > 1 {
		return m.Declarations[1]
	}
	return m.Declaration
}

func classSymbol(c *types.Class) *symbol {
	s := &symbol{name: c.Decl.Name, kind: Type, typ: c.Raw(), modifiers: c.Decl.Modifiers}
	parts := c.Parts
	if c.IsCompiled() {
		parts = parts[1:]
	}
	if len(parts) > 0 {
		s.file, s.span = parts[0].File, parts[0].Decl.NameSpan
	}
	return s
}
