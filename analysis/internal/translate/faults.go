package translate

import (
	"fmt"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/rules"
)

// where is the place in the checked file for a span of the current one.
func (t *translator) where(span ast.Span) ast.Span {
	switch {
	case t.site != nil:
		return *t.site
	case t.scope.File != t.program.Home() && !t.isAdded(span):
		return t.root.NameSpan
	}
	return span
}

func (t *translator) text(span ast.Span) string {
	const longest = 400
	file := t.scope.File
	if t.isAdded(span) {
		file = &ast.File{Text: t.Text}
	}
	if span.End-span.Start > longest {
		return file.OneLine(ast.Span{Start: span.Start, End: span.Start + longest}) + "…"
	}
	return file.OneLine(span)
}

func (t *translator) siteOf(kind rules.Kind, span ast.Span, note string) rules.Site {
	return rules.Site{Kind: kind, Span: t.where(span), Text: t.text(span), Note: note, Origin: t.originOf(span)}
}

// unsupported abandons the current statement or clause.
func (t *translator) unsupported(span ast.Span, format string, args ...any) {
	what := fmt.Sprintf(format, args...)
	if t.where(span) != span {
		what += " (in " + t.scope.Class.ShortName() + ")"
	}
	panic(Problem{t.where(span), what})
}

// wrong abandons the current statement or clause, which has an error.
func (t *translator) wrong(span ast.Span, format string, args ...any) {
	t.fail(ast.Error{Span: span, Message: fmt.Sprintf(format, args...)})
}

func (t *translator) fail(fault ast.Error) {
	if t.where(fault.Span) != fault.Span {
		t.unsupported(fault.Span, "an error in a declaration that is needed here: %s", fault.Message)
	}
	if !t.annotation {
		// Java's own errors are the compiler's to report, and what looks like one may be a gap in our typing.
		t.unsupported(fault.Span, "code that does not seem to compile: %s", fault.Message)
	}
	panic(fault)
}

// faultIn runs body, and gives the Problem or the ast.Error that abandons it. What it has emitted is then dropped.
func (t *translator) faultIn(body func()) (fault any) {
	saved, out, emitted := t.env, t.out, len(*t.out)
	handlers, constructing := t.handlers, t.constructing
	defer func() {
		switch fault = recover(); fault.(type) {
		case nil:
		case Problem, ast.Error:
			t.env, t.out, t.handlers, t.constructing = saved, out, handlers, constructing
			*t.out = (*t.out)[:emitted]
		default:
			panic(fault)
		}
	}()
	body()
	return nil
}

// attempt runs body, and records the problem or error that abandons it. The program is then fit only to be shown.
func (t *translator) attempt(body func()) (ok bool) {
	fault := t.faultIn(body)
	if fault != nil && t.Concrete && t.depth > 0 {
		t.noRealRun()
		return false
	}
	switch fault := fault.(type) {
	case Problem:
		addOnce(&t.result.Unsupported, fault)
	case ast.Error:
		t.result.abandoned = true
		addOnce(&t.result.Errors, fault)
	}
	return fault == nil
}

// IsRefused reports whether the program lacks more than some clauses, so that nothing can be proved of it.
func (r *Result) IsRefused() bool { return r.abandoned || r.Stopped != nil || len(r.Unsupported) > 0 }

// refuse abandons the current statement or clause, for a fault that the type checker has found.
func (t *translator) refuse(fault *typecheck.Fault) {
	if fault.Kind != typecheck.Wrong {
		t.unsupported(fault.Span, "%s", fault.Message)
	}
	t.annotation = fault.InAnnotation
	t.fail(fault.Error)
}

// reportErrors records the errors in the root's own annotations, whether or not the translation comes to them.
func (t *translator) reportErrors(faults []*typecheck.Fault) {
	for _, fault := range faults {
		if fault.Kind == typecheck.Wrong && fault.InAnnotation {
			addOnce(&t.result.Errors, fault.Error)
		}
	}
}

// isAdded reports whether a span is of a clause in Options.Added.
func (t *translator) isAdded(span ast.Span) bool { return span.End > len(t.scope.File.Text) }
