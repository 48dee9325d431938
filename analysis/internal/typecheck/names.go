package typecheck

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/types"
)

// meaning is what a simple name is as a variable.
type meaning struct {
	local       *Local
	field       *types.Field
	class       *types.Class // the one around the code that has the field
	hasInstance bool
}

func (m meaning) found() bool { return m.local != nil || m.field != nil }

func (c *checker) variable(name string) meaning {
	if m, sure := c.likelyVariable(name); sure {
		return m
	}
	return meaning{}
}

// likelyVariable is not sure if a class on the way may inherit the name from an unknown supertype.
func (c *checker) likelyVariable(name string) (_ meaning, sure bool) {
	sure = true
	for level, hasInstance := range c.levels() {
		for b := level.names; b != nil; b = b.outer {
			if l := b.local; l != nil && l.Decl.Name == name && (c.annotation || !l.Decl.Modifiers.Has("ghost")) {
				return meaning{local: l}, sure
			}
		}
		class := level.scope.Class
		if f := class.Field(name, c.annotation); f != nil {
			return meaning{field: f, class: class, hasInstance: hasInstance}, sure
		}
		sure = sure && !class.MayInherit(name, true)
	}
	imported, _ := c.World.StaticImports(c.scope.File, name)
	for _, class := range imported {
		if f := class.Field(name, c.annotation); f != nil && f.IsStatic() &&
			f.Class.Exports(f.Modifiers, c.scope.File) {
			return meaning{field: f, class: class}, sure
		}
	}
	return meaning{}, sure
}

// place checks a name, a field access or an element, and gives its type before capture.
func (c *checker) place(e *ast.Expr, r *Expr) *types.Type {
	switch e.Kind {
	case ast.Index:
		return c.element(e)
	case ast.Field:
		return c.selected(e, r, c.qualifier(e.X))
	}
	m := c.variable(e.Name)
	switch r.Local, r.Field = m.local, m.field; {
	case m.local != nil:
		c.closure.mention(m.local)
		r.Constant = m.local.Constant
		return m.local.Type
	case m.field == nil:
		likely, _ := c.likelyVariable(e.Name)
		r.Guess = &Guess{Local: likely.local, Field: likely.field}
		return c.hiddenBy(c.unknownName(e))
	case m.field.IsStatic():
		r.Constant = c.FieldConstant(m.field)
		return m.field.Type()
	case !m.hasInstance:
		return c.hiddenBy(c.noInstance(e.Span))
	}
	r.Instance, r.Constant = m.class, c.FieldConstant(m.field)
	return m.class.This().Member(m.field.Class, m.field.Type())
}

func (c *checker) noInstance(at ast.Span) *Fault {
	return c.wrong(at, "`%s` needs an instance, and there is none here", c.text(at))
}

func (c *checker) unknownName(e *ast.Expr) *Fault {
	var known []string
	var around []*types.Type
	_, complete := c.World.StaticImports(c.scope.File, e.Name)
	for level := range c.levels() {
		for b := level.names; b != nil; b = b.outer {
			if b.local != nil {
				known = append(known, b.local.Decl.Name)
			}
		}
		class := level.scope.Class
		complete, around = complete && !class.IsPartial() && !level.mayDeclareMore(), append(around, class.Raw())
		for _, f := range class.Fields() {
			known = append(known, f.Decl.Name)
		}
	}
	mayBeClass := isCapitalized(e.Name) && jml.Nearest(e.Name, known) == ""
	if c.annotation && complete && !mayBeClass {
		return c.report(Wrong, jml.Misspelt(e.NameSpan, "there is no variable `"+e.Name+"` here", e.Name, known))
	}
	why := because(around...)
	if mayBeClass {
		why = howToAdd
	}
	return c.missing(e.NameSpan, "`%s`, whose declaration is not found%s", e.Name, why)
}

