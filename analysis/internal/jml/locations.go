package jml

import (
	"maps"

	"loopscope/analysis/internal/ast"
)

func init() {
	maps.Copy(Builtins, map[string]string{
		`\locset`:          "The type of sets of locations; \\locset(x, a[*]) is the set of those named.",
		`\storeref`:        "The set of locations that a frame with these items has.",
		`\empty`:           "The set of no locations.",
		`\singleton`:       "The set of one field or element.",
		`\all_fields`:      "The set of an object's fields, or of an array's elements.",
		`\all_objects`:     "The set of one field of every object.",
		`\array_range`:     "\\array_range(a, i, j): the set of the elements a[i] to a[j].",
		`\set_union`:       "The locations that are in any of the sets.",
		`\intersect`:       "The locations that are in all of the sets.",
		`\set_minus`:       "The locations of the first set that are not in the second.",
		`\infinite_union`:  "(\\infinite_union T x; range; set): the union of the sets for all x in the range.",
		`\subset`:          "Each location of the first set is in the second.",
		`\disjoint`:        "No location is in two of the sets.",
		`\reach`:           "\\reach(x.next, a, b, n): n steps along the field lead from a to b; without n, some do.",
		`\reachLocs`:       "\\reachLocs(x.next, a, n): the fields of each object that \\reach finds from a.",
		`\new_elems_fresh`: "The set has gained only locations of objects created since the method's entry.",
	})
}

// valueOrLocations reads an expression, or a list of locations as their set.
func (p *parser) valueOrLocations() *ast.Expr {
	list := p.expressions()
	if len(list) == 1 {
		return list[0]
	}
	return &ast.Expr{Kind: ast.Builtin, Name: `\storeref`, Args: list, Span: p.since(list[0].Span.Start)}
}

// logicNames are the names that KeY's logic has for the words about locations.
var logicNames = map[string]string{
	`\dl_empty`: `\empty`, `\dl_allLocs`: `\everything`, `\dl_union`: `\set_union`, `\dl_intersect`: `\intersect`,
	`\dl_setMinus`: `\set_minus`, `\dl_allFields`: `\all_fields`, `\dl_arrayRange`: `\array_range`,
	`\dl_subset`: `\subset`, `\dl_disjoint`: `\disjoint`,
}
