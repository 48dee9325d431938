package replay

import (
	"fmt"
	"maps"
	"strings"

	"loopscope/analysis/internal/ast"
)

// speller writes JML expressions as Java on one line. Switch expressions stand in for lambdas, which could not read all locals.
type speller struct {
	*watcher
	file  *ast.File
	names map[string]string
	bound bool // inside a quantifier
}

func (s speller) with(name, java string) speller {
	names := map[string]string{}
	maps.Copy(names, s.names)
	names[name] = java
	s.names = names
	return s
}

func block(statements string) string { return "(switch (0) { default -> { " + statements + " } })" }

func overlaps(a, b ast.Span) bool { return a.Start < b.End && b.Start < a.End }

// conjunct leaves out the parts of a clause that lie outside a span, so that no other conjunct can take the blame.
func (s speller) conjunct(e *ast.Expr, at ast.Span) string {
	switch e = e.Unparenthesized(); {
	case s.obligation.Kind == "well-defined":
		return "(" + s.java(e) + " || true)"
	case ast.Within(e.Span, at):
	case e.Kind == ast.Binary && e.Name == "&&" && ast.Within(at, e.Args[0].Span):
		return s.conjunct(e.Args[0], at)
	case e.Kind == ast.Binary && e.Name == "&&" && ast.Within(at, e.Args[1].Span):
		return s.conjunct(e.Args[1], at)
	case e.Kind == ast.Binary && e.Name == "==>":
		return "(!" + s.java(e.Args[0]) + " || " + s.conjunct(e.Args[1], at) + ")"
	}
	return s.java(e)
}

func (s speller) java(e *ast.Expr) string {
	if s.obligation.Kind == "well-defined" && e.Span == s.obligation.Span {
		return block(fmt.Sprintf(`try { yield %s; } catch (RuntimeException %s) { throw replay.Watch.stop(%q); }`, s.plain(e), s.fresh(), Violated))
	}
	return s.plain(e)
}

func (s speller) plain(e *ast.Expr) string {
	switch e.Kind {
	case ast.Literal:
		return e.Name
	case ast.Name:
		return s.named(e.Name)
	case ast.This:
		return s.named("this")
	case ast.Paren:
		return "(" + s.java(e.X) + ")"
	case ast.Field:
		return s.java(e.X) + "." + e.Name
	case ast.Index:
		return s.java(e.X) + "[replay.Spec.index(" + s.java(e.Args[0]) + ")]"
	case ast.Call:
		return s.call(e)
	case ast.Unary:
		if e.Name == "-" {
			return "replay.Spec.unbounded(-1, '*', " + strings.Replace(s.java(e.X), "2147483648", "2147483648L", 1) + ")"
		}
		return "(" + e.Name + s.java(e.X) + ")"
	case ast.Binary:
		return s.binary(e)
	case ast.Conditional:
		return "(" + s.java(e.X) + " ? " + s.java(e.Args[0]) + " : " + s.java(e.Args[1]) + ")"
	case ast.Cast:
		return "((" + typeName(e.Type) + ") " + s.java(e.X) + ")"
	case ast.InstanceOf:
		return "(" + s.java(e.X) + " instanceof " + typeName(e.Type) + ")"
	case ast.Quantifier:
		return s.quantifier(e)
	case ast.Builtin:
		if e.Name == `\old` && len(e.Args) == 1 {
			return s.old(e.Args[0])
		} else if java, known := s.names[e.Name]; known {
			return java
		}
	}
	return s.cannot("evaluate " + s.file.OneLine(e.Span))
}

func typeName(t *ast.Type) string { return t.Name + strings.Repeat("[]", t.Dims) }

func (s speller) named(name string) string {
	if java, renamed := s.names[name]; renamed {
		return java
	}
	if f := s.method.Class.Field(name, true); f != nil && f.IsSpecOnly() {
		return s.cannot("read the ghost or model field " + name)
	}
	return name
}

func (s speller) call(e *ast.Expr) string {
	var args []string
	for _, arg := range e.Args {
		java := s.java(arg)
		if strings.HasPrefix(java, "replay.Spec.unbounded") {
			java = "Math.toIntExact(" + java + ")"
		}
		args = append(args, java)
	}
	call := e.Name + "(" + strings.Join(args, ", ") + ")"
	if e.X != nil {
		return s.java(e.X) + "." + call
	}
	return call
}

func (s speller) binary(e *ast.Expr) string {
	left, right := s.java(e.Args[0]), s.java(e.Args[1])
	switch e.Name {
	case "+", "-", "*", "/":
		return fmt.Sprintf("replay.Spec.unbounded(%s, '%s', %s)", left, e.Name, right)
	case "==>":
		return "(!" + left + " || " + right + ")"
	case "<==>":
		return "(" + left + " == " + right + ")"
	}
	return "(" + left + " " + e.Name + " " + right + ")"
}

// folds has each quantifier's start, and its step from the total %[1]s and the body %[2]s.
var folds = map[string][2]string{
	`\forall`: {"true", "%s && %s"}, `\exists`: {"false", "%s || %s"}, `\num_of`: {"0L", "%s + (%s ? 1 : 0)"},
	`\sum`: {"0L", "replay.Spec.unbounded(%s, '+', %s)"}, `\product`: {"1L", "replay.Spec.unbounded(%s, '*', %s)"},
}

func (s speller) quantifier(e *ast.Expr) string {
	fold, known := folds[e.Name]
	if !known {
		return s.cannot("evaluate " + e.Name)
	}
	total, loops := s.fresh(), ""
	s.bound = true
	for _, v := range e.Vars {
		s = s.with(v.Name, s.fresh())
		loops += fmt.Sprintf("for (int %s = replay.Spec.LEAST; %[1]s <= replay.Spec.GREATEST; %[1]s++) ", s.names[v.Name])
	}
	if e.X != nil {
		loops += "if (" + s.java(e.X) + ") "
	}
	return block(fmt.Sprintf("var %s = %s; %s%[1]s = %[4]s; yield %[1]s;", total, fold[0], loops, fmt.Sprintf(fold[1], total, s.java(e.Args[0]))))
}

// old saves a value at the method's entry; under a quantifier, it saves the array that is read.
func (s speller) old(e *ast.Expr) string {
	saved := s.fresh()
	if s.bound && e.Kind == ast.Index {
		s.entry += "var " + saved + " = " + s.java(e.X) + ".clone(); "
		return saved + "[replay.Spec.index(" + s.java(e.Args[0]) + ")]"
	}
	value := s.java(e)
	s.entry += "var " + saved + " = " + value + "; "
	return saved
}
