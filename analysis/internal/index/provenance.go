package index

import (
	"slices"
	"strconv"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// Source is a place from which a collection, a map or an iterator may come.
type Source struct {
	Name      string           // for a message
	Has       library.Traits   // for certain
	Assumable library.Traits   // none if its class is known
	Type      *types.Type      // the narrowest static type that it was seen to have
	Param     *typecheck.Local // if it is a parameter
	Made      *ast.Expr        // the creation, or the call of the library, that gives it
	Natural   bool             // it is sorted, and compares by equals only what is of its own type
	isPart    bool             // it is a view or an iterator of the object that Type describes
}

// Provenance is where an expression's object may come from, whichever way the code takes.
type Provenance struct {
	Sources []Source
	holders []any // the locals and fields on its way
}

// Has reports whether the object has some traits for certain.
func (v Provenance) Has(traits library.Traits) bool {
	return !slices.ContainsFunc(v.Sources, func(s Source) bool { return !s.Has.Has(traits) })
}

// IsMadeBy reports whether the object is the one that an expression has just made.
func (v Provenance) IsMadeBy(e *ast.Expr) bool {
	return e != nil && len(v.Sources) == 1 && v.Sources[0].Made == e
}

// Lacking finds a source that neither has some traits nor may be taken to.
func (v Provenance) Lacking(traits library.Traits) (source Source, found bool) {
	for _, s := range v.Sources {
		if !(s.Has | s.Assumable).Has(traits) {
			return s, true
		}
	}
	return source, false
}

// Bound replaces the parameters that are known to stand for something else.
func (v Provenance) Bound(arguments map[*typecheck.Local]Provenance) Provenance {
	bound := Provenance{holders: slices.Clone(v.holders)}
	for _, s := range v.Sources {
		argument, isBound := arguments[s.Param]
		if !isBound {
			bound.Sources = append(bound.Sources, s)
			continue
		}
		if argument = argument.narrowed(s.Type); s.isPart {
			argument = argument.part()
		}
		bound.merge(argument)
	}
	return bound
}

func (v *Provenance) merge(other Provenance) {
	for _, s := range other.Sources {
		add(&v.Sources, s)
	}
	for _, holder := range other.holders {
		add(&v.holders, holder)
	}
}

func (v Provenance) changed(change func(*Source)) Provenance {
	v.Sources = slices.Clone(v.Sources)
	for i := range v.Sources {
		change(&v.Sources[i])
	}
	return v
}

func (v Provenance) part() Provenance {
	return v.changed(func(s *Source) {
		s.Has, s.Assumable, s.isPart = s.Has&^library.Growable, s.Assumable&^library.Growable, true
	})
}

func (v Provenance) narrowed(to *types.Type) Provenance {
	return v.changed(func(s *Source) {
		class := to.Upper().Class
		if class != nil && !s.isPart && (s.Type.Upper().Class == nil || class.Inherits(s.Type.Upper().Class)) {
			s.Type = to
		}
	})
}

func unknown(name string, of *types.Type) Provenance {
	return Provenance{Sources: []Source{{Name: name, Assumable: library.Ordinary, Type: of}}}
}

func memberOf(m *types.Method) library.Member {
	name := m.Name
	if m.IsConstructor() {
		name = "new"
	}
	return library.Member{
		Package: m.Class.File.Package, Ancestry: ancestry(m.Class), Name: name + "/" + strconv.Itoa(len(m.Params)),
	}
}

// TraitsOfAll is what a class's instances have from the library, if no override interferes.
func TraitsOfAll(class *types.Class) (traits library.Traits) {
	for _, super := range class.Ancestors() {
		if super.IsLibrary() && (super == class || !super.IsInterface()) {
			traits |= library.Member{Package: super.File.Package, Ancestry: ancestry(super)}.All()
		}
	}
	return traits
}

// interferes reports whether a class overrides what the library's code may rest on, and is held to no contract there.
func interferes(class *types.Class) bool {
	return slices.ContainsFunc(class.Ancestors(), func(c *types.Class) bool {
		return !c.IsLibrary() && slices.ContainsFunc(c.AllMethods(), func(m *types.Method) bool {
			isModels := func(o *types.Method) bool { return o.Class.IsLibrary() && isModelled(o.Class) }
			return slices.ContainsFunc(m.Overridden(), isModels) && !isObjectMethod(m) &&
				(!m.IsSpecified() || isPlain(m.Overridden()[0], nil))
		})
	})
}

// Settled adds to a source what its static type tells, in this program.
func (p *Program) Settled(s Source) Source {
	class := s.Type.Upper().Class
	if s.Assumable == 0 || class == nil {
		return s
	}
	traits := TraitsOfAll(class) & (s.Assumable | library.NoNull)
	if !class.IsInterface() && (interferes(class) || slices.ContainsFunc(p.Subtypes(class), interferes)) {
		traits &= library.Readable
	}
	if s.Has |= traits; traits.Has(library.NoNull) {
		s.Assumable &^= library.Nulls
	}
	return s
}

// origins follows values backwards. CallOf depends on it, so it reads syntax, and never Uses.
type origins struct {
	*Program
	in     *types.Method // whose \result is meant; or nil
	active map[any]bool
	steps  int
}

// ProvenanceOf traces an expression that stands in the code or the contract of a method, which may be nil.
func (p *Program) ProvenanceOf(e *ast.Expr, in *types.Method) Provenance {
	return (&origins{Program: p, in: in, active: map[any]bool{}}).of(e)
}

func (o *origins) of(e *ast.Expr) Provenance {
	meaning := o.Info.Of(e)
	if meaning == nil {
		return unknown("a value", o.Lang("Object"))
	}
	if o.steps++; meaning.Fault != nil || o.steps > mostMethods {
		return unknown("a value", meaning.Type)
	}
	return o.checked(e, meaning).narrowed(meaning.Type)
}

func (o *origins) all(exprs ...*ast.Expr) (v Provenance) {
	for _, e := range exprs {
		v.merge(o.of(e))
	}
	return v
}

func (o *origins) checked(e *ast.Expr, meaning *typecheck.Expr) Provenance {
	switch {
	case meaning.Type.Kind == types.Null:
		return Provenance{}
	case meaning.Local != nil:
		return o.once(meaning.Local, func() Provenance { return o.local(meaning.Local) })
	case meaning.Field != nil:
		return o.once(meaning.Field, func() Provenance { return o.field(meaning.Field) })
	case e.Name == `\result` && o.in != nil:
		return o.result(o.in, !o.in.IsOverridable(), meaning.Type)
	case e.Name == `\old` && len(e.Args) > 0:
		return o.of(e.Args[0])
	}
	switch e.Kind {
	case ast.Paren, ast.Cast:
		return o.of(e.X)
	case ast.Conditional, ast.Assignment:
		return o.all(e.Args...)
	case ast.This, ast.Super:
		return unknown("`this`", meaning.Type)
	case ast.Index:
		return unknown("an array's element", meaning.Type)
	case ast.Call, ast.New:
		if meaning.Call != nil && meaning.Call.Described != nil {
			return o.call(e, meaning.Call.Described, meaning.Type)
		}
	}
	return unknown("a value", meaning.Type)
}

// once ends a circle, which adds no source.
func (o *origins) once(holder any, trace func() Provenance) (v Provenance) {
	if o.active[holder] {
		return v
	}
	o.active[holder] = true
	defer delete(o.active, holder)
	v = trace()
	v.holders = append(slices.Clip(v.holders), holder)
	return v
}

// assignedIn lists the values that a method's code assigns to a local or a field.
func (p *Program) assignedIn(m *types.Method, holder any) (values []*ast.Expr) {
	p.Info.Body(m)
	body, _ := m.Body()
	ast.Visitor{Expr: p.collectAssigned(holder, &values)}.WalkStmt(body)
	return values
}

func (p *Program) collectAssigned(holder any, values *[]*ast.Expr) func(*ast.Expr) bool {
	return func(e *ast.Expr) bool {
		if e.Kind == ast.Assignment {
			if target := p.Info.Of(e.Target()); target != nil && (holder == target.Local || holder == target.Field) {
				*values = append(*values, e.Args[1])
			}
		}
		return true
	}
}

// valuesOf lists what a local is given by its initialiser and by assignments. It may have been given others.
func (p *Program) valuesOf(l *typecheck.Local) (values []*ast.Expr, isAll bool) {
	if l.Decl.Init != nil {
		values = append(values, l.Decl.Init)
	}
	if l.Owner == nil || l.Decl.Modifiers.Has("ghost") {
		return values, l.Decl.Init != nil && !l.Assigned
	}
	body, _ := l.Owner.Body()
	isAll = l.Decl.Init != nil
	if l.Assigned || !isAll {
		values = append(values, p.assignedIn(l.Owner, l)...)
		ast.Visitor{Stmt: func(s *ast.Stmt) bool {
			isAll = isAll || s.Kind == ast.Local && slices.Contains(s.Vars, l.Decl)
			return !isAll
		}}.WalkStmt(body)
	}
	return values, isAll
}

func (o *origins) local(l *typecheck.Local) (v Provenance) {
	values, isAll := o.valuesOf(l)
	if !isAll {
		v = unknown(holderName(l), l.Type)
		v.Sources[0].Param = l
	}
	v.merge(o.all(values...))
	return v
}

func (o *origins) consult(m *types.Method) {
	if m.Class.File == o.Home() {
		add(&o.consulted, m)
	}
}

// storedIn lists the values that the code of a field's own file gives it.
func (o *origins) storedIn(f *types.Field) (values []*ast.Expr) {
	if o.Info.Field(f); f.Decl.Init != nil {
		values = append(values, f.Decl.Init)
	}
	if f.Decl.Init != nil && f.Modifiers.Has("final") {
		return values
	}
	for _, u := range o.unitsOfFileWith(f.Class.File.Path, f.Decl.Name) {
		class := o.classOf(u.file, u.class)
		for _, m := range slices.Concat(o.methodsIn(u), class.Methods("static")) {
			o.consult(m)
			values = append(values, o.assignedIn(m, f)...)
		}
		for _, other := range class.Fields() {
			o.Info.Field(other)
			ast.Visitor{Expr: o.collectAssigned(f, &values)}.WalkExpr(other.Decl.Init)
		}
	}
	return values
}

func (o *origins) field(f *types.Field) (v Provenance) {
	name := holderName(f)
	if f.Class.IsLibrary() || f.IsSpecOnly() {
		return unknown(name, f.Type())
	}
	if !f.Modifiers.Has("private", "final") || f.Class.Decl.Kind == "record" && !f.IsStatic() {
		v = unknown(name, f.Type())
	}
	v.merge(o.all(o.storedIn(f)...).changed(func(s *Source) {
		if s.Assumable != 0 {
			s.Name, s.Param = name, nil
		}
	}))
	return v
}

func resultName(m *types.Method) string {
	if m.IsConstructor() {
		return "a new " + m.Class.ShortName()
	}
	return "the result of `" + m.Class.ShortName() + "." + m.Name + "`"
}

func (o *origins) result(m *types.Method, exact bool, of *types.Type) Provenance {
	return o.once(m, func() (v Provenance) {
		body, faults := m.Body()
		if body == nil || len(faults) > 0 || !exact {
			v = unknown(resultName(m), of)
		}
		if body != nil {
			o.consult(m)
			o.Info.Body(m)
			for _, s := range ast.Returns(body) {
				v.merge(o.of(s.X))
			}
		}
		return v
	})
}

func (o *origins) call(e *ast.Expr, m *types.Method, of *types.Type) Provenance {
	var receiver *types.Type
	if e.X != nil && e.Kind == ast.Call {
		receiver = o.Info.Of(e.X).Type
	}
	switch {
	case e.Kind == ast.New:
		return made(e, m, of)
	case !m.Class.IsLibrary():
		arguments := map[*typecheck.Local]Provenance{}
		v := o.result(m, IsExact(m, receiver), of)
		for i, param := range m.Params[:min(len(m.Params), len(e.Args))] {
			if local := o.Info.Local(param); local != nil && !param.Variadic {
				arguments[local] = o.of(e.Args[i])
			}
		}
		return v.Bound(arguments)
	case methodFacts(m).Has(library.View) && !isPlain(m, receiver):
		if e.X == nil {
			return unknown("`this`", o.Info.Of(e).Instance.This()).part()
		}
		return o.of(e.X).part()
	case !library.IsJDK(m.Class.File.Package) && !o.IsIterator(of) || !isModelledType(m.ResultType()):
		return unknown(resultName(m), of) // it may be one of the program's, handed back
	}
	return made(e, m, of)
}

// made is an object of which the library says all that is known.
func made(e *ast.Expr, m *types.Method, of *types.Type) Provenance {
	args, class := of.Upper().Args, m.ResultType().Upper().Class
	s := Source{Name: resultName(m), Type: of, Made: e}
	if m.Class.IsLibrary() {
		s.Has = memberOf(m).Gives(len(args) > 0 && isNatural(args[0]))
		s.Natural = s.Has&library.Keyed != memberOf(m).Gives(false)&library.Keyed
	}
	if m.IsConstructor() {
		class = m.Class
	}
	if class != nil && !class.IsInterface() && !interferes(class) {
		s.Has |= TraitsOfAll(class)
	}
	return Provenance{Sources: []Source{s}}
}
