package runtimecheck

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"loopscope/analysis/internal/ast"
)

// hooks adds calls of Hook.java and Activation.java to the files of a program. It knows no types, so a hook gives back
// what it is given, with the same type.
type hooks struct {
	program        Program
	sites          []string        // what each hook is about; it passes the index
	fields         map[string]bool // the names of the program's, with whether one may be a constant
	interfaces     map[string]bool // the program's
	libraryMethods map[string]bool
}

func newHooks(p Program, library []*ast.File) *hooks {
	h := &hooks{program: p, fields: map[string]bool{}, interfaces: map[string]bool{}, libraryMethods: map[string]bool{}}
	for _, file := range library {
		for _, c := range file.All() {
			for _, m := range c.Methods {
				h.libraryMethods[m.Name] = true
			}
		}
	}
	for _, file := range p.Files {
		for _, c := range file.All() {
			h.interfaces[c.Name] = c.Kind == "interface"
			for _, f := range slices.Concat(c.Fields, c.Constants, c.Components) {
				h.fields[f.Name] = h.fields[f.Name] || isFixed(f) || c.Kind == "interface"
			}
		}
	}
	return h
}

func (h *hooks) site(tree string) int {
	h.sites = append(h.sites, tree)
	return len(h.sites) - 1
}

// local is a Java variable, and where it can be named.
type local struct {
	*ast.Variable
	scope ast.Span
}

// hookedFile is a file while it gets its hooks.
type hookedFile struct {
	*hooks
	edits
	file      *ast.File
	locals    []local
	jumpHooks map[*ast.Stmt]string // for the jumps that leave statements with contracts
	err       error
}

func (h *hooks) addTo(file *ast.File) (string, error) {
	f := &hookedFile{hooks: h, file: file, jumpHooks: map[*ast.Stmt]string{}}
	f.refuse(file.Errors)
	for _, c := range file.Classes {
		f.class(c, false)
	}
	if f.err != nil {
		return "", f.err
	}
	return f.apply(file.Text), nil
}

func (f *hookedFile) refuse(faults []ast.Error) {
	for _, fault := range faults {
		f.err = errors.Join(f.err, fmt.Errorf("%s, at %q", fault.Message, f.file.OneLine(fault.Span)))
	}
}

func (f *hookedFile) declare(scope ast.Span, variables ...*ast.Variable) {
	for _, v := range variables {
		if v != nil && !f.isAnnotation(v.NameSpan) {
			f.locals = append(f.locals, local{v, scope})
		}
	}
}

func (f *hookedFile) localAt(name string, offset int) *ast.Variable {
	for _, l := range slices.Backward(f.locals) {
		if l.Name == name && ast.Touches(l.scope, offset) {
			return l.Variable
		}
	}
	return nil
}

// codeBefore is the offset itself, or the start of the annotation that holds it.
func (f *hookedFile) codeBefore(offset int) int {
	for _, c := range f.file.Annotations {
		if c.Span.Start < offset && offset < c.Span.End {
			return c.Span.Start
		}
	}
	return offset
}

func (f *hookedFile) isAnnotation(span ast.Span) bool { return f.codeBefore(span.Start) != span.Start }

// namesClass tells a class from a value before a dot. It goes by Java's conventions, where no variable has the name.
func (f *hookedFile) namesClass(e *ast.Expr) bool {
	if e.Kind != ast.Name && e.Kind != ast.Field {
		return false
	}
	_, isField := f.fields[e.Name]
	return unicode.IsUpper([]rune(e.Name)[0]) && !isField && f.localAt(e.Name, e.Span.Start) == nil
}

func isFixed(v *ast.Variable) bool { return v.Modifiers.Has("final") && v.Init != nil }

// mayBeConstant reports whether an expression is made of literals and variables that are fixed where they are declared.
func (f *hookedFile) mayBeConstant(e *ast.Expr) bool {
	switch e.Kind {
	case ast.Name, ast.Field:
		if v := f.localAt(e.Name, e.Span.Start); v != nil && e.Kind == ast.Name {
			return isFixed(v)
		}
		return f.fields[e.Name] && (e.Kind == ast.Name || f.namesClass(e.X))
	case ast.Literal, ast.Paren, ast.Unary, ast.Binary:
		isVariable := func(part *ast.Expr) bool { return part != nil && !f.mayBeConstant(part) }
		return !isVariable(e.X) && !slices.ContainsFunc(e.Args, isVariable)
	}
	return false
}

// spell writes a type as Java.
func spell(t *ast.Type) string {
	text := t.Name
	switch args := strings.Join(all(t.Args, spell), ", "); {
	case args == "":
	case t.Name != "?":
		text += "<" + args + ">"
	case t.Super:
		text += " super " + args
	default:
		text += " extends " + args
	}
	return text + strings.Repeat("[]", t.Dims)
}
