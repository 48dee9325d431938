package replay

import (
	"fmt"
	"strings"

	"loopscope/analysis/internal/ast"
)

// watchWrite checks a write against the frame that the obligation's message quotes.
func (w *watcher) watchWrite() {
	write := w.expression(func(e *ast.Expr) bool {
		return e.Target() != nil && (e.Target().Span == w.obligation.Span || e.Span == w.obligation.Span)
	})
	if write == nil {
		w.cannot("watch the writes of a call")
		return
	}
	w.declareFrame()
	switch target := write.Target(); {
	case target.Kind == ast.Index:
		w.surround(target.X.Span, "$frame.array(", ")")
		w.surround(target.Args[0].Span, "$frame.index(", ")")
	case target.Kind == ast.Field:
		w.surround(target.X.Span, "$frame.write(", fmt.Sprintf(", %q)", target.Name))
	case w.ownerOf(target.Name) == "this":
		w.insert(target.Span.Start, fmt.Sprintf("$frame.write(this, %q).", target.Name))
	default:
		w.insert(target.Span.Start, fmt.Sprintf("$frame.write((%s) null, %q).", w.method.Class.Decl.Name, target.Name))
	}
}

func (w *watcher) ownerOf(field string) string {
	if f := w.method.Class.Field(field, true); f != nil && !f.IsStatic() {
		return "this"
	}
	return "null"
}

func (w *watcher) declareFrame() {
	var roots []string
	if !w.method.IsStatic() && !w.method.IsConstructor() {
		roots = append(roots, "this")
	}
	for _, param := range w.method.Params {
		roots = append(roots, param.Name)
	}
	frame := "var $frame = new replay.Frame(new Object[] {" + strings.Join(roots, ", ") + "})"
	isQuoted := func(c *ast.Clause) bool {
		return strings.Contains(w.obligation.Message, "`"+strings.TrimSuffix(w.file.OneLine(c.Span), ";")+"`")
	}
	for _, loop := range ast.Loops(w.body) {
		for _, c := range loop.Clauses {
			if ast.Within(w.obligation.Span, loop.Span) && isQuoted(c) {
				w.insert(loop.Labelled, "{ "+frame+w.speller().locations(c)+"; ")
				w.insert(loop.Span.End, " }")
				return
			}
		}
	}
	found := w.method.IsPure()
	w.eachCase(func(s speller, c *ast.Case) {
		for _, clause := range ast.ClausesOf(c.Clauses, "assignable") {
			if !w.method.IsPure() && s.file == w.file && isQuoted(clause) {
				found, frame = true, frame+s.locations(clause)
			}
		}
	})
	if !found {
		w.cannot("find the frame")
	}
	w.entry += frame + "; "
}

func (s speller) locations(c *ast.Clause) (calls string) {
	bound := func(e *ast.Expr, otherwise string) string {
		if e == nil {
			return otherwise
		}
		return s.java(e)
	}
	for _, e := range c.Exprs {
		switch {
		case e.Kind == ast.Name:
			calls += fmt.Sprintf(".allow(%s, %q)", s.ownerOf(e.Name), e.Name)
		case e.Kind == ast.Field:
			calls += fmt.Sprintf(".allow(%s, %q)", s.java(e.X), e.Name)
		case e.Kind == ast.AllFields:
			calls += ".allow(" + s.java(e.X) + ")"
		case e.Kind == ast.Index:
			calls += fmt.Sprintf(".allow(%s, %s, %[2]s)", s.java(e.X), s.java(e.Args[0]))
		case e.Kind == ast.Slice:
			calls += fmt.Sprintf(".allow(%s, %s, %s)", s.java(e.X), bound(e.Args[0], "0"), bound(e.Args[1], "Long.MAX_VALUE"))
		case !strings.HasSuffix(e.Name, "nothing"):
			s.cannot("evaluate the location " + s.file.OneLine(e.Span))
		}
	}
	return calls
}
