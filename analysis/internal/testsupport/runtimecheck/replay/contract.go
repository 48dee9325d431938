package replay

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

// eachCase visits the method's own and inherited cases, with a speller for which parameters have their values at entry.
func (w *watcher) eachCase(visit func(speller, *ast.Case)) {
	for _, d := range w.method.Contracts() {
		s := w.speller().with(`\result`, "$result")
		s.file = d.Scope.File
		for i, param := range d.Params {
			s = s.with(param.Name, fmt.Sprint("$parameter", i))
		}
		for _, c := range d.Cases {
			visit(s, c)
		}
	}
}

func (s speller) precondition(c *ast.Case) string {
	conjuncts := []string{"true"}
	for _, clause := range ast.ClausesOf(c.Clauses, "requires") {
		conjuncts = append(conjuncts, s.java(clause.Exprs[0]))
	}
	return strings.Join(conjuncts, " && ")
}

// applies names whether a case's precondition held at entry.
func (s speller) applies(c *ast.Case) string {
	name, condition := s.fresh(), s.precondition(c)
	s.entry += "boolean " + name + " = " + condition + "; "
	return name
}

func (w *watcher) checkInputs() {
	m, conjuncts := w.method, []string{"true"}
	for i, param := range m.Params {
		w.entry += fmt.Sprintf("var $parameter%d = %s; ", i, param.Name)
		if m.ParamTypes()[i].IsReference() && m.ParamIsNonNull(i) {
			conjuncts = append(conjuncts, param.Name+" != null")
		}
	}
	if !m.IsStatic() && !m.IsConstructor() && !m.Has("helper") {
		for _, invariant := range m.Class.Clauses("invariant") {
			conjuncts = append(conjuncts, w.speller().java(invariant.Exprs[0]))
		}
	}
	var cases []string
	w.eachCase(func(s speller, c *ast.Case) { cases = append(cases, s.precondition(c)) })
	// The callers of an overridden method with no contract promise nothing.
	if len(cases) > 0 && !slices.ContainsFunc(m.Overridden(), func(o *resolve.Method) bool { return !o.HasContract() }) {
		conjuncts = append(conjuncts, "("+strings.Join(cases, " || ")+")")
	}
	w.entry += "if (replay.Watch.isFirstCall() && !(" + strings.Join(conjuncts, " && ") + `)) throw replay.Watch.stop("the inputs do not meet the precondition"); `
}

// promise is the watched condition on a normal return, or empty.
func (w *watcher) promise() (condition string) {
	at := w.obligation.Span
	if w.obligation.Kind == "postcondition" && at == w.method.NameSpan && w.method.ResultIsNonNull() {
		return "$result != null"
	}
	w.eachCase(func(s speller, c *ast.Case) {
		if _, e := w.watched(ast.ClausesOf(c.Clauses, "ensures")...); e != nil && s.file == w.file {
			condition += "(!" + s.applies(c) + " || " + s.conjunct(e, at) + ") && "
		}
	})
	for _, keyword := range []string{"invariant", "initially", "constraint"} {
		for _, c := range w.method.Class.Clauses(keyword) {
			if _, e := w.watched(c.Clause); e != nil {
				s := w.speller()
				for _, param := range w.method.Params { // it may hide a field
					s = s.with(param.Name, "this."+param.Name)
				}
				return s.conjunct(e, at)
			}
		}
	}
	return strings.TrimSuffix(condition, " && ")
}

// watchReturn turns each return into a jump to the check, which so comes after every finally.
func (w *watcher) watchReturn() bool {
	condition := w.promise()
	if condition == "" {
		return false
	}
	leave := ""
	if !w.method.IsConstructor() && w.method.ResultType().Kind != resolve.Void {
		w.entry, leave = w.entry+w.file.Source(w.method.Result.Span)+" $result; ", "return $result; "
	}
	w.entry += "$body: if (true) { "
	ast.Visitor{Expr: func(*ast.Expr) bool { return false }, Stmt: func(s *ast.Stmt) bool {
		if s.Kind == ast.Return && s.X == nil {
			w.replace(s.Span, "break $body;")
		} else if s.Kind == ast.Return {
			w.replace(ast.Span{Start: s.Span.Start, End: s.X.Span.Start}, "{ $result = ")
			w.insert(s.Span.End, " break $body; }")
		}
		return s.Kind != ast.LocalClass
	}}.WalkStmt(w.body)
	w.insert(w.body.Span.End-1, "} replay.Watch.note("+condition+"); "+leave)
	return true
}

func (w *watcher) watchExceptions() {
	checks := ""
	w.eachCase(func(s speller, c *ast.Case) {
		allowed := []string{fmt.Sprint(c.Behavior != "normal_behavior")}
		for _, clause := range ast.ClausesOf(c.Clauses, "signals_only") {
			listed := "false"
			for _, t := range clause.Types {
				listed += " || $thrown instanceof " + t.Name
			}
			allowed = append(allowed, "("+listed+")")
		}
		for _, clause := range ast.ClausesOf(c.Clauses, "signals") {
			v := clause.Vars[0]
			holds := s.with(v.Name, "(("+v.Type.Name+") $thrown)").java(clause.Exprs[0])
			allowed = append(allowed, "(!($thrown instanceof "+v.Type.Name+") || "+holds+")")
		}
		checks += "replay.Watch.note(!" + s.applies(c) + " || " + strings.Join(allowed, " && ") + "); "
	})
	w.entry += "try { "
	w.insert(w.body.Span.End-1, "} catch (Throwable $thrown) { "+checks+"throw $thrown; }")
}