func isCapitalized(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

// mayDeclareMore reports whether something that is not understood may have declared a name.
func (c *checker) mayDeclareMore() bool {
	isUnread := func(clause *ast.Clause) bool {
		return clause.Keyword == jml.Unmodelled || clause.Keyword == jml.Garbled
	}
	return c.unit != nil && c.unit.incomplete || slices.ContainsFunc(c.scope.Class.Decl.Clauses, isUnread)
}

// qualifier checks what stands before a dot: a class's name, or a value.
func (c *checker) qualifier(e *ast.Expr) *Expr {
	if c.exprs[e] == nil {
		c.classOrPackage(e)
	}
	return c.value(e)
}

// classOrPackage records a name and its qualifiers if it is a class's. If it may be a package's, it gives that.
func (c *checker) classOrPackage(e *ast.Expr) (class *types.Class, pkg string) {
	switch e.Kind {
	case ast.Name:
		if c.variable(e.Name).found() {
			return nil, ""
		}
		class, pkg = c.scope.FindClass(e.Name), e.Name
	case ast.Field:
		if c.exprs[e.X] != nil {
			return nil, ""
		}
		owner, outer := c.classOrPackage(e.X)
		if owner != nil && owner.Field(e.Name, c.annotation) == nil {
			class = owner.MemberClass(e.Name)
		} else if outer != "" {
			class, pkg = c.World.Canonical(outer, e.Name), outer+"."+e.Name
			if class == nil && isCapitalized(e.Name) && !isCapitalized(outer) {
				c.excuse(c.missing(e.Span, "`%s`, whose declaration is not found"+howToAdd, pkg), e)
				return nil, ""
			}
		}
	}
	if class == nil {
		return nil, pkg
	}
	c.exprs[e] = &Expr{Type: class.Raw(), Class: class}
	for part := e.X; part != nil && c.exprs[part] == nil; part = part.X {
		c.exprs[part] = &Expr{Type: &types.Type{Kind: types.Unknown, Name: part.Name}}
	}
	return class, ""
}

// selected checks the field of a class or a value.
func (c *checker) selected(e *ast.Expr, r, owner *Expr) *types.Type {
	sites := sitesOf(owner.Type)
	switch upper := owner.Type.Upper(); {
	case upper.IsHidden():
		return upper
	case upper.Kind == types.Array && e.Name == "length":
		return intType
	case upper.Kind != types.Object && upper.Kind != types.Unknown:
		return c.hiddenBy(c.wrong(e.NameSpan, "a %s has no field `%s`", owner.Type, e.Name))
	}
	for _, site := range sites {
		r.Field = site.Class.Field(e.Name, c.annotation)
		switch f := r.Field; {
		case f == nil:
			continue
		case f.IsStatic() && owner.Class != nil:
			r.Constant = c.FieldConstant(f)
			return f.Type()
		case f.IsStatic():
			return f.Type()
		case owner.Class != nil:
			return c.hiddenBy(c.wrong(e.NameSpan, "the field `%s` is not static", e.Name))
		}
		return site.Member(r.Field.Class, r.Field.Type())
	}
	if owner.Type.IsVague() || sites[0].Class.IsLibrary() || sites[0].Class.MayInherit(e.Name, true) {
		return c.hiddenBy(c.missing(e.NameSpan, "the field `%s`, whose declaration is not found%s", c.text(e.Span),
			because(owner.Type)))
	}
	return c.hiddenBy(c.wrong(e.NameSpan, "%s has no field `%s`", sites[0].Class.ShortName(), e.Name))
}

// sitesOf lists the class types whose members a value has.
func sitesOf(t *types.Type) (sites []*types.Type) {
	for _, bound := range t.Bounds() {
		if bound.Kind == types.Object {
			sites = append(sites, bound.Capture())
		}
	}
	return sites
}

// instance finds the innermost class around the code that passes a test, if its this can be reached.
func (c *checker) instance(test func(*types.Class) bool) *types.Class {
	for level, hasInstance := range c.levels() {
		if hasInstance && test(level.scope.Class) {
			return level.scope.Class
		}
	}
	return nil
}

func (c *checker) self(e *ast.Expr, r *Expr) *types.Type {
	class := c.scope.Class
	var through *types.Type
	if e.Type != nil {
		named := c.typeOf(e.Type)
		supers := class.Supers()
		direct := slices.IndexFunc(supers, func(super *types.Type) bool { return super.Class == named.Class })
		switch {
		case named.Kind != types.Object:
			return c.hiddenBy(c.missing(e.Span, "`%s`, whose declaration is not found"+howToAdd, e.Type.Name))
		case e.Kind == ast.Super && direct > 0:
			through = supers[direct]
		default:
			class = named.Class
		}
	}
	if r.Instance = c.instance(func(own *types.Class) bool { return own == class }); r.Instance == nil {
		return c.hiddenBy(c.noInstance(e.Span))
	}
	if e.Kind == ast.Super && len(class.Supers()) > 0 {
		return cmp.Or(through, class.Supers()[0])
	}
	return class.This()
}

// importsByName reports whether a file imports a class's static members of a name, other than on demand.
func importsByName(file *ast.File, class *types.Class, member string) bool {
	return slices.ContainsFunc(file.Imports, func(i ast.Import) bool {
		owner, named := strings.CutSuffix(i.Name, "."+member)
		return i.Static && !i.OnDemand && named && class.World().Named(owner) == class
	})
}
