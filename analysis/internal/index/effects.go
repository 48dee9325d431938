package index

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/types"
)

// Effects is all that may happen while a call runs, through overrides and the library's callbacks too.
type Effects struct {
	Methods  []*types.Method // the source methods that may run
	Writes   []Location      // of objects that existed before, but for the arrays that the call itself is handed
	Throws   []*types.Type
	Anything bool // code that is not known may run
	Reflects bool // some of it may get round the language, by reflection or the like
}

// mostMethods bounds the search for a call's effects.
const mostMethods = 400

var primitiveKinds = []types.Kind{
	types.Boolean, types.Byte, types.Short, types.Char, types.Int, types.Long, types.Float, types.Double,
}

// EffectsOf follows a call through the code that it may run.
func (p *Program) EffectsOf(call Call) *Effects {
	return Remembered(p.effects, call, func() *Effects { return p.findEffects(call) })
}

func (p *Program) findEffects(call Call) *Effects {
	e := &Effects{}
	p.follow(call, e)
	for i := 0; i < len(e.Methods) && !e.Anything; i++ {
		m := e.Methods[i]
		uses := p.Uses(m)
		e.Anything = uses.Faulty || i > mostMethods || m.Has("native")
		for _, write := range uses.Writes {
			if !InitializesOwn(m, write) {
				add(&e.Writes, write.Location)
			}
		}
		if e.Throws = append(e.Throws, uses.Throws...); uses.MayFail {
			add(&e.Throws, p.Lang("RuntimeException"))
		}
		if uses.Asserts {
			add(&e.Throws, p.Lang("Error"))
		}
		for _, inner := range uses.Calls {
			if !inner.Annotation {
				p.follow(inner, e)
				p.writeArguments(inner, e)
			}
		}
	}
	return e
}

// InitializesOwn reports whether a constructor's write is to a field of the object that it makes.
func InitializesOwn(m *types.Method, write Write) bool {
	target := write.Target
	return m.IsConstructor() && write.Field != nil && !write.Field.IsStatic() && m.Class.Inherits(write.Field.Class) &&
		(target == nil || target.X == nil || target.X.Kind == ast.This && target.X.Type == nil)
}

func (p *Program) follow(call Call, e *Effects) {
	targets := p.Targets(call)
	for _, m := range targets {
		if !m.Class.IsLibrary() && !m.IsAbstract() {
			add(&e.Methods, m)
		}
	}
	switch m := call.Method; {
	case !m.Class.IsLibrary():
		// With no implementation in sight, only a contract can tell.
		e.Anything = e.Anything || m.IsAbstract() && len(targets) == 1 && !m.IsPure() && !m.WritesNothing()
		return
	case !call.Plain:
		add(&e.Throws, p.Lang("RuntimeException"))
		p.writeFrames(m, e)
	default:
		p.reachPlainly(call, p.ReachOf(call), e)
	}
	callbacks, anything := p.Callbacks(call)
	e.Anything = e.Anything || anything
	for _, callback := range callbacks {
		add(&e.Methods, callback)
	}
}

func (p *Program) reachPlainly(call Call, reach *Reach, e *Effects) {
	e.Anything = e.Anything || reach.Anything
	e.Reflects = e.Reflects || methodFacts(call.Method).Has(library.Reflects)
	for _, own := range p.OwnUnchecked(call) {
		add(&e.Throws, own)
	}
	for _, declared := range call.Method.Throws {
		add(&e.Throws, call.Method.Scope.Type(declared).Erased())
	}
	for _, kind := range primitiveKinds {
		if reach.Arrays(types.Primitive(kind)) {
			add(&e.Writes, Location{Elements: kind})
		}
	}
	if reach.Arrays(p.Lang("Object")) {
		add(&e.Writes, Location{Elements: types.Object})
	}
	if !reach.Quiet {
		for _, l := range p.reachedState(call) {
			add(&e.Writes, l)
		}
	}
}

// writeArguments adds the arrays that a library call inside the code is handed, and may write.
func (p *Program) writeArguments(call Call, e *Effects) {
	if !call.Plain {
		return
	}
	for _, i := range p.ReachOf(call).Arguments {
		for of := p.Info.Of(call.Expr.Args[i]).Type.Upper(); of.Kind == types.Array; of = of.Elem.Upper() {
			add(&e.Writes, ElementsOf(of.Elem))
		}
	}
}

// writeFrames adds what a library method's contract lets it write.
func (p *Program) writeFrames(m *types.Method, e *Effects) {
	if m.IsPure() {
		return
	}
	framed := false
	for _, d := range m.Contracts() {
		p.Info.Contract(d)
		for _, c := range d.Cases {
			for _, clause := range ast.ClausesOf(c.Clauses, "assignable") {
				framed = true
				for _, named := range clause.Exprs {
					p.writeNamed(named.Unparenthesized(), e)
				}
			}
		}
	}
	e.Anything = e.Anything || !framed && !m.IsConstructor()
}

func (p *Program) writeNamed(named *ast.Expr, e *Effects) {
	l, onHeap := p.LocationOf(named)
	switch {
	case l.Field != nil && l.Field.IsLibraryState():
		for _, f := range StateOf(l.Field.Class) {
			add(&e.Writes, Location{Field: f})
		}
	case onHeap:
		add(&e.Writes, l)
	case named.Kind == ast.AllFields && p.Info.Of(named.X).Type.Upper().Class != nil:
		for _, super := range p.Info.Of(named.X).Type.Upper().Class.Ancestors() {
			for _, f := range modelledState(super) {
				add(&e.Writes, Location{Field: f})
			}
		}
	case named.Name != `\nothing` && named.Name != `\strictly_nothing`:
		e.Anything = true
	}
}
