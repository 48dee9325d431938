package replay

import (
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/rules"
)

func (w *watcher) watchAssertion() (found bool) {
	at := w.obligation.Span
	ast.Visitor{Stmt: func(s *ast.Stmt) bool {
		if s.Kind == ast.Assert && overlaps(at, s.Span) {
			found = true
			w.replace(s.Span, "replay.Watch.check("+w.file.OneLine(s.X.Span)+");")
		} else if s.Kind == ast.Specified && overlaps(at, s.Clauses[0].Span) {
			condition := "false" // of unreachable
			if _, e := w.watched(s.Clauses...); e != nil {
				condition = w.speller().conjunct(e, at)
			}
			found = true
			i := slices.IndexFunc(w.file.Annotations, func(c ast.Comment) bool { return overlaps(at, c.Span) })
			w.insert(w.file.Annotations[i].Span.Start, "replay.Watch.check("+condition+"); ")
		}
		return !found
	}}.WalkStmt(w.body)
	return found
}

func (w *watcher) watchLoop() bool {
	for _, loop := range ast.Loops(w.body) {
		if clause, e := w.watched(loop.Clauses...); e != nil {
			w.atEachHead(loop, "$count++; "+w.headCheck(clause, e))
			return true
		}
	}
	return false
}

func (w *watcher) headCheck(clause *ast.Clause, e *ast.Expr) string {
	s := w.speller().with(`\count`, "$count").with(`\index`, "$count")
	if clause.Keyword == "decreases" {
		claim := map[string]string{"variant-bounded": "$last >= 0", "variant-decreases": "$variant < $last", "well-defined": "true"}[w.obligation.Kind]
		return "$last = $variant; $variant = " + s.java(e) + "; if ($count > 0) replay.Watch.check(" + claim + "); "
	}
	when := map[string]string{"invariant-initial": "$count == 0", "invariant-preserved": "$count > 0", "well-defined": "true"}[w.obligation.Kind]
	return "if (" + when + ") replay.Watch.check(" + s.conjunct(e, w.obligation.Span) + "); "
}

// atEachHead runs statements wherever a loop's invariant must hold.
func (w *watcher) atEachHead(loop *ast.Stmt, statements string) {
	w.insert(loop.Labelled, "{ int $count = -1; long $last = 0, $variant = 0; boolean $broken = false; ")
	isEnhanced := loop.Form == rules.ForEach
	// A guard that is constant must stay so, or javac would miss a return after the loop.
	if isEnhanced || loop.Form == rules.Do || loop.X == nil || loop.X.Unparenthesized().Kind == ast.Literal {
		w.surround(loop.Body.Span, "{ "+statements, " }")
	} else {
		w.surround(loop.X.Unparenthesized().Span, block(statements+"yield true;")+" && (", ")")
	}
	if isEnhanced {
		w.markBreaks(loop.Body, loop.Labels, true)
		w.insert(loop.Span.End, " if (!$broken) { "+statements+"}")
	}
	w.insert(loop.Span.End, " }")
}

func (w *watcher) markBreaks(in *ast.Stmt, labels []string, innermost bool) {
	ast.Visitor{Stmt: func(s *ast.Stmt) bool {
		if innermost && (s.Kind == ast.Loop || s.Kind == ast.Switch) {
			w.markBreaks(s, labels, false)
			return false
		}
		if s.Kind == ast.Break && (innermost && s.Name == "" || slices.Contains(labels, s.Name)) {
			w.replace(s.Span, "{ $broken = true; break "+s.Name+"; }")
		}
		return true
	}}.WalkStmt(in)
}

func (w *watcher) watchNullStore() {
	store := w.expression(func(e *ast.Expr) bool { return e.Kind == ast.Assignment && e.Target().Span == w.obligation.Span })
	if store == nil {
		w.cannot("find the assignment")
		return
	}
	w.surround(store.Args[1].Span, "replay.Watch.nonNull(", ")")
}

func (w *watcher) watchOverflow() {
	e := w.expression(func(e *ast.Expr) bool { return e.Span == w.obligation.Span })
	checked := func(left, right string) string {
		return fmt.Sprintf("replay.Spec.checked(%s, '%c', %s)", left, e.Name[0], right)
	}
	text := func(e *ast.Expr) string { return w.file.OneLine(e.Span) }
	switch {
	case e == nil:
		w.cannot("find the expression")
	case e.Kind == ast.Binary:
		w.replace(e.Span, checked(text(e.Args[0]), text(e.Args[1])))
	case e.Kind == ast.Assignment:
		w.replace(e.Span, text(e.Args[0])+" = "+checked(text(e.Args[0]), text(e.Args[1])))
	case e.Target() != nil:
		w.replace(e.Span, "replay.Spec.second("+checked(text(e.X), "1")+", "+text(e)+")")
	case e.Kind == ast.Unary:
		w.replace(e.Span, checked("0", text(e.X)))
	default:
		w.cannot("watch " + text(e) + " for overflow")
	}
}
