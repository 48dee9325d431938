package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// Body checks a method's parameters and code, with the annotations, functions and classes in it, and lists the faults.
// For a method that is itself declared in code it checks nothing more, and lists those inside it.
func (i *Info) Body(m *types.Method) []*Fault {
	if i.units[m] == nil {
		c := i.header(m.Declaration, m)
		c.annotation = m.Has("model")
		c.mark(m.BodySpan)
		body, _ := m.Body()
		if c.statement(body); body != nil && m.IsConstructor() {
			c.implicitSuper(body)
		}
	}
	return i.units[m].sorted()
}

// header opens a unit in which the parameters of a declaration are in scope.
func (i *Info) header(d types.Declaration, key any) *checker {
	m := d.Owner
	c := i.inside(m.Class, d.Scope.File).open(key)
	c.scope, c.method, c.static = d.Scope, m, m.IsStatic()
	for n, param := range d.Params {
		if c.locals[param] == nil {
			c.declare(param, m.ParamTypes()[n])
		}
		c.names = &binding{local: c.locals[param], outer: c.names}
		if !d.Implicit {
			c.recordType(param.Type, m.ParamTypes()[n])
		}
	}
	if !d.Implicit {
		c.recordType(d.Result, m.ResultType())
		c.typesOf(d.Throws)
	}
	return c
}

func (c *checker) implicitSuper(body *ast.Stmt) {
	class := c.scope.Class
	callsAnother := func(s *ast.Stmt) bool { return s.Kind == ast.Evaluate && isConstructorCall(s.X) }
	if len(class.Supers()) == 0 || class.Decl.Kind == "enum" || slices.ContainsFunc(body.List, callsAnother) {
		return
	}
	at := c.method.NameSpan
	call := &ast.Expr{Kind: ast.Call, Name: "super", Span: at, NameSpan: at}
	c.value(call)
	c.superCalls[c.method] = call
}

// Field checks a field's initialiser, and its in and maps clauses.
func (i *Info) Field(f *types.Field) []*Fault {
	if i.units[f] == nil {
		c := i.inside(f.Class, f.Scope.File).open(f)
		c.static, c.annotation, c.formula = f.IsStatic(), f.IsSpecOnly(), f.IsSpecOnly()
		c.recordType(f.Decl.Type, f.Type())
		if c.mark(f.Decl.Span); f.Decl.Init != nil {
			c.assigned(f.Decl.Init, f.Type())
		}
		for _, part := range f.Class.Parts {
			for _, v := range part.Decl.Fields {
				if v.Name == f.Decl.Name && len(v.Groups) > 0 {
					groups := c.inFormula().fork()
					groups.scope.File, c.unit.text = part.File, part.File
					groups.clauses(v.Groups)
				}
			}
		}
	}
	return i.units[f].sorted()
}

// FieldConstant is the value of a constant variable, or nil.
func (i *Info) FieldConstant(f *types.Field) Constant {
	if !f.Modifiers.Has("final") || !canBeConstant(f.Type()) {
		return nil
	}
	if f.Decl.Value != nil {
		return compiledConstant(f.Decl.Value, f.Type())
	}
	if f.Decl.Init == nil || !looksConstant(f.Decl.Init) {
		return nil
	}
	i.Field(f)
	return constantAs(i.exprs[f.Decl.Init], f.Type()) // one that needs itself has no value yet
}

// Clause checks a clause of a class.
func (i *Info) Clause(clause types.ClassClause) []*Fault {
	if i.units[clause.Clause] == nil {
		c := i.inside(clause.Scope.Class, clause.Scope.File).open(clause.Clause)
		c.static, c.annotation, c.formula = clause.Modifiers.Has("static"), true, true
		c.mark(clause.Span)
		c.clause(clause.Clause)
	}
	return i.units[clause.Clause].sorted()
}

// Around checks the declarations of a file that touch a span, their contracts too.
func (i *Info) Around(file *ast.File, span ast.Span) (faults []*Fault) {
	touches := func(other ast.Span) bool { return other.Start <= span.End && span.Start <= other.End }
	for _, decl := range file.All() {
		if !touches(decl.Span) {
			continue
		}
		if class := i.World.ClassOf(file, decl); class != nil {
			faults = append(faults, i.members(class, types.Part{File: file, Decl: decl}, touches)...)
		}
	}
	return faults
}

// members checks those of one declaration of a class whose spans are wanted, but for its member classes.
func (i *Info) members(class *types.Class, part types.Part, wanted func(ast.Span) bool) (faults []*Fault) {
	c := i.inside(class, part.File)
	c.mark(part.Decl.Span)
	if !class.IsAnonymous() {
		c.typesOf(slices.Concat([]*ast.Type{part.Decl.Extends}, part.Decl.Implements, part.Decl.Permits))
	}
	for _, f := range class.Fields() {
		inGroups := slices.ContainsFunc(f.Groups, func(group *ast.Clause) bool { return wanted(group.Span) })
		if f.Scope.File == part.File && wanted(f.Decl.Span) || inGroups {
			faults = append(faults, i.Field(f)...)
		}
	}
	for _, clause := range part.Decl.Clauses {
		if wanted(clause.Span) {
			faults = append(faults, i.Clause(types.ClassClause{Clause: clause, Scope: c.scope})...)
		}
	}
	for _, decl := range part.Decl.Methods {
		if !wanted(decl.Span) && !wanted(decl.BodySpan) {
			continue
		}
		m := class.MethodOf(decl)
		d := m.Declarations[slices.IndexFunc(m.Declarations, func(d types.Declaration) bool {
			return d.Method == decl
		})]
		if faults = append(faults, i.Contract(d)...); m.Method == decl {
			faults = append(faults, i.Body(m)...)
		}
	}
	return faults
}

// localClass makes the class of a declaration in code, whose members are not yet checked.
func (c *checker) localClass(decl *ast.Class, supers ...*types.Type) (class *types.Class, after *checker) {
	class, after = c.site().Local(decl, supers...), c.fork()
	after.scope = class.Site.Scope
	c.sites[class] = after
	return class, after
}

// wholeClass checks all of a class in code.
func (c *checker) wholeClass(class *types.Class) {
	c.classes[class.Decl] = class
	c.members(class, class.Parts[0], func(ast.Span) bool { return true })
	c.inside(class, class.File).closure.need(class.Superclass())
	for _, member := range class.Decl.Classes {
		c.wholeClass(class.Nested(member))
	}
}
