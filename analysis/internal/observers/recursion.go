package observers

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// edgeKind says which uses count.
type edgeKind int

const (
	inValue edgeKind = iota // those that give a definition its value
	inProof                 // those of contracts and proofs too
)

func (g *Graph) usesOf(d *Definition) *index.Uses {
	if d.Method != nil {
		return g.program.Uses(d.Method)
	}
	if d.uses == nil {
		d.uses = g.program.UsesOf(true, g.expressions(d)...)
	}
	return d.uses
}

func (g *Graph) expressions(d *Definition) (exprs []*ast.Expr) {
	for _, c := range d.Clauses {
		if g.program.Info.Clause(c); d.Field != nil {
			exprs = append(exprs, c.Exprs[1:]...)
		} else {
			exprs = append(exprs, c.Exprs...)
		}
	}
	return exprs
}

// Targets lists the methods that a call may run, itself or through the library.
func (g *Graph) Targets(call index.Call) (found []*Definition) {
	methods := g.program.Targets(call)
	if call.Expr != nil && !call.Method.Has("model") {
		callbacks, _ := g.program.Callbacks(call)
		methods = slices.Concat(methods, callbacks)
	}
	for _, m := range methods {
		if !m.Class.IsLibrary() {
			found = append(found, g.Body(m))
		}
	}
	return found
}

func (g *Graph) usedIn(uses *index.Uses, annotations bool) (found []*Definition) {
	for _, call := range uses.Calls {
		if annotations || !call.Annotation {
			found = append(found, g.Targets(call)...)
		}
	}
	if !annotations {
		return found
	}
	for _, l := range uses.Reads {
		if f := l.Field; f != nil && f.Modifiers.Has("model") {
			found = append(found, g.Definitions(Observer{Field: f}, f.Class)...)
		}
	}
	for _, of := range uses.Invariants {
		found = append(found, g.Invariants(of)...)
	}
	return found
}

func (g *Graph) edgesOf(d *Definition, kind edgeKind) []*Definition {
	if d.edges[kind] != nil {
		return *d.edges[kind]
	}
	m := d.Method
	edges := g.usedIn(g.usesOf(d), kind == inProof || m == nil || m.Has("model"))
	if kind == inProof && m != nil {
		edges = append(edges, g.usedIn(g.program.ContractUses(m), true)...)
		if g.program.Language.KeY && !m.Inherits("helper") {
			edges = append(edges, g.Invariants(m.Class.Raw())...)
		}
	}
	d.edges[kind] = &edges
	return edges
}

// closure is all that a definition leads to. One that is cut short is taken to have every definition.
type closure struct {
	members map[*Definition]bool
	isCut   bool
}

const mostMembers = 400

func (c *closure) has(d *Definition) bool { return c.isCut || c.members[d] }

func (g *Graph) reachOf(d *Definition, kind edgeKind) *closure {
	if d.reach[kind] != nil {
		return d.reach[kind]
	}
	c := &closure{members: map[*Definition]bool{}}
	for pending := slices.Clone(g.edgesOf(d, kind)); len(pending) > 0 && !c.isCut; pending = pending[1:] {
		if next := pending[0]; !c.members[next] {
			c.members[next], pending = true, append(pending, g.edgesOf(next, kind)...)
			c.isCut = len(c.members) > mostMembers
		}
	}
	d.reach[kind] = c
	return c
}

// IsRecursive reports whether a definition's value may need itself.
func (g *Graph) IsRecursive(d *Definition) bool { return g.reachOf(d, inValue).has(d) }

// NeedEachOther reports whether the values of two definitions do.
func (g *Graph) NeedEachOther(a, b *Definition) bool {
	return g.reachOf(a, inValue).has(b) && g.reachOf(b, inValue).has(a)
}

// Height is smaller for a definition that another needs, unless they need each other.
func (g *Graph) Height(d *Definition) int {
	if g.IsRecursive(d) {
		return len(g.reachOf(d, inValue).members)
	}
	return len(g.reachOf(d, inValue).members) + 1
}

// Ranges reports whether a definition's value quantifies over objects, so that a creation may change it.
func (g *Graph) Ranges(d *Definition) bool {
	ranges := func(each *Definition) bool {
		return (each.Method == nil || each.Method.Has("model")) && g.usesOf(each).Ranges
	}
	for other := range g.reachOf(d, inValue).members {
		if ranges(other) {
			return true
		}
	}
	return ranges(d) || g.reachOf(d, inValue).isCut
}

// RestsOn reports whether what is known of some definitions may come from the proof of a method, another than theirs.
func (g *Graph) RestsOn(definitions []*Definition, m *types.Method) bool {
	return slices.ContainsFunc(definitions, func(d *Definition) bool { return g.reachOf(d, inProof).has(g.Body(m)) })
}

// Need reports whether the value of some expressions may need a definition.
func (g *Graph) Need(exprs []*ast.Expr, d *Definition) bool {
	return slices.ContainsFunc(g.usedIn(g.program.UsesOf(true, exprs...), true), func(used *Definition) bool {
		return used == d || g.reachOf(used, inValue).has(d)
	})
}

// IsMonotone reports whether a definition, and all that need each other with it, are predicates that never deny one
// another. Such equations have a solution in every state, so they need no measure.
func (g *Graph) IsMonotone(d *Definition) bool {
	for other := range g.reachOf(d, inValue).members {
		if !g.NeedEachOther(d, other) {
			continue
		}
		isPredicate := other.Method == nil && (other.Field == nil ||
			other.Field.Type().Kind == types.Boolean && other.Clauses[0].Keyword == "represents")
		if !isPredicate || g.Need(g.notAffirmed(g.expressions(other)...), d) {
			return false
		}
	}
	return !g.reachOf(d, inValue).isCut
}

// notAffirmed lists the parts of predicates that are left without the uses which can only help to make them true.
func (g *Graph) notAffirmed(predicates ...*ast.Expr) (rest []*ast.Expr) {
	for _, e := range predicates {
		e = e.Unparenthesized()
		meaning := g.program.Info.Of(e)
		switch {
		case meaning == nil:
		case e.Kind == ast.Binary && (e.Name == "&&" || e.Name == "||"):
			rest = append(rest, g.notAffirmed(e.Args...)...)
		case e.Kind == ast.Binary && e.Name == "==>":
			rest = append(append(rest, e.Args[0]), g.notAffirmed(e.Args[1])...)
		case e.Kind == ast.Conditional:
			rest = append(append(rest, e.X), g.notAffirmed(e.Args...)...)
		case e.Kind == ast.Quantifier && (e.Name == `\forall` || e.Name == `\exists`):
			rest = append(append(rest, e.X), g.notAffirmed(e.Args...)...)
		case e.Kind == ast.Builtin && e.Name == `\invariant_for`:
			rest = append(rest, e.Args...)
		case meaning.Field != nil:
			rest = append(rest, e.X)
		default:
			rest = append(rest, e)
		}
	}
	return slices.DeleteFunc(rest, func(e *ast.Expr) bool { return e == nil })
}

// Grounds lists the definitions with which the proof of a dependency contract starts.
func (g *Graph) Grounds(d Dependency) []*Definition {
	named := g.usedIn(g.program.UsesOf(true, slices.Concat(d.Locations().Exprs, d.Measure())...), true)
	return slices.Concat(g.Definitions(d.Observer, d.Scope.Class), g.Invariants(d.Scope.Class.Raw()), named)
}
