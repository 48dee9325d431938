package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// invocation is a call or a creation whose method is chosen.
type invocation struct {
	*choice
	of   *operand
	args []*operand
	// solver has its variables. It is that of an outer call, if this one is an argument whose target is inferred.
	solver *inference
}

// invoke gives an operand its method. It is done unless its type depends on a target (JLS 15.12).
func (x *operand) invoke(ch *choice, args []*operand) {
	x.call = &invocation{choice: ch, of: x, args: args}
	if !ch.result.MentionsAny(ch.variables) || ch.unchecked {
		x.call.finish(nil)
	}
}

// join brings a call's variables into an inference.
func (call *invocation) join(in *inference) bool {
	if in.final {
		call.solver = in
	}
	return in.arguments(call.choice, call.args)
}

func (call *invocation) finish(target *types.Type) {
	x, c := call.of, call.of.at
	params, result := call.params, call.result
	if len(call.variables) > 0 {
		if call.solver == nil {
			call.infer(target)
		}
		if result.MentionsAny(call.solver.thrown) {
			x.blame(c.unmodelled(x.expr.NameSpan, "a result whose type is inferred from what a function throws"))
		}
		params, result = nil, call.solver.Apply(result)
		for _, param := range call.params {
			params = append(params, call.solver.Apply(param))
		}
	}
	if call.unchecked && (x.expr.Kind == ast.Call || x.expr.Type.Diamond) {
		result = result.Erased() // javac erases what it infers, and not what is declared
	}
	x.Call = &Call{Method: call.method, Params: params, Spread: call.phase == spreading, Unchecked: call.unchecked}
	for i, arg := range call.args {
		arg.finish(paramAt(params, i, x.Call.Spread))
	}
	call.describe()
	for i, arg := range call.args {
		c.convert(arg.expr, arg.Expr, paramAt(x.Call.Params, i, x.Call.Spread))
	}
	switch {
	case isConstructorCall(x.expr):
		result = voidType
	case x.expr.Class != nil:
		result = c.anonymous(x, result)
	}
	x.is(result.Capture())
}

// infer solves the variables of a call, with those of the calls and functions among its arguments.
func (call *invocation) infer(target *types.Type) {
	x, c := call.of, call.of.at
	in := c.inference(true)
	ok := call.join(in)
	if ok && target != nil && target.Kind != types.Void && !call.unchecked && !call.ignores(target) {
		ok = in.Require(in.returns(call.result, target, assigning))
	}
	if ok && in.complete() {
		return
	}
	switch name := c.text(x.expr.NameSpan); {
	case in.Exhausted():
		x.blame(c.unmodelled(x.expr.NameSpan, "this call of `%s`, with so many type arguments to infer", name))
	case in.Doubt || call.isSketched():
		x.blame(c.missing(x.expr.NameSpan,
			"the type arguments of `%s`, which depend on a class that is not found"+howToAdd, name))
	default:
		x.blame(c.wrong(x.expr.NameSpan, "no type arguments make this call of `%s` valid", name))
	}
	in.Abandon(c.hiddenBy(x.Fault))
}

// ignores reports whether a call cannot suit a target, where type arguments are taken on trust.
func (call *invocation) ignores(target *types.Type) bool {
	if !call.of.at.annotation && !call.isSketched() {
		return false
	}
	trial := call.of.at.inference(false)
	return !call.join(trial) || !trial.Require(trial.returns(call.result, target, assigning))
}

// describe finds the most specific method that a .jml file adds for the receiver and the arguments of a finished call.
func (call *invocation) describe() {
	x, m := call.of, call.method
	if x.Call.Described = m; m == nil || call.phase == spreading {
		return
	}
	overloads := m.Class.Methods("new")
	if !m.IsConstructor() {
		x.Call.Described, overloads = call.site.Class.Restated(m), call.site.Class.Visible(m.Name, x.at.annotation)
	}
	var possible []*choice
	for _, added := range overloads {
		if !added.IsAdded() || added.IsStatic() != m.IsStatic() || len(added.Params) != len(m.Params) {
			continue
		}
		if ch := call.described(added); ch != nil {
			possible = append(possible, ch)
		}
	}
	if best := x.at.mostSpecific(possible, call.args); best != nil {
		x.Call.Described, x.Call.Params = best.method, best.params
	}
}

// described is an added method with this call's type arguments, if it is the call's own for narrower arguments; or nil.
func (call *invocation) described(added *types.Method) *choice {
	x, site := call.of, call.site
	if call.solver != nil {
		site = call.solver.Apply(site)
	}
	ch, in := &choice{signature: signatureOf(added, site, nil)}, x.at.inference(false)
	in.Declare(ch.variables...)
	for i, arg := range call.args {
		own, actual := ch.params[i], x.Call.Params[i]
		value := arg.Expr
		if !actual.IsReference() || !arg.Type.IsReference() {
			value = &Expr{Type: x.at.World.Boxed(arg.Type)}
			if !actual.IsReference() {
				value.Type = actual
			}
		}
		narrower := types.IsSubtype(own, call.method.ParamTypes()[i]) || own.Kind == actual.Kind && !own.IsReference()
		if !narrower || !in.Require(in.converts(value, own, strict)) {
			return nil
		}
	}
	if in.Doubt || !in.ResolveAll() {
		return nil
	}
	ch.params, ch.variables = slices.Clone(ch.params), nil
	for i, param := range ch.params {
		ch.params[i] = in.Apply(param)
	}
	return ch
}

// abandon finishes the arguments of a call that has no method, and gives what hides their targets.
func (c *checker) abandon(args []*operand, f *Fault) *types.Type {
	hidden := c.hiddenBy(f)
	for _, arg := range args {
		arg.finish(hidden)
	}
	return hidden
}
