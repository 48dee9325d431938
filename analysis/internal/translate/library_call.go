package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// libraryCall over-approximates a call of a library method without a contract, by what the index says it can reach.
func (t *translator) libraryCall(c *invocation) value {
	call := c.call()
	t.admit(c)
	if t.making && c.method.IsConstructor() && len(c.args) == 0 { // an object of which a run knows only the class
		return value{term.True, c.result}
	}
	t.inexact()
	t.noteNullsToCallbacks(c)
	reach, effects := t.program.ReachOf(call), t.program.EffectsOf(call)
	for _, m := range effects.Methods {
		t.use(m)
		t.trustCode(m)
	}
	t.askForInvariant(c)
	if t.Concrete && (effects.Anything || len(effects.Writes)+len(reach.Arguments) > 0) {
		t.noRealRun() // what it may write, it need not
	}
	if effects.Anything {
		t.noteUnchecked(c, []*types.Type{t.program.Lang("RuntimeException")})
		return t.libraryResult(c, reach, t.anything(c))
	}
	if t.program.MayReflect(call) {
		t.caveat("takes " + objects.Name(c.method) + " not to use reflection on the objects that it is handed; " +
			"hand it only values")
	}
	t.refuseUnknownReads(c)
	t.restOn(t.theory.Guarantors(c.call()))
	frame := rules.Frame{Locations: t.handedArrays(c, reach)}
	for _, l := range effects.Writes {
		frame.Locations = append(frame.Locations, rules.Location{Heap: t.heapOf(l)})
	}
	if c.method.IsConstructor() && c.expr.Kind == ast.Call {
		frame.Locations = append(frame.Locations, t.referenceFields(c.method.Class, c.receiver.Term)...)
	}
	after := t.handOver(c, frame)
	t.emit(&rules.Havoc{Frame: frame, Site: t.writeSite(c.expr.Span)})
	if !reach.Quiet || len(frame.Locations) > 0 {
		t.forgetAfterCall()
	}
	after()
	t.noteUnchecked(c, effects.Throws)
	if thrown := slices.Concat(effects.Throws, t.caughtUnder("Error")); len(thrown) > 0 {
		t.mayThrowOneOf(c.expr.Span, thrown...)
	}
	result := t.arbitrary(c.method.Name+"(…)", c.result)
	t.fact(t.wellTyped(result))
	return t.libraryResult(c, reach, result)
}

func (t *translator) libraryResult(c *invocation, reach *index.Reach, result value) value {
	if reach.NeverNull && c.result.IsReference() {
		t.fact(notNull(result.Term))
	}
	return result
}

// handedArrays is the elements of the arguments that a call may write.
func (t *translator) handedArrays(c *invocation, reach *index.Reach) (elements []rules.Location) {
	for _, i := range reach.Arguments {
		if i >= len(c.given) || c.given[i].Upper().Kind != types.Array {
			continue
		}
		of := c.given[i].Upper().Elem
		whole := rules.Location{Heap: t.Elements(of)}
		if spread := t.info.Of(c.expr).Call.Spread; !spread || i < len(c.args)-1 {
			whole.Object, whole.From, whole.Whole = c.args[i].Term, zero, true
			whole.To = term.Sub(t.lengthOf(whole.Object), one)
		}
		for elements = append(elements, whole); of.Upper().Kind == types.Array; {
			of = of.Upper().Elem
			elements = append(elements, rules.Location{Heap: t.Elements(of)})
		}
	}
	return elements
}

// heapOf is the variable that holds a location of every object.
func (t *translator) heapOf(l index.Location) *term.Term {
	switch {
	case l.Field != nil && l.Field.Modifiers.Has("model"):
		t.again = true
		return t.Abstract(l.Field)
	case l.Field != nil:
		return t.Field(l.Field)
	case l.Elements == types.Object:
		return t.Elements(t.program.Lang("Object"))
	}
	return t.Elements(types.Primitive(l.Elements))
}
