package inputs

import (
	"context"
	"slices"

	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// maker is a constructor or a factory that a test could call, with what it is seen to do on any arguments.
type maker struct {
	*translate.Routine
	// arguments map an object to what it was made from. For a parameter that is stored as it is, that is the field.
	arguments []*term.Term
	// facts hold of the object self, if it was made so. They only steer the solver: a run of the maker decides.
	facts []*term.Term
}

var (
	self = term.Symbol(&term.Decl{ID: "self", Sort: term.Null.Sort})
	// madeBy maps an object to the index of its maker.
	madeBy = term.Symbol(&term.Decl{ID: "made by", Display: "madeBy", Sort: term.Sort{Base: term.Int, Depth: 1}})
)

// about restates a formula about self for another object.
func about(object, formula *term.Term) *term.Term {
	return term.Rewrite(formula, func(t *term.Term) *term.Term {
		if term.Same(t, self) {
			return object
		}
		return nil
	})
}

// makersOf lists the ways to get an instance. Only its own class says what a private constructor is given.
func (o *Origins) makersOf(ctx context.Context, class *types.Class) []*maker {
	if makers, known := o.makers[class]; known || class.IsLibrary() {
		return makers
	}
	isCallable := func(m *types.Method) bool { return !m.Has("private") || len(m.Params) == 0 || m.HasContract() }
	methods := slices.Clone(class.Methods("new"))
	methods = slices.DeleteFunc(methods, func(m *types.Method) bool { return !isCallable(m) })
	if len(methods) < len(class.Methods("new")) {
		for _, m := range class.AllMethods() {
			if m.IsStatic() && isCallable(m) && !m.Has("model") && m.ResultType().Class == class {
				methods = append(methods, m)
			}
		}
	}
	o.makers[class] = nil
	for _, m := range methods {
		if routine := o.program.Routines.Maker(ctx, m); routine != nil && m.HasBody() {
			o.makers[class] = append(o.makers[class], o.study(ctx, routine, class))
		}
	}
	return o.makers[class]
}

// study runs a maker on symbols.
func (o *Origins) study(ctx context.Context, routine *translate.Routine, class *types.Class) *maker {
	m := &maker{Routine: routine}
	var cells, probes []*term.Term // what is settled of self, and of the object that is made
	fields := slices.DeleteFunc(instanceFields(class), func(f *types.Field) bool { return !o.isSettled(f) })
	for _, f := range fields {
		variable := o.program.Field(f)
		cells = append(cells, term.Select(symbol(variable), self))
		probes = append(probes, term.Select(variable, routine.Result))
	}
	for i, f := range fields {
		if length := o.program.Length(); f.Type().Kind == types.Array {
			cells = append(cells, term.Select(symbol(length), cells[i]))
			probes = append(probes, term.Select(length, probes[i]))
		}
	}
	values, required := probe(ctx, routine, probes)
	given := map[term.Key]*term.Term{}
	for _, param := range routine.Params {
		d := *param.Term.Decl
		d.ID, d.Role, d.Sort.Depth = "given "+d.ID, term.Field, d.Sort.Depth+1
		argument := term.Symbol(&d)
		isParam := func(v *term.Term) bool { return term.Same(v, symbol(param.Term)) }
		if i := slices.IndexFunc(values, isParam); i >= 0 && i < len(fields) {
			argument = symbol(o.program.Field(fields[i]))
		} else if param.Name == "outer" && class.IsInner() {
			argument = symbol(o.program.Outer(class))
		}
		m.arguments, given[symbol(param.Term).Key()] = append(m.arguments, argument), term.Select(argument, self)
	}
	state := func(fact *term.Term, as func(*term.Term) *term.Term) {
		isForeign := func(t *term.Term) bool {
			return t.Op == term.OpSymbol && given[t.Key()] == nil && !term.Same(t, symbol(o.program.Length()))
		}
		if !term.Any(fact, isForeign) {
			m.facts = append(m.facts, as(term.Rewrite(fact, func(t *term.Term) *term.Term { return given[t.Key()] })))
		}
	}
	for _, fact := range required {
		state(fact, func(holds *term.Term) *term.Term { return holds })
	}
	for i, v := range values {
		state(v, func(v *term.Term) *term.Term { return term.Eq(cells[i], v) })
	}
	return m
}

// probe gives the values that some terms have after a routine, and what it takes to get there.
func probe(ctx context.Context, routine *translate.Routine, probes []*term.Term) (values, required []*term.Term) {
	steps, variables := []rules.Statement{routine.Method.Entry}, []*term.Term{}
	for _, p := range probes {
		variable := term.Var(&term.Decl{ID: "probe " + p.String(), Sort: p.Sort, Role: term.Temporary})
		variables, steps = append(variables, variable), append(steps, &rules.Assign{Variable: variable, Value: p})
	}
	probed := *routine.Method
	probed.Entry = rules.Sequence(steps...)
	proof, err := rules.Execute(ctx, &probed, rules.Options{Strategy: rules.Searching, Unwind: 4, Steps: routineSteps})
	if err != nil || proof.Initial == nil {
		return nil, nil
	}
	for _, variable := range variables {
		values = append(values, proof.Initial.Value(variable))
	}
	return values, term.Conjuncts(term.And(append(proof.Entry.Hypotheses(nil), proof.Entry.Reached())...))
}
