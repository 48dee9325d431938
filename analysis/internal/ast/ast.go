// Package ast is the syntax of Java and JML, as plain immutable values. Spans are bytes of the source.
package ast

import (
	"slices"
	"strings"
	"sync"

	"loopscope/rules"
)

// Span is a range of bytes.
type Span = rules.Span

// Within reports whether inner lies in outer.
func Within(inner, outer Span) bool { return outer.Start <= inner.Start && inner.End <= outer.End }

// Touches reports whether an offset is in the span or at its end.
func Touches(span Span, offset int) bool { return span.Start <= offset && offset <= span.End }

// Error is a fault in the source. If Fix has a title, its text belongs in its span.
type Error struct {
	Span    Span
	Message string
	Java    bool // a Java compiler would report it too
	Fix     Fix
	// Contained says that the tree has all that the text may mean, with a clause that cannot be read in its place.
	Contained bool
	Warning   string // its code, if it is only a warning
}

// Apart separates errors from warnings.
func Apart(faults []Error) (errors, warnings []Error) {
	for _, fault := range faults {
		if fault.Warning == "" {
			errors = append(errors, fault)
		} else {
			warnings = append(warnings, fault)
		}
	}
	return errors, warnings
}

// Uncontained lists the errors because of which the tree may lack something.
func Uncontained(errors []Error) []Error {
	return slices.DeleteFunc(slices.Clone(errors), func(e Error) bool { return e.Contained })
}

// Fix is an edit that mends an error.
type Fix struct {
	Title string
	Span  Span
	Text  string
	file  *File // that it edits, if that is another than the problem's
}

// FixIn makes a fix one of another file.
func FixIn(file *File, fix Fix) Fix {
	fix.file = file
	return fix
}

// OtherFile is the file in which the span is, unless that is the problem's own.
func (f Fix) OtherFile() (path, text string, isOther bool) {
	if f.file == nil {
		return "", "", false
	}
	return f.file.Path, f.file.Text, true
}

// Comment is a comment, and for an annotation the part of it that is JML.
type Comment struct{ Span, Body Span }

// File is a compilation unit.
type File struct {
	Path, Text   string
	Package      string
	Imports      []Import
	ModelImports []Import // they count only for what no other import names
	Classes      []*Class
	Annotations  []Comment
	Disabled     []Span // the blanks that keep "// @ requires" from being an annotation
	Errors       []Error
	Warnings     []Error // outside the bodies
}

// Source is the text of a span.
func (f *File) Source(s Span) string { return f.Text[s.Start:s.End] }

// AnnotationsIn lists the annotations that start in a span.
func (f *File) AnnotationsIn(s Span) []Comment {
	at := func(offset int) int {
		i, _ := slices.BinarySearchFunc(f.Annotations, offset, func(c Comment, offset int) int { return c.Span.Start - offset })
		return i
	}
	return f.Annotations[at(s.Start):at(max(s.Start, s.End))]
}

// OneLine is the text of a span inside annotations, without their margins, comments and line breaks.
func (f *File) OneLine(s Span) string {
	text := f.Source(s)
	if !strings.ContainsAny(text, "\r\n") {
		return text
	}
	var parts []string
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = strings.TrimSpace(line)
		for _, margin := range []string{"//@", "/*@"} {
			line = strings.TrimPrefix(line, margin)
		}
		if code, _, commented := strings.Cut(line, "//"); commented && strings.Count(code, `"`)%2 == 0 {
			line = code
		}
		if line = strings.Trim(strings.TrimSuffix(line, "*/"), "@ \t"); line != "" {
			parts = append(parts, line)
		}
	}
	return strings.Join(parts, " ")
}

// Import is an import declaration.
type Import struct {
	Name             string
	Static, OnDemand bool
	Module           bool // Name is a module, and all that it exports is imported
}

// Modifiers are Java's and JML's modifiers.
type Modifiers []string

// Has reports whether any of the words is among the modifiers.
func (m Modifiers) Has(words ...string) bool {
	return slices.ContainsFunc(m, func(own string) bool { return slices.Contains(words, own) })
}

// Class is a class, interface, enum or record.
type Class struct {
	Span, NameSpan Span
	Kind, Name     string
	Modifiers      Modifiers
	TypeParams     []TypeParam
	Extends        *Type
	Implements     []*Type
	Permits        []*Type
	Components     []*Variable // of a record
	Constants      []*Variable // of an enum; Init is the creation
	Fields         []*Variable
	Methods        []*Method // with constructors and initialiser blocks
	Classes        []*Class
	Clauses        []*Clause
	Errors         []Error  // in the header and in class-level annotations
	Imports        []Import // the model imports before the classes of a file

	// Nested stands in for Classes in a class file. It loads a member class, or gives nil.
	Nested func(name string) *Class

	indexed sync.Once
	byName  map[string][]*Method
}

