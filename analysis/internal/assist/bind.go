package assist

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

// binder walks declarations and code, and notes what each name means.
type binder struct {
	*Document
	wanted func(ast.Span) bool // chooses the members to walk
	found  occurrences
	cursor *cursor // nil unless the scope at a place is asked for
	// detached marks an annotation's expression that was parsed on its own, so that its spans mean nothing.
	detached bool
}

func (b *binder) isJML(span ast.Span) bool { return b.detached || b.inAnnotation(span.Start) }

func (d *Document) bind(wanted func(ast.Span) bool) occurrences {
	b := &binder{Document: d, wanted: wanted}
	b.classes(d.file.Classes)
	// Declarators share their type, cases their clauses, and chained comparisons their operands.
	slices.SortStableFunc(b.found, func(x, y occurrence) int { return x.span.Start - y.span.Start })
	return slices.CompactFunc(b.found, func(x, y occurrence) bool { return x.span == y.span })
}

func (b *binder) note(o occurrence) {
	if o.span.Start < o.span.End {
		b.found = append(b.found, o)
	}
}

func (b *binder) noteDeclaration(s *symbol, sc scope) {
	role := Variable
	if s.kind == Method || s.kind == Type {
		role = s.kind
	}
	b.note(occurrence{span: s.span, name: s.name, role: role, symbol: s, declares: true, scope: sc})
}

func (b *binder) classes(decls []*ast.Class) {
	for _, decl := range decls {
		if !b.wanted(decl.Span) {
			continue
		}
		if class := b.world.ClassOf(b.file, decl); class != nil {
			sc := scope{types: resolve.Scope{Class: class, File: b.file}}
			b.note(occurrence{span: decl.NameSpan, name: decl.Name, role: Type, symbol: classSymbol(class), declares: true})
			b.members(decl, sc)
			b.classes(decl.Classes)
		}
	}
}

func (b *binder) members(decl *ast.Class, sc scope) {
	b.cursor.enterClass(decl, sc)
	b.typeNames(sc, decl.Extends)
	b.typeNames(sc, decl.Implements...)
	for _, v := range slices.Concat(decl.Constants, decl.Fields) {
		if b.wanted(v.Span) {
			field, _ := sc.variable(v.Name, true)
			b.note(occurrence{span: v.NameSpan, name: v.Name, role: Variable, symbol: field, declares: true, scope: sc})
			b.typeNames(sc, v.Type)
			b.expression(v.Init, sc)
		}
		for _, group := range v.Groups {
			b.clause(group, sc)
		}
	}
	for _, c := range decl.Clauses {
		if b.wanted(c.Span) {
			b.clause(c, sc)
		}
	}
	for _, m := range decl.Methods {
		if !m.Implicit && b.wanted(m.Span) {
			b.method(m, sc)
		}
	}
}

// localClass stands in for package resolve, which knows only the classes that have a name outside methods.
func (b *binder) localClass(decl *ast.Class, sc scope) {
	if decl == nil {
		return
	}
	sc.inLocalClass, sc.static = true, false
	for _, super := range append(slices.Clip(decl.Implements), decl.Extends) {
		if super != nil {
			sc.innermost = &link{supertype: sc.types.Type(super), outer: sc.innermost}
		}
	}
	for _, v := range slices.Concat(decl.Constants, decl.Fields) {
		sc = sc.with(b.variableSymbol(v, Field, sc))
	}
	for _, m := range decl.Methods {
		sc = sc.with(&symbol{name: m.Name, kind: Method, file: b.file, span: m.NameSpan})
	}
	b.members(decl, sc)
	for _, inner := range decl.Classes {
		b.localClass(inner, sc)
	}
}

func (b *binder) method(m *ast.Method, sc scope) {
	sc.types.TypeParams = slices.Concat(m.TypeParams, sc.types.TypeParams)
	sc.static, sc.result = m.Modifiers.Has("static"), sc.typeOf(m.Result)
	if m.Kind == ast.Ordinary {
		name := occurrence{span: m.NameSpan, name: m.Name, role: Method, declares: true, doubtful: true, scope: sc}
		if resolved := sc.types.Class.MethodOf(m); resolved != nil {
			name.symbol, name.doubtful = methodSymbol(resolved), false
		}
		b.note(name)
	}
	b.typeNames(sc, m.Result)
	b.typeNames(sc, m.Throws...)
	sc = b.declare(m.Params, Parameter, sc)
	b.cursor.enterMethod(m, sc)
	for _, c := range m.Cases {
		inCase := sc
		for _, clause := range c.Clauses {
			inCase = b.clause(clause, inCase)
			b.cursor.passInContract(m, clause, inCase)
		}
	}
	body, _ := m.Body()
	b.statement(body, sc)
}

// clause gives the scope of the clauses after it.
func (b *binder) clause(c *ast.Clause, sc scope) scope {
	b.typeNames(sc, c.Types...)
	inner := b.declare(c.Vars, Variable, sc)
	b.expressions(c.Exprs, inner)
	if c.Keyword == "old" {
		return inner
	}
	return sc
}

func (b *binder) variableSymbol(v *ast.Variable, kind Kind, sc scope) *symbol {
	return &symbol{
		name: v.Name, kind: kind, file: b.file, span: v.NameSpan, typ: sc.typeOf(v.Type), modifiers: v.Modifiers,
		specOnly: b.isJML(v.NameSpan),
	}
}

func (b *binder) declare(variables []*ast.Variable, kind Kind, sc scope) scope {
	for _, v := range variables {
		s := b.variableSymbol(v, kind, sc)
		b.typeNames(sc, v.Type)
		b.noteDeclaration(s, sc)
		sc = sc.with(s)
		if initial := b.expression(v.Init, sc); s.typ == nil {
			s.typ = initial
		}
	}
	return sc
}

func (b *binder) typeNames(sc scope, types ...*ast.Type) {
	for _, t := range types {
		if t == nil || b.detached {
			continue
		}
		b.typeNames(sc, t.Args...)
		if t.Name == "" || !strings.HasPrefix(b.file.Source(t.Span), t.Name) {
			continue
		}
		resolved := sc.types.Type(&ast.Type{Name: t.Name})
		if !resolved.IsReference() {
			continue
		}
		_, name := splitLast(t.Name)
		end := t.Span.Start + len(t.Name)
		o := occurrence{span: ast.Span{Start: end - len(name), End: end}, name: name, role: Type}
		if resolved.Kind == resolve.Object {
			o.symbol = classSymbol(resolved.Class)
		}
		b.note(o)
	}
}

func splitLast(qualified string) (qualifier, name string) {
	dot := strings.LastIndexByte(qualified, '.')
	return qualified[:max(0, dot)], qualified[dot+1:]
}
