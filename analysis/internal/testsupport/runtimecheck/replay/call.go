package replay

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

// watchCall checks the conjunct of a callee's precondition that the obligation quotes.
func (w *watcher) watchCall() {
	call := w.expression(func(e *ast.Expr) bool { return e.Kind == ast.Call && e.Span == w.obligation.Span })
	if call == nil {
		w.cannot("find the call")
	} else if !w.watchCallees(call) && !w.watchArguments(call) {
		w.cannot("find the callee's clause")
	}
}

// quoted writes the conjunct, if a clause has it.
func (s speller) quoted(c *ast.Clause) string {
	e := c.Exprs[0]
	i := strings.Index(s.file.Source(e.Span), s.obligation.Text)
	if i < 0 {
		return ""
	}
	return s.conjunct(e, ast.Span{Start: e.Span.Start + i, End: e.Span.Start + i + len(s.obligation.Text)})
}

func (s speller) required(callee *resolve.Method, d resolve.Declaration) string {
	for i, param := range d.Params {
		if callee.ParamIsNonNull(i) && s.obligation.Text == param.Name+" != null" {
			return cmp.Or(s.names[param.Name], param.Name) + " != null"
		}
	}
	for _, c := range d.Cases {
		for _, clause := range ast.ClausesOf(c.Clauses, "requires") {
			if condition := s.quoted(clause); condition != "" {
				return condition
			}
		}
	}
	return ""
}

// watchCallees puts the check into each method of the file that may be called, so that the JVM picks the one that is.
func (w *watcher) watchCallees(call *ast.Expr) (found bool) {
	line := 1 + strings.Count(w.file.Text[:call.NameSpan.Start], "\n")
	for _, class := range w.classes {
		for _, callee := range class.Methods(call.Name) {
			condition := w.speller().required(callee, callee.Declaration)
			for _, invariant := range class.Clauses("invariant") {
				if condition == "" && !callee.IsStatic() {
					condition = w.speller().quoted(invariant.Clause)
				}
			}
			if body, _ := callee.Body(); body != nil && condition != "" {
				found = true
				w.insert(firstStatement(body), fmt.Sprintf("if (replay.Watch.isCalledFrom(%d)) replay.Watch.check(%s); ", line, condition))
			}
		}
	}
	return found
}

// watchArguments checks before a call of the library, whose code cannot be changed. It evaluates the arguments again.
func (w *watcher) watchArguments(call *ast.Expr) bool {
	class := w.receiverClass(call)
	if class == nil || len(call.Args) == 0 || ast.AnyExpr(call, func(e *ast.Expr) bool { return e.Target() != nil }) {
		return false
	}
	for _, callee := range class.Visible(call.Name, false) {
		if len(callee.Params) != len(call.Args) {
			continue
		}
		for _, d := range callee.Contracts() {
			receiver := w.file.Source(call.X.Span)
			s := w.speller().with("size", receiver+".size()").with("count", receiver+".length()")
			s.file = d.Scope.File
			for i, param := range d.Params {
				s = s.with(param.Name, "("+w.file.OneLine(call.Args[i].Span)+")")
			}
			if condition := s.required(callee, d); condition != "" {
				first := call.Args[0].Span
				w.insert(first.Start, "replay.Watch.check("+condition+") ? "+w.file.OneLine(first)+" : ")
				return true
			}
		}
	}
	return false
}

// receiverClass knows parameters and the names of classes.
func (w *watcher) receiverClass(call *ast.Expr) *resolve.Class {
	if call.X == nil || call.X.Kind != ast.Name {
		return nil
	}
	if i := slices.IndexFunc(w.method.Params, func(v *ast.Variable) bool { return v.Name == call.X.Name }); i >= 0 {
		return w.method.ParamTypes()[i].Upper().Class
	}
	return w.method.Scope.FindClass(call.X.Name)
}
