package java

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// addImplicitMembers adds what the language supplies: a record's fields and accessors, a default
// constructor, and a static initialiser if there may be anything to verify in it.
func addImplicitMembers(file *ast.File, class *ast.Class) {
	for _, component := range class.Components {
		field := *component
		field.Variadic = false
		field.Modifiers = slices.Concat(field.Modifiers, ast.Modifiers{"private", "final"})
		class.Fields = append(class.Fields, &field)
		if !slices.ContainsFunc(class.Methods, func(m *ast.Method) bool { return m.Name == field.Name && len(m.Params) == 0 }) {
			read := &ast.Expr{Kind: ast.Name, Name: field.Name, Span: field.NameSpan}
			accessor := implicit(class, ast.Ordinary, field.Name, &ast.Stmt{Kind: ast.Return, X: read, Span: field.NameSpan})
			accessor.Result = field.Type
			accessor.Modifiers = slices.Concat(component.Modifiers, ast.Modifiers{"public", "pure", "helper"})
			class.Methods = append(class.Methods, accessor)
		}
	}
	if strings.HasSuffix(file.Path, ".jml") {
		return
	}
	addConstructor(class)
	instance, static := annotatedInitializers(file, class)
	var first *ast.Method
	for _, m := range class.Methods {
		if m.Kind == ast.Initializer && m.Modifiers.Has("static") && first == nil {
			first = m
		}
		m.Annotated = m.Annotated || instance && (m.Kind == ast.Constructor || m.Kind == ast.CompactConstructor)
	}
	hasState := len(class.Constants) > 0 || slices.ContainsFunc(class.Fields, func(f *ast.Variable) bool { return f.Modifiers.Has("static") })
	hasState = hasState || class.Kind == "interface" && len(class.Fields) > 0
	if (static || hasState) && first == nil { // a .jml file may yet specify the state
		first = implicit(class, ast.Initializer, "initializer")
		first.Modifiers = ast.Modifiers{"static"}
		class.Methods = append(class.Methods, first)
	}
	if static {
		first.Annotated = true
	}
}

func implicit(class *ast.Class, kind ast.MethodKind, name string, body ...*ast.Stmt) *ast.Method {
	block := &ast.Stmt{Kind: ast.Block, List: body}
	return &ast.Method{
		Span: class.NameSpan, NameSpan: class.NameSpan, Kind: kind, Name: name, Implicit: true,
		Parse: func() (*ast.Stmt, []ast.Error) { return block, nil },
	}
}

// sameType compares erased types by their spelling, of which one may be more qualified than the other.
func sameType(a, b *ast.Variable) bool {
	x, y := "."+a.Type.Name, "."+b.Type.Name
	return a.Type.Dims == b.Type.Dims && (strings.HasSuffix(x, y) || strings.HasSuffix(y, x))
}

func addConstructor(class *ast.Class) {
	declared := class.Kind == "interface" || class.Name == ""
	for _, m := range class.Methods {
		if m.Kind == ast.CompactConstructor {
			m.Params, declared = class.Components, true
		}
		declared = declared || m.Kind == ast.Constructor && (class.Kind != "record" || slices.EqualFunc(m.Params, class.Components, sameType))
	}
	if !declared {
		constructor := implicit(class, ast.Constructor, class.Name)
		if class.Kind == "record" {
			constructor.Kind, constructor.Params = ast.CompactConstructor, class.Components
		}
		class.Methods = append(class.Methods, constructor)
	}
}

// annotatedInitializers reports whether creating an object, or initialising the class, has annotations to meet.
func annotatedInitializers(file *ast.File, class *ast.Class) (instance, static bool) {
	note := func(modifiers ast.Modifiers, annotated bool) {
		isStatic := modifiers.Has("static") || class.Kind == "interface" && !modifiers.Has("instance")
		instance, static = instance || annotated && !isStatic, static || annotated && isStatic
	}
	for _, m := range class.Methods {
		note(m.Modifiers, m.Kind == ast.Initializer && m.Annotated)
		static = static || len(class.Constants) > 0 && m.Kind == ast.Constructor && m.Annotated // the constants call it
	}
	holdsCode := func(e *ast.Expr) bool {
		return (e.Body != nil || e.Class != nil) && len(file.AnnotationsIn(e.Span)) > 0
	}
	for _, field := range class.Fields {
		note(field.Modifiers, ast.AnyExpr(field.Init, holdsCode))
	}
	for _, constant := range class.Constants {
		static = static || ast.AnyExpr(constant.Init, holdsCode)
	}
	for _, invariant := range ast.ClausesOf(class.Clauses, "invariant") {
		static = static || invariant.Modifiers.Has("static")
	}
	return instance, static
}