// MemberName is a method's name, "new" for a constructor, and "static" for an initialiser.
func (m *Method) MemberName() string {
	switch m.Kind {
	case Ordinary:
		return m.Name
	case Initializer:
		return "static"
	}
	return "new"
}

// MethodsNamed lists those with a MemberName, once the class is parsed. The list must not be changed.
func (c *Class) MethodsNamed(name string) []*Method {
	c.indexed.Do(func() {
		c.byName = map[string][]*Method{}
		for _, m := range c.Methods {
			c.byName[m.MemberName()] = append(c.byName[m.MemberName()], m)
		}
	})
	return c.byName[name]
}

// JavaError finds an error in the class's header.
func (c *Class) JavaError() (fault Error, found bool) {
	if i := slices.IndexFunc(c.Errors, func(e Error) bool { return e.Java }); i >= 0 {
		return c.Errors[i], true
	}
	return fault, false
}

// TypeParam is a type parameter.
type TypeParam struct {
	Name     string
	NameSpan Span
	Bounds   []*Type
}

// Type is a type as written. A wildcard is "?", with its bound as its argument. An intersection is "&".
type Type struct {
	Span    Span
	Name    string
	Args    []*Type
	Outer   *Type // the A<X> of A<X>.B, whose Name is "A.B"; nil if no qualifier has arguments
	Dims    int
	Super   bool // it is a wildcard with a lower bound
	Diamond bool // its arguments are <>

	// Absolute marks a class that a class file names. Name, such as "Map.Entry", is then its name in Package.
	Absolute bool
	Package  string
}

// WithDims is the type with more array dimensions.
func (t *Type) WithDims(dims int) *Type {
	if dims == 0 || t == nil {
		return t
	}
	deeper := *t
	deeper.Dims += dims
	return &deeper
}

// Variable is a field, parameter, local or bound variable.
type Variable struct {
	Span, NameSpan Span
	Name           string
	Type           *Type // nil for an untyped lambda parameter
	Modifiers      Modifiers
	Init           *Expr
	Groups         []*Clause // its in and maps clauses
	Variadic       bool
	// Value is a constant in a class file: an int64 (0 or 1 for a boolean), a float64, or a string's []uint16.
	Value any
}

// MethodKind tells the members with code apart.
type MethodKind uint8

// The kinds of member with code.
const (
	Ordinary MethodKind = iota
	Constructor
	CompactConstructor
	Initializer
)

// Method is a member with code. Its span starts at its first annotation.
type Method struct {
	Span, NameSpan Span
	Kind           MethodKind
	Name           string
	Modifiers      Modifiers
	TypeParams     []TypeParam
	Result         *Type
	Params         []*Variable
	Throws         []*Type
	Cases          []*Case
	Annotated      bool
	Implicit       bool    // the language supplies it
	Errors         []Error // in the header and the contract
	BodySpan       Span    // empty if there is no body
	Claim          *Clause // the class's clause whose proof it stands for, or nil

	// Parse gives the body. It is called at most once, on demand.
	Parse      func() (*Stmt, []Error)
	once       sync.Once
	body       *Stmt
	bodyErrors []Error
	warnings   []Error
}

// Body is the method's block, or nil, and the errors in it.
func (m *Method) Body() (*Stmt, []Error) {
	m.once.Do(func() {
		if m.Parse != nil {
			m.body, m.bodyErrors = m.Parse()
			m.bodyErrors, m.warnings = Apart(m.bodyErrors)
		}
	})
	return m.body, m.bodyErrors
}

// BodyWarnings lists the slips in the annotations of the method's block.
func (m *Method) BodyWarnings() []Error {
	m.Body()
	return m.warnings
}

// Case is a specification case, with nested cases flattened.
type Case struct {
	Behavior string // "", "behavior", "normal_behavior" or "exceptional_behavior"
	Clauses  []*Clause
}

// Clause is a JML clause. Keyword is the canonical spelling of Word.
type Clause struct {
	Span, WordSpan Span
	Keyword, Word  string
	Label          string // of breaks and continues
	Modifiers      Modifiers
	Exprs          []*Expr
	Vars           []*Variable
	Types          []*Type
	Parts          []*Clause // of a dependency contract: its locations, and its measure
}

// IsFree reports whether the clause is spelt with KeY's `_free`.
func (c *Clause) IsFree() bool { return strings.HasSuffix(c.Word, "_free") }

// IsImplied reports whether a backslash word is not written, but implied by the declaration of its argument.
func (e *Expr) IsImplied() bool {
	return e.Kind == Builtin && len(e.Args) == 1 && e.Args[0].Span == e.Span
}

// All lists the file's classes, nested ones included.
func (f *File) All() (all []*Class) {
	var add func([]*Class)
	add = func(classes []*Class) {
		for _, c := range classes {
			all = append(all, c)
			add(c.Classes)
		}
	}
	add(f.Classes)
	return all
}
