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
	if !t.givesOneValue(c) {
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
	if body, _ := m.Body(); body != nil && (len(body.List) != 1 || body.List[0].Kind != ast.Return) {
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
	return f.Deterministic && (!c.result.IsReference() || !f.Creates && len(f.Unseen) == 0)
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

// isFunction reports whether a call in an annotation has one value, but for which new object that is. One term stands
// for all the objects that a call makes, so no function may see the identity of one, or be able to compare two.
func (t *translator) isFunction(c *invocation) bool {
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
	return f.Deterministic
}

// valueOf is a call's value in an annotation. In the library's contract of a call in code, it speaks of one call that
// the library makes, so it may be any value if it is no function.
func (t *translator) valueOf(c *invocation) value {
	isFunction, isKept := t.isFunction(c), t.moment != nil && c.result.IsReference() && t.factsOf(c.call()).Creates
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
