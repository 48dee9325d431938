package translate

import (
	"cmp"
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/rules"
	"loopscope/rules/term"
)

func (c *invocation) call() index.Call {
	return index.Call{Method: c.method, Receiver: c.receiver.Type, Expr: c.expr, Exact: c.exact, Plain: c.plain}
}

// ledgerCall is a call with the operands that exist before it.
func (t *translator) ledgerCall(c *invocation) objects.Call {
	call, m := objects.Call{Call: c.call(), Super: c.super}, c.method
	if c.receiver.Term != nil && c.expr.Kind != ast.New {
		name := "this"
		if c.expr.X != nil && c.expr.X.Kind != ast.Super {
			name = t.text(c.expr.X.Span)
		}
		call.Operands, call.Declared = append(call.Operands, t.object(c.receiver, name)),
			append(call.Declared, m.Class.This())
	}
	for i, arg := range c.args {
		call.Operands = append(call.Operands, t.object(arg, "the argument "+m.Params[i].Name))
		call.Declared = append(call.Declared, m.ParamTypes()[i])
	}
	return call
}

// invoke chooses how a call is modelled: as a function, by its body, by its contract, or as anything at all.
func (t *translator) invoke(c *invocation) value {
	defer t.bindContainers(c)()
	finish := t.fitContainer(c)
	if t.mayAskInteger(c) {
		return finish(t.askInteger(c))
	}
	return finish(t.modelCall(c))
}

func (t *translator) modelCall(c *invocation) value {
	m := c.method
	if exact := arithmetic.Builtin(m, termsOf(c.args)); exact != nil {
		return value{exact, c.result}
	}
	if t.spec != nil {
		return t.resultOnlyExisting(c, t.apply(c))
	}
	if c.plain {
		return t.libraryCall(c)
	}
	t.askRequirements(c)
	c.exact = c.exact || t.runsOnlyItself(c)
	if t.isRecursion(c) {
		return t.recurse(c)
	}
	intruded := t.theory.IsIntruded(c.call())
	inlines := m.HasBody() && c.exact && !t.summary(m).Recursive && (!m.HasContract() || !m.IsSpecified() || intruded)
	byContract := !inlines && !intruded && (m.HasContract() || m.IsPure() || m.IsSpecified())
	runs := t.Concrete && !m.Class.IsLibrary() && !m.Has("model")
	switch {
	case byContract && !runs:
		t.trustContract(c.call())
		t.trustIntruders(c.call())
		return t.byContract(c)
	case byContract:
		t.beforeCall(c)
	case !inlines || !t.theory.IsPartOfCallers(m):
		t.admit(c)
	case m.IsSpecified() && !m.Implicit:
		t.typedArguments(c)
	}
	switch {
	case runs && c.exact && !m.HasBody(): // native code is not there to be run
		t.noRealRun()
		return t.arbitrary("result", c.result)
	case inlines, runs && c.exact:
		return t.agreeAfterBody(c, t.inline(c))
	case runs:
		return t.dispatch(c)
	}
	return t.withoutContract(c)
}

// admit proves what any callee may assume without saying so: that its arguments are not null, that the objects
// on which it relies are valid, and that it sees no unfinished one.
func (t *translator) admit(c *invocation) {
	m := c.method
	if !c.plain && (m.IsSpecified() || m.HasContract() || m.IsPure() ||
		slices.ContainsFunc(t.theory.Targets(c.call()), t.theory.IsVerified)) {
		t.typedArguments(c)
	}
	t.spareOverrides(c)
	for _, needed := range t.setFields(c) {
		t.askOfObjects(c, needed.text, needed.holds)
	}
	call := t.ledgerCall(c)
	for _, f := range t.gathered(func() []rules.Formula { return t.ledger.AreValid(call) }) {
		for _, part := range f.Parts {
			switch site := part.Site; {
			case site.Kind == rules.WellDefined || site.Kind == "":
				t.enforce([]rules.Part{part})
			case site.Note != "":
				t.askOfObjects(c, site.Text+" ("+site.Note+")", part.Term)
			default:
				t.askOfObjects(c, site.Text, part.Term)
			}
		}
	}
	t.ledger.Close(call)
}

// handOver tells the ledger of a call whose code is not seen, and that may write a frame. The function that it returns
// is called once the frame is forgotten.
func (t *translator) handOver(c *invocation, frame rules.Frame) (after func()) {
	if len(t.constructing) > 0 && c.expr.Kind != ast.New && !c.method.IsStatic() &&
		t.program.LetsOutReceiver(c.call()) {
		t.letOut(c.receiver)
	}
	call := t.ledgerCall(c)
	call.Everything = frame.IsOpenEnded()
	for _, l := range frame.Locations {
		if at, isReal := t.locationOf(l.Heap); isReal {
			call.Frame = append(call.Frame, at)
		}
	}
	if t.noteWrites(c, call.Frame); !call.Everything && len(call.Frame) == 0 {
		return func() {}
	}
	t.ledger.Calling(call)
	return t.ledger.Keeping(call, t.remember().name)
}

// locationOf is the location that a heap variable holds. A data group's marker holds none.
func (t *translator) locationOf(heap *term.Term) (at index.Location, isReal bool) {
	f, element := t.ContentOf(heap)
	if element != nil {
		return index.ElementsOf(element), true
	}
	return index.Location{Field: f}, f != nil
}

// withoutContract is a call of the program's code, which may do anything but break what every method keeps.
func (t *translator) withoutContract(c *invocation) value {
	t.trustContract(c.call())
	t.askForInvariant(c)
	result := t.anything(c)
	if c.method.ResultIsNonNull() && !c.method.Class.IsLibrary() {
		t.fact(term.And(notNull(result.Term), t.resultElementsAreSet(c.method, result)))
	}
	return result
}

// anything is a call of which nothing is known: it may write, return and throw anything.
func (t *translator) anything(c *invocation) value {
	t.refuseUnknownReads(c)
	t.notePlainCallee(c)
	t.inexact()
	after := func() {}
	if c.method != nil {
		after = t.handOver(c, rules.Frame{Everything: term.True})
		if t.program.EffectsOf(c.call()).Reflects {
			t.caveat("takes the reflection that " + objects.Name(c.method) + " leads to not to set a field; avoid " +
				"it here")
		}
	} else {
		t.leaveToUnknown(c)
	}
	t.havocEverything(c.expr.Span)
	after()
	t.mayThrowOneOf(c.expr.Span, t.program.Lang("Throwable"))
	result := t.arbitrary("result", c.result)
	t.fact(t.wellTyped(result))
	return result
}

// leaveToUnknown hands the objects to a method that is not even found. It may be the program's, and rely on any.
func (t *translator) leaveToUnknown(c *invocation) {
	unknown := t.root.Class.Stand(c.expr.Span)
	unknown.Name = cmp.Or(c.expr.Name, "the call")
	for _, u := range t.constructing {
		if ast.AnyExpr(c.expr, func(e *ast.Expr) bool {
			return e.Kind == ast.This ||
				e.IsOwnCall() && e.Name != "super"
		}) {
			t.ledger.Reach(u, term.True)
		}
	}
	t.theory.RelyOnAll(unknown)
	t.admit(&invocation{method: unknown, expr: c.expr, exact: true})
	t.ledger.OpenAll()
}
