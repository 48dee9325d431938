package inputs

import (
	"context"
	"maps"
	"math"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// A plain class has no invariant to say which of its states can exist. So the run of a plain method starts from one
// that some calls have led to. They are run on the inputs' own heap, in the order in which a test makes them.

// Step is a call of a constructor or a method. That of an inner class's constructor ends with the enclosing instance.
type Step struct {
	Method    *types.Method
	Arguments []Datum
}

const (
	mostChangers   = 8 // of one class
	longestHistory = 36
	deepestHistory = 4
	mostPerformed  = 400 // calls, for all of one method's inputs
)

// isReached reports whether a field can only get its value from the calls of a history.
func (o *Origins) isReached(f *types.Field) bool {
	reached, known := o.reached[f]
	if !known {
		reached = o.program.Source.IsPlain() && o.program.Theory.IsOwnState(f)
		o.reached[f] = reached
	}
	return reached
}

// needsHistory reports whether a run, or a call that leads to it, depends on how an instance has come about.
func (o *Origins) needsHistory(class *types.Class) bool {
	isShared := func(f *types.Field) bool { return f.Class == class && o.isReachedStatic(f) }
	return slices.ContainsFunc(o.program.Routines.Mentioned, isShared) ||
		slices.ContainsFunc(o.owners, class.Inherits) ||
		slices.ContainsFunc(instanceFields(class), func(f *types.Field) bool {
			return (o.matters(f) || o.consulted[f]) && o.isReached(f)
		})
}

func (o *Origins) isReachedStatic(f *types.Field) bool {
	return f.IsStatic() && o.isReached(f) && !o.isSettled(f)
}

// canCall reports whether a test in the method's package can make a call.
func (o *Origins) canCall(m *types.Method) bool {
	isSeen := func(class *types.Class) bool {
		isNear := class.File.Package == o.program.Source.Class.File.Package
		return class.Setting("private") == "" && class.Site == nil && (isNear || class.Has("public"))
	}
	isHidden := func(of *types.Type) bool {
		for of = of.Upper(); of.Kind == types.Array; {
			of = of.Elem.Upper()
		}
		return of.Kind == types.Object && !of.Class.IsLibrary() && !isSeen(of.Class)
	}
	return m.HasBody() && !m.Has("model") && isSeen(m.Class) && !slices.ContainsFunc(m.ParamTypes(), isHidden) &&
		m.Class.Exports(m.Modifiers, o.program.Source.Class.File)
}

// kind is the instances of a class, or the class itself.
type kind struct {
	class  *types.Class
	static bool
}

// learnChangers translates the first few methods by which a user can change the state of a kind.
func (o *Origins) learnChangers(ctx context.Context, of kind) {
	if _, known := o.changers[of]; known {
		return
	}
	o.changers[of] = nil
	cannotChoose := func(param *types.Type) bool { return o.needsStandIn(o.upper(param)) }
	for _, owner := range of.class.Ancestors() {
		if owner.IsLibrary() {
			continue
		}
		for _, m := range owner.AllMethods() {
			if len(o.changers[of]) == mostChangers || ctx.Err() != nil {
				return
			}
			isOffered := m.Kind == ast.Ordinary && m.IsStatic() == of.static && o.canCall(m) && m.Name != "main" &&
				(of.static || of.class.Implementation(m) == m)
			if !isOffered || slices.ContainsFunc(m.ParamTypes(), cannotChoose) || !o.seemsToWrite(m) {
				continue
			}
			if routine := o.program.Routines.Maker(ctx, m); routine != nil {
				o.changers[of] = append(o.changers[of], routine)
				o.start(ctx, routine.Fields, routine.Enums)
			}
		}
	}
}

// seemsToWrite looks only at the code that a method names. To ask what its calls may run would survey the whole
// program, which no deadline stops.
func (o *Origins) seemsToWrite(m *types.Method) bool {
	const mostMethods = 40
	methods := []*types.Method{m}
	for i := 0; i < min(len(methods), mostMethods); i++ {
		uses := o.world.Uses(methods[i])
		if slices.ContainsFunc(uses.Writes, func(w index.Write) bool { return !index.InitializesOwn(methods[i], w) }) {
			return true
		}
		for _, call := range uses.Calls {
			switch callee := call.Method; {
			case callee.HasBody() && !slices.Contains(methods, callee):
				methods = append(methods, callee)
			case !callee.HasBody() && !callee.IsConstructor() && !callee.IsPure() && !callee.WritesNothing():
				return true
			}
		}
	}
	return false
}

// HasHistories reports whether calls must be run to make inputs. Their number is limited, whatever the load.
func (o *Origins) HasHistories() bool { return len(o.changers) > 0 }

// learnHistories prepares the calls that may lead to the states of the inputs.
func (o *Origins) learnHistories(ctx context.Context, classes []*types.Class) {
	for _, f := range o.program.Routines.Mentioned {
		if own := (kind{f.Class, true}); o.isReachedStatic(f) && !slices.Contains(o.stateful, own) {
			o.stateful = append(o.stateful, own)
			o.learnChangers(ctx, own)
		}
	}
	for _, class := range classes {
		if o.needsHistory(class) && len(o.beginnings(ctx, class)) > 0 {
			o.learnChangers(ctx, kind{class, false})
		}
	}
}

// beginnings lists the makers that a user can call.
func (o *Origins) beginnings(ctx context.Context, class *types.Class) []*maker {
	return slices.DeleteFunc(slices.Clone(o.makersOf(ctx, class)), func(m *maker) bool { return !o.canCall(m.Source) })
}

// tentatively undoes some work, unless it succeeds.
func (b *builder) tentatively(work func() bool) bool {
	heap, objects, created, failed := maps.Clone(b.heap), maps.Clone(b.objects), len(b.created), b.failed
	if work() && !b.failed {
		return true
	}
	b.heap, b.objects, b.created, b.failed = heap, objects, b.created[:created], failed
	return false
}

// perform makes a call, if it is known to return, and gives its result. The receiver is nil for a maker or a class.
func (b *builder) perform(r *translate.Routine, receiver *Object, choose func(i int) Datum) (*Step, *making) {
	step := &Step{Method: r.Source}
	var literals []*term.Term
	if receiver != nil {
		literals = append(literals, receiver.id)
	}
	for i := len(literals); i < len(r.Params) && !b.failed; i++ {
		d := choose(i)
		step.Arguments, literals = append(step.Arguments, d), append(literals, d.Literal)
	}
	if b.failed {
		return nil, nil
	}
	b.performed++
	proof := b.execute(b.ctx, r, b.heap, b.next(), literals...)
	if proof == nil || proof.Initial == nil || len(proof.Obligations) > 0 {
		return nil, nil
	}
	after := &making{Update: proof.Initial, first: b.next()}
	free, isKnown := after.Value(b.program.Alloc).Int64()
	if !isKnown || free-b.free > mostObjects {
		return nil, nil
	}
	for b.next() < free {
		b.created = append(b.created, &Object{Type: b.world.Lang("Object"), id: term.Number(b.next()), internal: true})
	}
	for _, variable := range b.program.Variables {
		if content := after.Value(variable); !variable.Decl.Derived && !term.Same(content, b.heap.Value(variable)) {
			b.heap[variable] = content
		}
	}
	return step, after
}

// live fills an instance by a history. It fails if it finds none.
func (b *builder) live(o *Object, at place) bool {
	if at.depth > deepestHistory || !b.begin(o, at) {
		return false
	}
	o.History = append(o.History, b.change(kind{o.Type.Class, false}, o, at)...)
	for _, f := range instanceFields(o.Type.Class) {
		if b.isMentioned(f) && !b.isReached(f) && !f.IsSpecOnly() {
			d := b.datum(b.placeOf(f, at), o.Type.Member(f.Class, f.Type()), f.IsNonNull())
			b.heap.set(b.program.Field(f), o.id, d.Literal)
			o.Fields = append(o.Fields, Named{Name: f.Decl.Name, Field: f, Datum: d})
		}
	}
	return true
}

// begin runs makers until one gives the object. Only the first arguments are the chooser's.
func (b *builder) begin(o *Object, at place) bool {
	const attempts = 6
	makers, chosen := b.beginnings(b.ctx, o.Type.Class), b.chooser
	if len(makers) == 0 {
		return false
	}
	defer func() { b.chooser, o.unborn = chosen, false }()
	o.unborn = true
	first := b.maker(term.Select(madeBy, at.path), len(makers))
	for attempt := range attempts {
		m := makers[(first+attempt)%len(makers)]
		gives := func() bool {
			step, after := b.perform(m.Routine, nil, func(i int) Datum {
				given, param := at.to(term.Select(m.arguments[i], at.path)), m.Params[i]
				given.idle = b.needsStandIn(b.upper(param.Type))
				return b.datum(given, o.Type.Member(m.Source.Class, param.Type), param.NonNull)
			})
			if step == nil {
				return false
			}
			made := after.Value(m.Result)
			id, _ := made.Int64()
			if of := b.classIn(after, made); id < after.first || of == nil || of.Class != o.Type.Class {
				return false
			}
			o.id, o.History = made, []Step{*step}
			return true
		}
		if b.tentatively(gives) {
			return true
		}
		b.chooser = b.spare
	}
	return false
}

// change makes some calls on an object, or without one on a class. Where a solver has wished for a state, it keeps
// only those that lead towards it.
func (b *builder) change(of kind, o *Object, at place) (steps []Step) {
	changers, chosen := b.changers[of], b.chooser
	if len(changers) == 0 || b.performed > mostPerformed && len(b.omitted) == 0 {
		return nil
	}
	defer func() { b.chooser = chosen }()
	dice, isChance := chosen.(*random)
	count, distance := longestHistory, func() int64 { return 0 }
	if wishes, isWished := chosen.(*Template); isWished {
		dice, distance = newRandom(3, 1), func() int64 { return b.distance(wishes, of, o, at) }
	} else {
		count = dice.IntN(min(2*dice.size, longestHistory)+1) >> max(0, at.depth)
	}
	b.chooser = dice
	r := changers[dice.IntN(len(changers))]
	for ; count > 0 && b.ctx.Err() == nil && (isChance || distance() > 0); count-- {
		before := distance()
		b.tried++
		call, isMade := b.tried, false
		var step *Step
		helps := b.tentatively(func() bool {
			step, _ = b.perform(r, o, func(i int) Datum {
				param := r.Params[i].Type
				if o != nil {
					param = o.Type.Member(r.Source.Class, param)
				}
				return b.datum(at.to(symbol(r.Params[i].Term)), param, r.Params[i].NonNull)
			})
			isMade = step != nil && (isChance || distance() < before)
			return isMade && !slices.Contains(b.omitted, call)
		})
		if helps {
			steps, b.calls = append(steps, *step), append(b.calls, call)
		}
		if !isMade || isChance && dice.IntN(dice.size+2) < 2 { // the same call over and over fills a container
			r = changers[dice.IntN(len(changers))]
		}
	}
	return steps
}

// Shorten offers inputs with ever fewer calls in their histories. It goes on from each that is accepted.
func (in *Inputs) Shorten(ctx context.Context, accept func(*Inputs) bool) {
	const mostTried = 12
	for _, call := range slices.Backward(in.calls[:min(len(in.calls), mostTried)]) {
		if shorter := in.without(ctx, call); shorter != nil && len(shorter.calls) < len(in.calls) && accept(shorter) {
			in = shorter
		}
	}
}

// distance is how far the numbers in an object's fields, or a class's, are from those of a solver's model.
func (b *builder) distance(wishes *Template, of kind, o *Object, at place) (sum int64) {
	owner := term.Null
	if o != nil {
		owner = o.id
	}
	for _, f := range b.program.Routines.Mentioned {
		if f.IsStatic() != of.static || !of.class.Inherits(f.Class) || !f.Type().IsIntegral() {
			continue
		}
		if wish := wishes.value(b.placeOf(f, at).path); wish != nil {
			wanted, _ := wish.Int64()
			actual, _ := term.Select(b.heap.Value(b.program.Field(f)), owner).Int64()
			sum += min(max(wanted-actual, actual-wanted), math.MaxInt32)
		}
	}
	return sum
}
