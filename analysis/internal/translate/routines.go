package translate

import (
	"context"
	"slices"

	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Routine is a program that helps to build the state in which a real run starts. It has the run's heap variables.
// All its steps are in its entry, so a proof's initial state is the routine's last.
type Routine struct {
	Method *rules.Method
	Source *types.Method
	Params []Variable
	Result *term.Term     // the object that it makes
	Fields []*types.Field // that it names
	Enums  []*types.Class // whose constants it may meet
}

// Routines translates the routines for one method's real runs, each when it is first asked for.
type Routines struct {
	Mentioned []*types.Field // by the method itself
	Enums     []*types.Class

	translator *translator
	known      map[any]*Routine
	stopped    bool // one was cut short, so the translator is fit for no other
}

func (t *translator) newRoutines() *Routines {
	return &Routines{Mentioned: slices.Clone(t.Fields), Enums: t.enums, translator: t, known: map[any]*Routine{}}
}

// Validity rejects its parameter unless that satisfies a subject's invariants. It is nil if they are not modelled.
func (r *Routines) Validity(ctx context.Context, s objects.Subject) *Routine {
	t := r.translator
	return r.routine(ctx, s, s.Class.Stand(s.Class.Decl.Span), func(routine *Routine) {
		t.env, t.duties = t.frameOf(t.root), duties{}
		t.openBooks()
		var object *term.Term
		if !s.Static {
			object = term.Var(t.declare("this", s.Class.This(), term.Local))
			routine.Params = []Variable{{"this", s.Class.This(), object, true}}
		}
		for _, c := range s.Clauses() {
			t.promise([]rules.Formula{t.classClause(c, value{object, s.Class.This()}, term.True)}, rules.Required)
		}
	})
}

// Maker runs a constructor, a static factory or a static initialiser. It is nil if that is not modelled.
// The constructor of an inner class has the enclosing instance as its last parameter.
func (r *Routines) Maker(ctx context.Context, m *types.Method) *Routine {
	t := r.translator
	return r.routine(ctx, m, m, func(routine *Routine) {
		t.begin(&rules.Method{})
		routine.Params, routine.Result = t.result.Inputs, t.this.Term
		if m.IsConstructor() && m.Class.IsInner() {
			of := m.Class.Outer.Raw()
			outer := Variable{"outer", of, term.Var(t.declare("outer", of, term.Local)), true}
			routine.Params = append(routine.Params, outer)
			t.initialize(t.Outer(m.Class), t.this.Term, outer.Term)
		}
		call := &rules.Call{Body: t.body(m)}
		if !m.IsConstructor() && m.ResultType().IsReference() {
			call.Result = t.temporary("made", m.ResultType())
			routine.Result = call.Result
		}
		t.emit(call)
	})
}

func (r *Routines) routine(ctx context.Context, key any, root *types.Method, body func(*Routine)) *Routine {
	if routine, seen := r.known[key]; seen || r.stopped {
		return routine
	}
	t, main := r.translator, r.translator.result
	defer func() { t.result = main }()
	t.TestTypes()
	routine := &Routine{Source: root}
	var steps []rules.Statement
	translate := func() {
		for known := -1; known != t.Size(); {
			known = t.Size()
			t.root, t.result = root, &Result{Source: root, Heap: t.Heap, Used: main.Used}
			t.making, t.inlined, t.hidden, t.enums, t.fields = true, 0, nil, nil, nil
			steps = t.collect(func() { t.attempt(func() { body(routine) }) })
		}
		routine.Fields, routine.Enums = t.fields, t.enums
		steps = slices.Concat(t.collect(t.staticObjects), t.hidden, steps)
	}
	if r.stopped = t.meter.Run(ctx, translate) != nil; r.stopped {
		return nil
	}
	entry := rules.Sequence(steps...)
	routine.Method = &rules.Method{Alloc: t.Alloc, Heap: t.Variables, Entry: entry, Body: rules.Sequence()}
	for _, consulted := range slices.Concat(t.program.Consulted(), t.program.Read()) {
		t.use(consulted)
	}
	if main.Used = t.result.Used; t.result.IsRefused() {
		routine = nil
	}
	r.known[key] = routine
	return routine
}

// becomeConstant gives an enum's constant the fields of the object that its constructor has run on.
func (t *translator) becomeConstant(constant *types.Field, made value) {
	object := term.Number(t.enumConstants(constant.Class) + int64(constant.Ordinal))
	for _, f := range constant.Class.Fields() {
		if t.making && !f.IsStatic() && !f.IsSpecOnly() && f.Type().Kind != types.Other {
			t.initialize(t.Field(f), object, t.read(t.Field(f), made.Term))
		}
	}
}
