package index

import (
	"strings"
	"sync"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/catalog"
	"loopscope/analysis/internal/types"
)

// Unit is a piece of code that is checked as one: a member's body or a field's initialiser, with the classes in it.
// It belongs to no World, and its place among its file's units outlasts edits to bodies.
type Unit struct {
	file   *ast.File
	class  *ast.Class
	method *ast.Method   // or
	field  *ast.Variable // which may be an enum's constant
	text   string
	words  func() *catalog.Summary
}

// UnitsOf lists a file's units, without parsing any body. Contracts alone have none.
func UnitsOf(file *ast.File) (units []*Unit) {
	if !hasCode(file.Path) {
		return nil
	}
	note := func(class *ast.Class, method *ast.Method, field *ast.Variable, text string) {
		words := sync.OnceValue(func() *catalog.Summary { return catalog.Summarize(text) })
		units = append(units, &Unit{file, class, method, field, text, words})
	}
	for _, class := range file.All() {
		for _, m := range class.Methods {
			if m.Parse != nil && !m.Implicit {
				note(class, m, nil, file.Source(m.BodySpan))
			}
		}
		for _, constant := range class.Constants { // with the words that the language leaves out
			note(class, nil, constant, "new "+class.Name+"() {} "+file.Source(constant.Span))
		}
		for _, f := range class.Fields {
			if f.Init != nil {
				note(class, nil, f, file.Source(f.Init.Span))
			}
		}
	}
	return units
}

func hasCode(path string) bool { return !strings.HasSuffix(path, ".jml") }

// classOf resolves a declaration, which must not take the name of the class that is in the file of that name.
func (p *Program) classOf(file *ast.File, decl *ast.Class) *types.Class {
	for _, top := range file.Classes {
		if ast.Within(decl.Span, top.Span) {
			p.Canonical(file.Package, top.Name)
		}
	}
	return p.ClassOf(file, decl)
}

// namedIn lists the classes of a file that are not declared in code.
func (p *Program) namedIn(file *ast.File) (classes []*types.Class) {
	if file == nil || !hasCode(file.Path) {
		return nil
	}
	for _, decl := range file.All() {
		if c := p.classOf(file, decl); c != nil {
			classes = append(classes, c)
		}
	}
	return classes
}

// check checks a unit, and shows a visitor its code, with that which the language supplies for functions and classes.
func (p *Program) check(u *Unit, visit func(*ast.Expr), declare func(*types.Class)) {
	class := p.classOf(u.file, u.class)
	if class == nil {
		return
	}
	var v ast.Visitor
	var enter func(c *types.Class)
	enter = func(c *types.Class) {
		if c == nil {
			return
		}
		declare(c)
		for _, member := range c.Decl.Classes {
			enter(c.Nested(member))
		}
	}
	v.Stmt = func(s *ast.Stmt) bool {
		if s.Class != nil {
			enter(p.Info.Class(s.Class))
		}
		return true
	}
	v.Expr = func(e *ast.Expr) bool {
		meaning := p.Info.Of(e)
		if meaning == nil {
			return true
		}
		visit(e)
		switch {
		case meaning.Function != nil:
			if declare(meaning.Function.Method.Class); e.Kind == ast.MethodRef {
				v.WalkMethod(meaning.Function.Method.Method)
			}
		case e.Class != nil:
			if enter(p.Info.Class(e.Class)); meaning.Call != nil && meaning.Call.Method != nil {
				v.WalkMethod(meaning.Call.Method.Method)
			}
		}
		return true
	}
	if u.method != nil {
		p.Info.Body(class.MethodOf(u.method))
		body, _ := u.method.Body()
		v.WalkStmt(body)
	}
	for _, f := range class.Fields() {
		if f.Decl == u.field {
			p.Info.Field(f)
			v.WalkExpr(f.Decl.Init)
		}
	}
}

// classesIn lists the classes that are declared in a unit, those of functions too.
func (p *Program) classesIn(u *Unit) []*types.Class {
	classes, known := p.declared[u]
	if !known {
		p.check(u, func(*ast.Expr) {}, func(c *types.Class) { classes = append(classes, c) })
		p.declared[u] = classes
		p.consult(u)
	}
	return classes
}

func (p *Program) consult(u *Unit) {
	if u.file == p.Home() && u.method != nil {
		add(&p.consulted, p.classOf(u.file, u.class).MethodOf(u.method))
	}
}

// unitAround is the unit in which a class is declared, or nil if it is not declared in code.
func (p *Program) unitAround(c *types.Class) *Unit {
	if !isInCode(c) {
		return nil
	}
	for _, u := range p.files.Units(c.File.Path) {
		inBody := u.method != nil && ast.Within(c.Decl.Span, u.method.BodySpan)
		if inBody || u.field != nil && ast.Within(c.Decl.Span, u.field.Init.Span) {
			return u
		}
	}
	return nil
}

func isInCode(c *types.Class) bool { return c != nil && (c.Site != nil || isInCode(c.Outer)) }
