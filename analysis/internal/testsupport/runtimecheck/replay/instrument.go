package replay

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/resolve"
	"loopscope/analysis/internal/testsupport/runtimecheck"
)

type edit struct {
	span ast.Span
	text string
}

// watcher gathers the edits that watch one obligation. No edit moves a line.
type watcher struct {
	file       *ast.File
	classes    []*resolve.Class
	method     *resolve.Method
	body       *ast.Stmt
	obligation report.Obligation
	entry      string // statements for the start of the body
	edits      []edit
	temporary  int
	err        error
}

// Instrument gives a file's text with checks that a method's inputs meet its precondition, and that an obligation holds.
func Instrument(file *ast.File, method ast.Span, o report.Obligation) (string, error) {
	w := &watcher{file: file, classes: runtimecheck.Classes(file), obligation: o}
	for _, class := range w.classes {
		for _, decl := range class.Decl.Methods {
			if decl.Span == method && !decl.Implicit {
				w.method = class.MethodOf(decl)
				w.body, _ = decl.Body()
			}
		}
	}
	if w.body == nil {
		return "", errors.New("cannot find the method's body")
	}
	w.checkInputs()
	w.watch()
	w.edits = slices.Insert(w.edits, 0, edit{point(firstStatement(w.body)), w.entry})
	slices.SortStableFunc(w.edits, func(a, b edit) int {
		return cmp.Or(cmp.Compare(a.span.Start, b.span.Start), cmp.Compare(a.span.End, b.span.End))
	})
	var text strings.Builder
	done := 0
	for _, e := range w.edits {
		text.WriteString(file.Text[done:e.span.Start] + e.text + strings.Repeat("\n", strings.Count(file.Source(e.span), "\n")))
		done = e.span.End
	}
	return text.String() + file.Text[done:], w.err
}

func (w *watcher) watch() {
	switch kind := w.obligation.Kind; {
	case isNullStore(w.obligation):
		w.watchNullStore()
	case exceptions[kind] != "":
	case kind == "overflow":
		w.watchOverflow()
	case kind == "frame":
		w.watchWrite()
	case kind == "precondition":
		w.watchCall()
	case kind == "signals":
		w.watchExceptions()
	case !w.watchLoop() && !w.watchAssertion() && !w.watchReturn() && kind != "well-defined": // checkInputs watches a precondition
		w.cannot("find the clause")
	}
}

func point(offset int) ast.Span { return ast.Span{Start: offset, End: offset} }

func (w *watcher) insert(offset int, text string) { w.replace(point(offset), text) }

func (w *watcher) replace(span ast.Span, text string) { w.edits = append(w.edits, edit{span, text}) }

func (w *watcher) surround(span ast.Span, before, after string) {
	w.insert(span.Start, before)
	w.insert(span.End, after)
}

func (w *watcher) fresh() string {
	w.temporary++
	return fmt.Sprint("$", w.temporary)
}

func (w *watcher) cannot(what string) string {
	w.err = errors.Join(w.err, errors.New("cannot "+what))
	return ""
}

func (w *watcher) speller() speller { return speller{watcher: w, file: w.file} }

// firstStatement is the first offset in a body where a statement may stand.
func firstStatement(body *ast.Stmt) int {
	if len(body.List) > 0 {
		if call := body.List[0].X; call != nil && call.Kind == ast.Call && (call.Name == "this" || call.Name == "super") {
			return body.List[0].Span.End
		}
	}
	return body.Span.Start + 1
}

// expression is the outermost one in the body that passes a test, or nil.
func (w *watcher) expression(test func(*ast.Expr) bool) (found *ast.Expr) {
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if found == nil && test(e) {
			found = e
		}
		return found == nil
	}}.WalkStmt(w.body)
	return found
}

// watched is the expression of a clause that holds the obligation, or nil.
func (w *watcher) watched(clauses ...*ast.Clause) (*ast.Clause, *ast.Expr) {
	for _, c := range clauses {
		for _, e := range c.Exprs {
			if e != nil && ast.Within(w.obligation.Span, e.Span) {
				return c, e
			}
		}
	}
	return nil, nil
}
