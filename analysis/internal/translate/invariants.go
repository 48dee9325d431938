package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// classClauses translates the class-level clauses with a keyword for an object; the static ones if it has no term.
func (t *translator) classClauses(keyword string, object value, keep func(types.ClassClause) bool) (formulas []rules.Formula) {
	class := object.Type.Upper().Class
	if class == nil {
		return nil
	}
	when := t.guard()
	if object.Term != nil && !t.isThis(object.Term) {
		when = term.And(when, notNull(object.Term))
	}
	for _, c := range class.Clauses(keyword) {
		if c.Modifiers.Has("static") != (object.Term == nil) || keep != nil && !keep(c) {
			continue
		}
		inner := env{
			scope: c.Scope, this: object, spec: newSpec(), annotation: true, mode: Unbounded,
			state: t.state, entry: t.entry, site: t.site, invariant: keyword == "invariant", depth: t.depth,
		}
		if c.Scope.Class.Setting("spec_java_math", "spec_bigint_math") == "spec_java_math" {
			inner.mode = Wrapping
		}
		t.info.Clause(c)
		restore := t.within(inner)
		f := t.formula(rules.ClassInvariant, c.Exprs[0], when)
		restore()
		// Our code can break neither a fact of the library's model nor what is settled.
		if c.Scope.Class.IsLibrary() || t.isSettled(c) {
			f.Parts = []rules.Part{{Term: term.Implies(t.exists(orNull(object.Term)), f.Claim())}}
		}
		formulas = append(formulas, f)
	}
	return formulas
}

// isSettled reports whether an invariant of an enum or a record reads only final numbers, and its constructors are done.
func (t *translator) isSettled(c types.ClassClause) bool {
	class, isHelper := c.Scope.Class, func(m *types.Method) bool { return m.Inherits("helper") && !m.Implicit }
	if c.Keyword != "invariant" || c.Modifiers.Has("static") || class.Decl.Kind != "enum" && class.Decl.Kind != "record" ||
		t.root.Class == class && t.root.Kind != ast.Ordinary || isHelper(t.root) || slices.ContainsFunc(class.Methods("new"), isHelper) ||
		slices.ContainsFunc(t.constructing, func(v value) bool { return v.Type.Class == class }) {
		return false
	}
	return !ast.AnyExpr(c.Exprs[0], func(e *ast.Expr) bool {
		if e.Kind == ast.Name || e.Kind == ast.Field && e.X.Kind == ast.This {
			f := class.Field(e.Name, true)
			return f == nil || !f.Modifiers.Has("final") || f.IsSpecOnly() || f.Type().IsReference() || f.IsStatic() && t.info.FieldConstant(f) == nil
		}
		return !slices.Contains([]ast.ExprKind{ast.Literal, ast.This, ast.Paren, ast.Unary, ast.Binary, ast.Conditional}, e.Kind)
	})
}

// hasUserInvariants reports whether a class, which may be nil, has invariants that our code could break.
func hasUserInvariants(class *types.Class) bool {
	return class != nil && !class.IsLibrary() && len(class.Clauses("invariant")) > 0
}

func orNull(object *term.Term) *term.Term {
	if object == nil {
		return term.Null
	}
	return object
}

// callsIn lists the names of the methods that a clause calls.
func callsIn(c types.ClassClause) (names []string) {
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if e.Kind == ast.Call {
			names = append(names, e.Name)
		}
		return true
	}}.WalkExpr(c.Exprs...)
	return names
}

// relyOn says which invariant clauses a method may assume. One that an invariant
// calls may not assume the clauses with such calls, or its proof would be circular.
func relyOn(m *types.Method) func(types.ClassClause) bool {
	if m == nil || !slices.ContainsFunc(m.Class.Clauses("invariant"), func(c types.ClassClause) bool { return slices.Contains(callsIn(c), m.Name) }) {
		return nil
	}
	return func(c types.ClassClause) bool {
		return !slices.ContainsFunc(callsIn(c), func(name string) bool {
			return slices.ContainsFunc(c.Scope.Class.Visible(name, true), func(called *types.Method) bool { return !called.Inherits("helper") && !called.IsStatic() })
		})
	}
}

// invariantsOf is an object's invariants, with those of the objects in its fields.
func (t *translator) invariantsOf(object value, keep func(types.ClassClause) bool) []rules.Formula {
	var formulas []rules.Formula
	facts := t.eachHeld(object, func(owner, held *types.Class) bool { return hasUserInvariants(held) && !owner.Inherits(held) }, func(held value) {
		formulas = append(formulas, t.classClauses("invariant", held, keep)...)
	})
	return slices.Concat(facts, formulas, t.classClauses("invariant", object, keep))
}

// eachHeld visits the values of an object's fields of the wanted classes, and returns what reading them tells.
func (t *translator) eachHeld(object value, wanted func(owner, held *types.Class) bool, visit func(value)) (facts []rules.Formula) {
	if object.Term == nil || object.Type.Upper().Class == nil {
		return nil
	}
	for _, owner := range object.Type.Upper().Class.Ancestors() {
		for _, f := range owner.Fields() {
			if f.IsStatic() || f.IsSpecOnly() || owner.IsLibrary() || !wanted(owner, f.Type().Upper().Class) {
				continue
			}
			facts = append(facts, rules.Formula{Parts: t.specify(func() {
				t.spec.guard = notNull(object.Term)
				visit(t.loadField(place{of: f.Type(), field: f, object: object, span: f.Decl.NameSpan}))
			})})
		}
	}
	return facts
}

