package smt

import (
	"slices"

	"loopscope/rules/term"
)

// withoutLets puts in place what a solver has named.
func (e expression) withoutLets(names map[string]expression) expression {
	if named, isNamed := names[e.atom]; isNamed {
		return named
	}
	if len(e.list) == 3 && e.list[0].atom == "let" {
		for _, binding := range e.list[1].list {
			if len(binding.list) == 2 && binding.list[0].atom != "" {
				names[binding.list[0].atom] = binding.list[1].withoutLets(names)
			}
		}
		return e.list[2].withoutLets(names)
	}
	e.list = slices.Clone(e.list)
	for i, part := range e.list {
		e.list[i] = part.withoutLets(names)
	}
	return e
}

// mapReader reads maps as stores on a constant one. It gives up on a reply whose names stand for too much.
type mapReader struct {
	functions map[string]expression // their bodies
	steps     int
}

func newMapReader(models []expression) *mapReader {
	const mostSteps = 200_000
	r := &mapReader{map[string]expression{}, mostSteps}
	for _, model := range models {
		for _, definition := range model.list {
			if parts := definition.list; len(parts) == 5 && len(parts[2].list) == 1 {
				r.functions[parts[1].atom] = parts[4].withoutLets(map[string]expression{})
			}
		}
	}
	return r
}

func (r *mapReader) read(e expression, sort term.Sort) *term.Term {
	entry := term.Sort{Base: sort.Base, Depth: sort.Depth - 1}
	switch r.steps--; {
	case r.steps < 0:
	case sort.Depth == 0:
		return e.literal(sort.Base)
	case len(e.list) == 2 && len(e.list[0].list) == 3 && e.list[0].list[1].atom == "const":
		return filled(r.read(e.list[1], entry))
	case len(e.list) == 4 && e.list[0].atom == "store":
		return stored(r.read(e.list[1], sort), e.list[2].literal(term.Int), r.read(e.list[3], entry))
	case len(e.list) == 3 && e.list[0].atom == "lambda":
		return r.function(e.list[2], entry)
	case len(e.list) == 3 && e.list[1].atom == "as-array":
		return r.function(r.functions[e.list[2].atom], entry)
	}
	return nil
}

func (r *mapReader) function(body expression, entry term.Sort) *term.Term {
	var indices []*term.Term
	m := filled(r.at(body, nil, entry, &indices))
	for i := 0; i < len(indices) && m != nil; i++ {
		m = stored(m, indices[i], r.at(body, indices[i], entry, &indices))
	}
	return m
}

// at evaluates a function's body that only compares its argument with literals, and notes those.
// A nil index differs from them all.
func (r *mapReader) at(e expression, index *term.Term, sort term.Sort, compared *[]*term.Term) *term.Term {
	if r.steps--; r.steps < 0 || len(e.list) < 2 {
		return r.read(e, sort)
	}
	switch operator, args := e.list[0].atom, e.list[1:]; {
	case operator == "=" && sort == term.Sort{} && len(args) == 2 && args[1].literal(term.Int) != nil:
		other := args[1].literal(term.Int)
		if !containsSame(*compared, other) {
			*compared = append(*compared, other)
		}
		return term.Truth(index != nil && term.Same(index, other))
	case operator == "ite" && len(args) == 3:
		if condition := r.at(args[0], index, term.Sort{}, compared); condition == nil {
			return nil
		} else if condition.IsTrue() {
			return r.at(args[1], index, sort, compared)
		}
		return r.at(args[2], index, sort, compared)
	case operator == "not", operator == "and", operator == "or":
		var parts []*term.Term
		for _, arg := range args {
			parts = append(parts, r.at(arg, index, term.Sort{}, compared))
		}
		switch {
		case slices.Contains(parts, nil) || sort != term.Sort{}:
			return nil
		case operator == "or":
			return term.Or(parts...)
		case operator == "and":
			return term.And(parts...)
		}
		return term.Not(parts[0])
	}
	return r.read(e, sort)
}

func filled(value *term.Term) *term.Term {
	if value == nil {
		return nil
	}
	return term.Fill(value)
}

func stored(m, index, value *term.Term) *term.Term {
	if m == nil || index == nil || value == nil {
		return nil
	}
	return term.Store(m, index, value)
}
