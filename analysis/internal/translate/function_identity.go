package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// A call has one value only if it is deterministic, and then but for which new object that is.

// agree says that a result in code is the value that the same call has in an annotation.
func (t *translator) agree(c *invocation, result value) {
	if !t.givesOneValue(c) && (c.result.IsReference() || !t.isAnnotatedWith(c) || !t.presumeFunction(c)) {
		return
	}
	if !c.method.Has("model") || c.method.Class.IsLibrary() {
		t.fact(term.Eq(result.Term, t.application(c)))
		return
	}
	t.facts(t.specify(func() { t.fact(term.Eq(result.Term, t.apply(c).Term)) }))
}

// agreeAfterBody does so for a call whose code was run in place, unless an annotation would read that code too.
func (t *translator) agreeAfterBody(c *invocation, result value) value {
	m := c.method
	if t.Concrete || !m.IsPure() || !m.IsSpecified() || m.IsConstructor() || c.result.Kind == types.Void {
		return result
	}
	body, _ := m.Body()
	if body != nil && (len(body.List) != 1 || body.List[0].Kind != ast.Return || !t.isFunction(c)) {
		t.agree(c, result)
	}
	return result
}

// givesOneValue reports whether all calls in one state give the very same result.
func (t *translator) givesOneValue(c *invocation) bool {
	if c.result.IsReference() && c.method.Class.IsLibrary() {
		return false
	}
	f := t.factsOf(c.call())
	return f.Deterministic && (!c.result.IsReference() || !f.GivesNew(c.result) && len(f.Unseen) == 0)
}

// hasOtherContracts reports whether other calls may run a method, and know it by another contract of the program's.
func hasOtherContracts(m *types.Method) bool {
	return !m.Class.IsLibrary() && slices.ContainsFunc(m.Overridden(), func(o *types.Method) bool { return o.IsPure() })
}

// creatorsOf lists the functions, by ID, that may make anew each time the object that a term in an annotation means.
func (t *translator) creatorsOf(object *term.Term) (ids []string) {
	sources := object.Args
	switch object.Op {
	case term.OpApply:
		if t.creating[object.Decl.ID] {
			ids = append(ids, object.Decl.ID)
		}
	case term.OpIte:
		sources = sources[1:]
	case term.OpSelect:
	default:
		return nil
	}
	for _, source := range sources {
		ids = append(ids, t.creatorsOf(source)...)
	}
	return ids
}

// isFunction reports whether a call in an annotation is shown to have one value, but for which new object that is.
func (t *translator) isFunction(c *invocation) bool {
	return t.factsOf(c.call()).Deterministic && t.hidesNewOperands(c)
}

// presumeFunction takes the author's `pure` for it, with a caveat, if nothing is seen to speak against that.
func (t *translator) presumeFunction(c *invocation) bool {
	m := c.method
	if m.Class.IsLibrary() || !m.IsPure() || t.factsOf(c.call()).Erratic || !t.hidesNewOperands(c) {
		return false
	}
	t.trustFunction(m)
	return true
}

// isAnnotatedWith reports whether the annotations of the method that is being proved call the same function.
func (t *translator) isAnnotatedWith(c *invocation) bool {
	calls := slices.Concat(t.program.ContractUses(t.root).Calls, t.program.Uses(t.root).Calls)
	return slices.ContainsFunc(calls, func(call index.Call) bool {
		return call.Annotation && (call.Method == c.method || c.method.Overrides(call.Method))
	})
}

// hidesNewOperands reports whether a call can neither see the identity of a new object nor compare two, for one term
// stands for all the objects that a call makes.
func (t *translator) hidesNewOperands(c *invocation) bool {
	f := t.factsOf(c.call())
	var earlier []string
	for _, v := range append([]value{c.receiver}, c.args...) {
		if v.Term == nil || !v.Type.IsReference() {
			continue
		}
		creators := t.creatorsOf(v.Term)
		isByValue := index.IsValue(v.Type) && c.method.Class.IsEmbedded() && c.method.Has("model")
		if f.Identifies && len(creators) > 0 && !isByValue {
			return false
		}
		if index.IsValue(v.Type) {
			continue
		}
		if slices.ContainsFunc(creators, func(id string) bool { return slices.Contains(earlier, id) }) {
			return false
		}
		earlier = append(earlier, creators...)
	}
	return true
}

// valueOf is a call's value in an annotation. In the library's contract of a call in code, it speaks of one call that
// the library makes, so it may be any value if it is no function.
func (t *translator) valueOf(c *invocation) value {
	isFunction := t.isFunction(c) || t.presumeFunction(c)
	isKept := t.moment != nil && t.factsOf(c.call()).GivesNew(c.result)
	if isFunction && !isKept {
		return value{t.application(c), c.result}
	}
	if !isFunction && (!t.scope.Class.IsLibrary() || t.function) {
		t.unsupported(c.expr.Span, "`%s` in an annotation, since two calls in one state may differ", c.method.Name)
	}
	applied := t.application(c)
	once := &term.Decl{ID: t.unique(c.method.Name), Display: c.method.Name, Sort: applied.Sort}
	t.creating[once.ID] = isKept
	return value{t.atMoment(once, applied.Args...), c.result}
}