// invariantHolds is \invariant_for, inside an annotation.
func (t *translator) invariantHolds(object value, keep func(types.ClassClause) bool) *term.Term {
	if t.invariant {
		if t.depth > 3 {
			t.unsupported(t.root.NameSpan, "a recursive class invariant")
		}
		defer t.scoped()()
		t.depth++
	}
	return t.conjunction(t.invariantsOf(object, keep))
}

// conjunction is the claim of formulas. Their facts go into the current annotation.
func (t *translator) conjunction(formulas []rules.Formula) *term.Term {
	holds := term.True
	for _, f := range formulas {
		t.facts(f.Parts)
		holds = term.And(holds, f.Claim())
	}
	return holds
}

// visibleInvariants are those that hold at a method's entry or exit: of its class, its receiver, its arguments and its result.
// A caller proves them before the call and the method after it, so nothing is assumed of any object beyond these.
func (t *translator) visibleInvariants(m *types.Method, receiver value, others []value) []rules.Formula {
	if m.Inherits("helper") || m.Kind == ast.Initializer {
		return nil
	}
	keep := relyOn(m)
	formulas := t.classClauses("invariant", value{Type: m.Class.Raw()}, keep)
	for _, class := range t.calledClasses(m) {
		formulas = append(formulas, t.classClauses("invariant", value{Type: class.Raw()}, nil)...)
	}
	if receiver.Term != nil {
		// The code may be an override's, or inherited: the first keeps more than the caller knows of, the second less.
		formulas = append(formulas, t.invariantsOf(value{receiver.Term, asReceiverOf(receiver.Type, m)}, keep)...)
	}
	for i, other := range others {
		if other.Type = m.ResultType(); i < len(m.Params) { // as declared: a generic method keeps no invariant of its T
			other.Type = m.ParamTypes()[i]
		}
		if other.Term != nil {
			formulas = append(formulas, t.invariantsOf(other, keep)...)
		}
	}
	return formulas
}

// calledClasses lists the other classes with static invariants that a method's calls lead to. An override
// has those of the method that it overrides, since they are all that its callers know of.
func (t *translator) calledClasses(m *types.Method) (classes []*types.Class) {
	if t.called == nil {
		t.called = map[*types.Method][]*types.Class{}
	}
	if known, seen := t.called[m]; seen {
		return known
	}
	defer func() { t.called[m] = classes }()
	reached := slices.DeleteFunc(append([]*types.Method{m}, m.Overridden()...), func(each *types.Method) bool {
		return each.Class.IsLibrary() || len(each.Overridden()) > 0 || !makesCalls(each)
	})
	for i := 0; i < min(len(reached), index.MostSummaries); i++ {
		for _, callee := range t.program.Callees(reached[i]) {
			if callee.Class.IsLibrary() || slices.Contains(reached, callee) {
				continue
			}
			reached = append(reached, callee)
			isStatic := func(c types.ClassClause) bool { return c.Modifiers.Has("static") && !m.Class.Inherits(c.Scope.Class) }
			asks := !callee.Inherits("helper") && (callee.HasContract() || callee.IsOverridable()) // any other is inlined
			if asks && slices.ContainsFunc(callee.Class.Clauses("invariant"), isStatic) && !slices.Contains(classes, callee.Class) {
				classes = append(classes, callee.Class)
			}
		}
	}
	return classes
}

func makesCalls(m *types.Method) (calls bool) {
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		calls = calls || e.Kind == ast.Call || e.Kind == ast.New
		return !calls
	}}.WalkMethod(m.Method)
	return calls || m.IsConstructor() && m.Class.Superclass() != nil && !m.Class.Superclass().IsLibrary()
}

// resultInvariants are those that hold when a pure method returns.
func (t *translator) resultInvariants(m *types.Method, result value) []rules.Formula {
	return t.visibleInvariants(m, value{}, append(make([]value, len(m.Params)), result))
}

func asReceiverOf(of *types.Type, m *types.Method) *types.Type {
	if own := of.Upper().Class; own == m.Class || own != nil && (own.IsLibrary() || m.Class.IsInterface() && !m.Class.IsLibrary() && !m.HasBody()) {
		return of
	}
	return m.Class.This()
}

// nonNullFields says that an object's fields, or a class's, are initialised where they must be.
func (t *translator) nonNullFields(class *types.Class, object *term.Term) (f rules.Formula) {
	for _, field := range class.Fields() {
		if field.IsStatic() != (object == nil) || !field.IsNonNull() || field.Modifiers.Has("model") || field.Ordinal >= 0 || t.info.FieldConstant(field) != nil {
			continue
		}
		site := rules.Site{Kind: rules.NullValue, Span: t.where(t.method.NameSpan), Text: field.Decl.Name, Note: "is not nullable, but may be left null", Fatal: true}
		f.Parts = append(f.Parts, rules.Part{Site: site, Term: notNull(term.Select(t.Field(field), orNull(object)))})
	}
	return f
}
