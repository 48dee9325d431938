package infer

import (
	"maps"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/translate"
)

// These candidates carry a class's facts through the loops of its methods.

// keptFacts proposes, for a loop that writes their fields, what its method's class keeps true.
func (l *loop) keptFacts(kept translate.ClassFacts) (texts []string) {
	for _, fact := range kept.Facts {
		if fact.NeverShrinks {
			texts = append(texts, l.earlierArrays(fact)...)
			continue
		}
		isInScope := fact.Class == l.Method.Class.Decl && (fact.Clause.Modifiers.Has("static") || !l.IsStatic())
		if isInScope && l.affects(parse(fact.Text)) {
			texts = append(texts, fact.Qualified)
		}
	}
	return texts
}

// earlierArrays proposes that a field's array, which never shrinks, is still as long as those in the loop's locals.
func (l *loop) earlierArrays(fact *translate.ClassFact) (texts []string) {
	name := fact.Fields[0]
	if fact.Class != l.Method.Class.Decl || l.IsStatic() || !slices.Contains(l.links, name) {
		return nil
	}
	for _, local := range slices.Sorted(maps.Keys(l.types)) {
		if l.symbols[local].local != nil && l.types[local].Erasure() == l.types[name].Erasure() {
			texts = append(texts, "this."+name+" != null && "+atMost(local+".length", "this."+name+".length"))
		}
	}
	return texts
}

// storedBounds proposes bounds for a loop that computes what its method stores in a field. They compare only the
// locals that are stored and those that steer the method's loops, so they stay few in a method with many loops.
func (l *loop) storedBounds() (texts []string) {
	var stored, steering []string
	note := func(names *[]string, e *ast.Expr) {
		ast.AnyExpr(e, func(e *ast.Expr) bool {
			if of := l.types[e.Name]; l.symbolOf(e).local != nil && of != nil && of.IsIntegral() {
				add(names, e.Name)
			}
			return false
		})
	}
	ast.Visitor{OwnCode: true, Expr: func(e *ast.Expr) bool {
		if e.Kind == ast.Assignment && l.symbolOf(e.Target()).field != nil {
			note(&stored, e.Args[1])
		}
		return true
	}}.WalkStmt(l.body)
	if !slices.ContainsFunc(stored, func(name string) bool { return slices.Contains(l.changed, name) }) {
		return nil
	}
	for _, other := range l.loops {
		if other.X != nil {
			note(&steering, other.X)
		}
	}
	add(&steering, stored...)
	for _, v := range steering {
		for _, other := range steering {
			if v != other && slices.Contains(l.changed, v) {
				add(&texts, atMost("0", v), atMost(v, other))
			}
		}
	}
	return texts
}
