package peel

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
)

// declaration is a variable inside the member, with its scope.
type declaration struct {
	*ast.Variable
	scope   ast.Span
	field   bool // of a local class
	pattern bool // its real scope is some part of scope
}

func (s *site) declare(scope ast.Span, variables ...*ast.Variable) {
	for _, v := range variables {
		s.declarations = append(s.declarations, declaration{Variable: v, scope: scope})
	}
}

func (s *site) surveyStatement(st *ast.Stmt) bool {
	switch st.Kind {
	case ast.Block:
		s.noteList(st.List, st.Span.End, !st.Bare)
	case ast.Loop:
		if s.noteList(st.List, st.Span.End, false); st.Form == rules.ForEach {
			s.declare(st.Body.Span, st.Vars...)
		}
	case ast.Switch:
		for _, arm := range st.Arms {
			s.noteList(arm.Body, st.Span.End, !arm.Arrow)
		}
	case ast.Try:
		s.noteList(st.List, st.Body.Span.End, false)
		for _, arm := range st.Arms {
			s.declare(arm.Body[0].Span, arm.Caught)
		}
	}
	s.surveyClass(st.Class)
	return true
}

func (s *site) surveyExpression(e *ast.Expr) bool {
	if e.Kind == ast.Lambda {
		s.declare(e.Span, e.Vars...)
	}
	if e.Kind == ast.InstanceOf && len(e.Vars) > 0 {
		s.declarations = append(s.declarations, declaration{Variable: e.Vars[0], scope: ast.Span{Start: e.Span.End, End: len(s.file.Text)}, pattern: true})
	}
	s.surveyClass(e.Class)
	return true
}

func (s *site) surveyClass(c *ast.Class) {
	if c == nil {
		return
	}
	s.localClasses = append(s.localClasses, c)
	for _, v := range slices.Concat(c.Components, c.Constants, c.Fields) {
		s.declarations = append(s.declarations, declaration{Variable: v, scope: c.Span, field: true})
	}
	for _, m := range c.Methods {
		s.declare(m.Span, m.Params...)
	}
	for _, inner := range c.Classes {
		s.surveyClass(inner)
	}
}

// variable is what a name stands for: a declaration inside the member, or else a field. Both are nil if that is not certain.
func (s *site) variable(name *ast.Expr) (*declaration, *resolve.Field) {
	var found, pattern *declaration
	for i, d := range s.declarations {
		switch {
		case d.Name != name.Name || !ast.Within(name.Span, d.scope) || d.Modifiers.Has("ghost"):
		case d.pattern && pattern != nil && s.file.Source(d.Type.Span) == s.file.Source(pattern.Type.Span) && d.Type.Dims == pattern.Type.Dims:
		case d.pattern && pattern != nil:
			return nil, nil
		case d.pattern:
			pattern = &s.declarations[i]
		case found == nil || d.scope.Start >= found.scope.Start:
			found = &s.declarations[i]
		}
	}
	var field *resolve.Field
	for _, c := range s.supersAround(name.Span) {
		if f := c.Field(name.Name, false); field == nil && f != nil && (found == nil || found.scope.Start < c.from) {
			field, found = f, nil
		}
	}
	switch {
	case found != nil && (!found.field || pattern == nil):
		return found, nil
	case pattern == nil && field == nil:
		return nil, s.outerField(s.scope, name.Name)
	case pattern == nil:
		return nil, field
	case found == nil && field == nil && s.outerField(s.scope, name.Name) == nil:
		return pattern, nil
	}
	return nil, nil
}

// inherited is a supertype of a local class that starts at an offset.
type inherited struct {
	*resolve.Class
	from int
}

// supersAround lists the known supertypes of the local classes around a place, innermost first.
func (s *site) supersAround(at ast.Span) (supers []inherited) {
	for _, c := range slices.Backward(s.localClasses) {
		for _, super := range append([]*ast.Type{c.Extends}, c.Implements...) {
			if super != nil && ast.Within(at, c.Span) && s.scope.FindClass(super.Name) != nil {
				supers = append(supers, inherited{s.scope.FindClass(super.Name), c.Span.Start})
			}
		}
	}
	return supers
}

func (s *site) outerField(scope resolve.Scope, name string) *resolve.Field {
	var classes []*resolve.Class
	for c := scope.Class; c != nil; c = c.Outer {
		classes = append(classes, c)
	}
	imported, _ := s.world.StaticImports(scope.File, name)
	for _, c := range append(classes, imported...) {
		if f := c.Field(name, false); f != nil {
			return f
		}
	}
	return nil
}

// dotted is a chain of names as text, or "" if the expression is anything else.
func dotted(e *ast.Expr) string {
	switch {
	case e.Kind == ast.Name:
		return e.Name
	case e.Kind == ast.Field && dotted(e.X) != "":
		return dotted(e.X) + "." + e.Name
	}
	return ""
}

// isVariable reports whether a chain of names is known to start with a variable, and not with a class or a package.
func (s *site) isVariable(e *ast.Expr) bool {
	for e.Kind == ast.Field {
		e = e.X
	}
	return s.outerField(s.scope, e.Name) != nil ||
		slices.ContainsFunc(s.declarations, func(d declaration) bool { return d.Name == e.Name && ast.Within(e.Span, d.scope) })
}
