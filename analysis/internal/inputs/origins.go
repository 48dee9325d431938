package inputs

import (
	"context"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Origins knows which states a method can start in. An object can exist if it is valid, and if a constructor that is
// run on some arguments gives its settled fields their values. It is not safe for concurrent use.
type Origins struct {
	// Lenient lets an object for which no history is found have any state. Such a run shows no failure.
	Lenient bool

	world   *index.Program
	program *translate.Result

	constrained map[*types.Field]bool // an invariant reads it
	consulted   map[*types.Field]bool // a maker may read it of an argument
	settled     map[*types.Field]bool
	makers      map[*types.Class][]*maker
	reached     map[*types.Field]bool
	changers    map[kind][]*translate.Routine
	stateful    []kind         // the classes whose static fields need a history
	owners      []*types.Class // of the nodes among the inputs
	performed   int            // the calls of all histories so far
	invariants  map[objects.Subject]*term.Term
	started     []*types.Class // whose static initialisers have been tried
	statics     heap           // as those leave it
	free        int64          // the first reference that they have not used
	wasted      int            // the objects of all the inputs that were found not to exist
}

// NewOrigins is for a program that was translated for real runs.
func NewOrigins(ctx context.Context, world *index.Program, program *translate.Result) *Origins {
	o := &Origins{
		world: world, program: program, settled: map[*types.Field]bool{}, makers: map[*types.Class][]*maker{},
		constrained: map[*types.Field]bool{}, consulted: map[*types.Field]bool{},
		reached: map[*types.Field]bool{}, changers: map[kind][]*translate.Routine{},
		invariants: map[objects.Subject]*term.Term{}, statics: heap{}, free: 1,
	}
	o.start(ctx, program.Routines.Mentioned, program.Routines.Enums)
	classes := o.classesInReach()
	for _, class := range classes {
		for _, s := range slices.Concat(objects.Of(class, false), objects.Of(class, true)) {
			if validity := program.Routines.Validity(ctx, s); validity != nil {
				o.start(ctx, validity.Fields, validity.Enums)
				for _, f := range validity.Fields {
					o.constrained[f] = true
				}
			}
		}
		for _, m := range o.makersOf(ctx, class) {
			o.start(ctx, m.Fields, m.Enums)
			for _, f := range m.Fields {
				o.consulted[f] = o.consulted[f] || o.isSettled(f) || !class.Inherits(f.Class)
			}
		}
	}
	o.learnHistories(ctx, classes)
	return o
}

// upper is the type as which a value is chosen. For a T that is only Comparable<T>, that is Integer, unless a subclass
// may have made it something else.
func (o *Origins) upper(of *types.Type) *types.Type {
	source := o.program.Source
	if source.IsPlain() && isOnlyComparable(of) && len(o.world.Subtypes(source.Class)) == 0 {
		return o.world.Lang("Integer")
	}
	return of.Upper()
}

func isOnlyComparable(variable *types.Type) bool {
	if variable.Kind != types.Variable {
		return false
	}
	bound := variable.Var.Bound()
	if !bound.Is("java.lang.Comparable") || bound.Kind != types.Object || len(bound.Args) != 1 {
		return false
	}
	with := bound.Args[0]
	if with.Kind == types.Wildcard && with.Lower != nil {
		with = with.Lower
	}
	return with.Var == variable.Var
}

// classesInReach lists the program's classes whose instances may be among the inputs, the nearest first.
func (o *Origins) classesInReach() (classes []*types.Class) {
	const mostClasses = 40
	var pending []*types.Type
	for _, v := range o.program.Inputs {
		pending = append(pending, v.Type)
	}
	pending = append(pending, o.noteOwners()...)
	for _, f := range o.program.Routines.Mentioned {
		if f.IsStatic() {
			pending = append(pending, f.Type())
		}
	}
	for ; len(pending) > 0 && len(classes) < mostClasses; pending = pending[1:] {
		switch of := pending[0].Upper(); {
		case of.Kind == types.Array:
			pending = append(pending, of.Elem)
		case IsList(of) && !lacksModel(of):
			pending = append(pending, listElement(of))
		case of.Kind == types.Object && !of.Class.IsLibrary():
			for _, each := range instantiable(o.world, of) {
				if slices.Contains(classes, each.Class) {
					continue
				}
				classes = append(classes, each.Class)
				for _, f := range instanceFields(each.Class) {
					pending = append(pending, each.Member(f.Class, f.Type()))
				}
			}
		}
	}
	return classes
}

// start runs the static initialisers of the classes of some fields and of some enums, after those that they need.
func (o *Origins) start(ctx context.Context, fields []*types.Field, enums []*types.Class) {
	classes := slices.Clone(enums)
	for _, f := range fields {
		if f.IsStatic() {
			classes = append(classes, f.Class)
			o.openStream(f)
		}
	}
	for _, class := range classes {
		source := o.program.Source
		isRunning := source.Class == class && source.Kind == ast.Initializer && source.IsStatic()
		if class.IsLibrary() || isRunning || slices.Contains(o.started, class) {
			continue
		}
		o.started = append(o.started, class)
		if objects.Initializer(class) == nil {
			o.setDefaults(class)
		} else if initializer := o.program.Routines.Maker(ctx, objects.Initializer(class)); initializer != nil {
			o.start(ctx, initializer.Fields, initializer.Enums)
			o.initialize(ctx, initializer)
		}
	}
}

// openStream gives System.out and System.err an object, so that a run gets past what it prints.
func (o *Origins) openStream(f *types.Field) {
	if f.Class.Name != "java.lang.System" || !f.Type().Is("java.io.PrintStream") || !o.program.Mentions(f) {
		return
	}
	variable, stream := o.program.Field(f), term.Number(o.free)
	if o.statics[variable] != nil {
		return
	}
	o.free++
	o.statics.set(variable, term.Null, stream)
	for _, entry := range o.program.Typing(f.Type()) {
		o.statics.set(entry.Variable, stream, entry.Value)
	}
}

func (o *Origins) setDefaults(class *types.Class) {
	for _, f := range class.Fields() {
		if f.IsStatic() && o.program.Mentions(f) && !f.IsSpecOnly() && f.Decl.Init == nil {
			variable := o.program.Field(f)
			o.statics.set(variable, term.Null, term.Zero(term.Sort{Base: variable.Sort.Base}))
		}
	}
}

func (o *Origins) initialize(ctx context.Context, initializer *translate.Routine) {
	after := o.run(ctx, initializer, o.statics, o.free)
	if after == nil {
		return
	}
	o.free, _ = after.Value(o.program.Alloc).Int64()
	for _, variable := range o.program.Variables {
		if content := after.Value(variable); content.Op != term.OpSymbol && !variable.Decl.Derived {
			o.statics[variable] = content
		}
	}
}

const routineSteps = 5000

// run gives the state in which a routine ends. It is nil unless it is known to end well.
func (o *Origins) run(ctx context.Context, r *translate.Routine, h heap, free int64, args ...*term.Term) *rules.Update {
	if proof := o.execute(ctx, r, h, free, args...); proof != nil {
		return proof.Initial
	}
	return nil
}

func (o *Origins) execute(
	ctx context.Context, r *translate.Routine, h heap, free int64, args ...*term.Term,
) *rules.Proof {
	update := h.update(o.program, free)
	for i, arg := range args {
		update = append(update, rules.Assignment{Variable: r.Params[i].Term, Value: arg})
	}
	options := rules.Options{Strategy: rules.Run, Unwind: routineSteps, Steps: routineSteps, Inputs: update}
	proof, err := rules.Execute(ctx, r.Method, options)
	if err != nil || proof.Ending != rules.Completed {
		return nil
	}
	return proof
}

// isSettled reports whether a field keeps the value that the construction of its object or class gave it.
func (o *Origins) isSettled(f *types.Field) bool {
	settled, known := o.settled[f]
	if !known {
		isChange := func(m *types.Method) bool { return !o.onlyInitializes(m, f) }
		settled = !f.IsSpecOnly() && !f.Class.IsLibrary() && (f.Modifiers.Has("final") ||
			f.Modifiers.Has("private") && !slices.ContainsFunc(o.world.Writers(f), isChange))
		o.settled[f] = settled
	}
	return settled
}

// onlyInitializes reports whether a method writes a field only as part of the construction of its owner.
func (o *Origins) onlyInitializes(m *types.Method, f *types.Field) bool {
	if m.Class != f.Class || m.Kind != ast.Initializer && !m.IsConstructor() || m.IsStatic() != f.IsStatic() {
		return false
	}
	return f.IsStatic() || !slices.ContainsFunc(o.world.Uses(m).Writes, func(w index.Write) bool {
		return w.Field == f && w.Target != nil && w.Target.X != nil && w.Target.X.Kind != ast.This
	})
}

// isFrozen reports whether nothing changes the elements of the array or list that a settled field's owner has made.
func (o *Origins) isFrozen(f *types.Field) bool {
	var content index.Location
	switch of := f.Type().Upper(); {
	case f.Class.Decl.Kind == "record": // a test can only give it to the constructor
		return true
	case !o.program.Theory.IsUnshared(f):
		return false
	case of.Kind == types.Array && !of.Elem.IsReference():
		content = index.ElementsOf(of.Elem)
	case IsList(of) && !lacksModel(of) && !slices.ContainsFunc(o.world.Stores(f), o.copiesParameter):
		content.Field = of.Class.Field("size", true)
	default:
		return false
	}
	return !slices.ContainsFunc(o.world.Users(f), func(m *types.Method) bool {
		if m.IsConstructor() || m.Kind == ast.Initializer {
			return false
		}
		effects := o.world.EffectsOf(index.Call{Method: m, Exact: true})
		return effects.Anything || slices.Contains(effects.Writes, content)
	})
}

// copiesParameter recognises new ArrayList<>(given), whose elements are any that a caller likes.
func (o *Origins) copiesParameter(w index.Write) bool {
	if w.Value == nil || w.Value.Kind != ast.New || len(w.Value.Args) != 1 {
		return false
	}
	given := o.world.Info.Of(w.Value.Args[0])
	return given.Type.IsReference() && given.Local != nil && given.Local.Owner != nil &&
		slices.Contains(given.Local.Owner.Params, given.Local.Decl)
}

// isMentioned reports whether the method itself names a field.
func (o *Origins) isMentioned(f *types.Field) bool {
	return slices.Contains(o.program.Routines.Mentioned, f)
}

// matters reports whether the method, or an invariant of some input, reads a field.
func (o *Origins) matters(f *types.Field) bool { return o.isMentioned(f) || o.constrained[f] }

// isStaticInput reports whether a run chooses a static field's value.
func (o *Origins) isStaticInput(f *types.Field) bool {
	return f.IsStatic() && !f.Class.IsLibrary() && !o.isSettled(f) && !o.isReached(f)
}

// instanceFields lists the fields that the program's classes give an object.
func instanceFields(class *types.Class) (fields []*types.Field) {
	for _, owner := range slices.Backward(class.Ancestors()) {
		for _, f := range owner.Fields() {
			if !owner.IsLibrary() && !f.IsStatic() && f.Type().Kind != types.Other {
				fields = append(fields, f)
			}
		}
	}
	return fields
}

// heap is the contents of the heap variables of which something is known.
type heap map[*term.Term]*term.Term

func (h heap) Value(variable *term.Term) *term.Term {
	if h[variable] == nil {
		return symbol(variable)
	}
	return h[variable]
}

func (h heap) set(variable, object, value *term.Term) {
	h[variable] = term.Store(h.Value(variable), object, value)
}

func (h heap) update(program *translate.Result, free int64) []rules.Assignment {
	update := []rules.Assignment{{Variable: program.Alloc, Value: term.Number(free)}}
	for _, variable := range program.Variables {
		if content := h[variable]; content != nil {
			update = append(update, rules.Assignment{Variable: variable, Value: content})
		}
	}
	return update
}
