package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// An override assumes no more than its callers proved (rule 7). One of a method of the program inherits that method's
// precondition, or true. The library proves nothing when it calls one, so its caller answers for that.

// Forwarders has a method "return super.m(…)" for each inherited method that implements an interface's method only
// in this class. It is verified against that method's contract.
func Forwarders(class *types.Class) (forwarders []*types.Method) {
	var forwarded []*types.Method
	for _, promised := range newlyPromised(class) {
		m := class.Implementation(promised)
		if m.HasBody() && !m.Overrides(promised) && (promised.IsSpecified() || m.IsSpecified()) && !slices.Contains(forwarded, m) {
			forwarded, forwarders = append(forwarded, m), append(forwarders, class.Forwarder(m))
		}
	}
	return forwarders
}

// LeftToLibrary lists the contracts that a class leaves to a method of the library, which is not verified against them.
func LeftToLibrary(class *types.Class) (unmet []*types.Method) {
	for _, promised := range newlyPromised(class) {
		m := class.Implementation(promised)
		isUnseen := m == promised && !m.HasBody() && !class.Has("abstract") && class.MayInherit(m.Name, false)
		if promised.HasContract() && promised.IsSpecified() && (m.Class.IsLibrary() && !m.IsAbstract() || isUnseen) {
			unmet = append(unmet, promised)
		}
	}
	return unmet
}

// newlyPromised lists the methods of the program's interfaces that a class has, and its superclass has not.
func newlyPromised(class *types.Class) (methods []*types.Method) {
	if class.IsInterface() || class.IsLibrary() {
		return nil
	}
	for _, owner := range class.Ancestors() {
		if super := class.Superclass(); !owner.IsInterface() || owner.IsLibrary() || super != nil && super.Inherits(owner) {
			continue
		}
		for _, m := range owner.AllMethods() {
			if m.IsOverridable() && !m.Has("model") {
				methods = append(methods, m)
			}
		}
	}
	return methods
}

// Intrusion is what the program's own code may do during a call that is taken by the library's contract.
type Intrusion struct {
	Breaks  bool // the contract cannot be trusted: the code writes, throws, or replaces what the contract promises
	Caveats []string
}

// IntrusionAt looks at the overrides that a call may run, and at the methods that the library may call back.
func (t *Theory) IntrusionAt(call index.Call) (in Intrusion) {
	isLibrary := func(m *types.Method) bool { return m.Class.IsLibrary() }
	if !isLibrary(call.Method) && !slices.ContainsFunc(call.Method.Overridden(), isLibrary) {
		return in
	}
	targets := t.Targets(call)
	callbacks, _ := t.Callbacks(call)
	for _, m := range slices.Concat(targets, callbacks) {
		if isLibrary(m) || !m.HasBody() {
			continue
		}
		isTarget, summary := slices.Contains(targets, m), t.Summary(m)
		if !t.IsVerified(m) {
			in.Breaks = in.Breaks || isTarget && m.HasContract() && !isEquals(m) || summary.Writes || summary.Throws
			for _, run := range t.EffectsOf(index.Call{Method: m, Exact: true}).Methods {
				add(&in.Caveats, t.StartCaveats(run)...)
			}
			if m.HasContract() && isEquals(m) && !t.plainlyReflexive(m) {
				add(&in.Caveats, "takes "+Name(m)+" to be true of the object itself; annotate it to have that verified")
			}
			if slices.Contains(t.handedOn(call), m) && t.nulls().mayReturnNull(m) {
				add(&in.Caveats, "takes "+Name(m)+" never to return null"+remedy(m))
			}
			if t.mayFail(m) {
				add(&in.Caveats, "takes "+Name(m)+" to return normally; annotate it to have that verified")
			}
		} else if isLibrary(call.Method) {
			in.Breaks = in.Breaks || index.ContractThrows(m, summary.Throws) || !isTarget && !m.IsPure() && summary.Writes
			if asksMore(m) {
				in.Breaks = true
				add(&in.Caveats, "takes "+Name(m)+" to be called only within its precondition, which the library does not know; drop it")
			}
		}
	}
	return in
}

func isEquals(m *types.Method) bool {
	return slices.ContainsFunc(m.Overridden(), func(o *types.Method) bool { return o.Class.Name == "java.lang.Object" })
}

// plainlyReflexive reports whether an equals starts with "if (this == other) return true".
func (t *Theory) plainlyReflexive(m *types.Method) bool {
	t.Uses(m)
	body, _ := m.Body()
	if body == nil || len(body.List) == 0 || body.List[0].Kind != ast.If {
		return false
	}
	test, then := body.List[0].X.Unparenthesized(), body.List[0].Body
	if then.Kind == ast.Block && len(then.List) > 0 {
		then = then.List[0]
	}
	isThis := func(e *ast.Expr) bool { return e.Kind == ast.This && e.Type == nil }
	isParam := func(e *ast.Expr) bool { l := t.Info.Of(e).Local; return l != nil && l.Decl == m.Params[0] }
	compares := test.Kind == ast.Binary && test.Name == "==" && slices.ContainsFunc(test.Args, isThis) &&
		slices.ContainsFunc(test.Args, isParam)
	return compares && then.Kind == ast.Return && then.X.Kind == ast.Literal && then.X.Name == "true"
}

// asksMore reports whether an override has a precondition that no method of the library has for it.
func asksMore(m *types.Method) bool {
	isOpen := func(c *ast.Case) bool { return len(ast.ClausesOf(c.Clauses, "requires")) == 0 }
	return m.HasContract() && !slices.ContainsFunc(m.Contracts(), func(d types.Declaration) bool {
		return slices.ContainsFunc(d.CasesFor(m), isOpen) || d.Owner.Class.IsLibrary() && len(d.Cases) > 0
	})
}

// mayFail reports whether a method that is not verified may fail a check of the JVM, or a callee's precondition.
func (t *Theory) mayFail(m *types.Method) bool {
	reached := []*types.Method{m}
	for i := 0; i < len(reached); i++ {
		uses := t.Uses(reached[i])
		if uses.MayFail || uses.Faulty || len(uses.Throws) > 0 || i > mostMethods {
			return true
		}
		for _, call := range uses.Calls {
			if call.Plain || hasPrecondition(call.Method) {
				return true
			}
			add(&reached, slices.DeleteFunc(slices.Clone(t.Targets(call)), t.IsVerified)...)
		}
	}
	return false
}

func hasPrecondition(m *types.Method) bool {
	return m.HasContract() && !m.EveryCase(func(c *ast.Case) bool { return len(ast.ClausesOf(c.Clauses, "requires")) == 0 })
}
