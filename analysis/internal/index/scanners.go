package index

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// A Scanner's nextX() cannot fail straight after its hasNextX() gave true. That is read off the code: state in a
// contract would have to be named in the frame of each method that reads input.

// scan is a call without arguments on a variable that holds a Scanner.
type scan struct {
	*Program
	call   *ast.Expr
	method *types.Method
	body   *ast.Stmt
}

// scanOf finds the code around a call, if it is such a one.
func (p *Program) scanOf(call Call) (s scan, found bool) {
	e := call.Expr
	if e.Kind != ast.Call || len(e.Args) > 0 || e.X == nil || !p.isA(call.Receiver, "java.util.Scanner") {
		return s, false
	}
	var candidates []*types.Method
	if holder := p.Info.Of(e.X); holder.Local != nil && holder.Local.Owner != nil {
		candidates = append(candidates, holder.Local.Owner)
	} else if holder.Field != nil && !holder.Field.Class.IsLibrary() {
		candidates = holder.Field.Class.AllMethods()
	}
	for _, m := range candidates {
		if !m.HasBody() || !ast.Within(e.Span, m.Span) {
			continue
		}
		body, _ := m.Body()
		ast.Visitor{OwnCode: true, Expr: func(each *ast.Expr) bool {
			found = found || each == e
			return !found
		}}.WalkStmt(body)
		if found {
			return scan{p, e, m, body}, true
		}
	}
	return s, false
}

func (s scan) encloses(span ast.Span) bool { return ast.Within(s.call.Span, span) }

// isHolder reports whether an expression is the variable on which the call is made.
func (s scan) isHolder(e *ast.Expr) bool {
	if e == nil || e.Kind != ast.Name && (e.Kind != ast.Field || e.X.Kind != ast.This || e.X.Type != nil) {
		return false
	}
	a, b := s.Info.Of(e), s.Info.Of(s.call.X)
	return a != nil && a.Local == b.Local && a.Field == b.Field
}

func (s scan) isGuard(e *ast.Expr) bool {
	e = e.Unparenthesized()
	rest, reads := strings.CutPrefix(s.call.Name, "next")
	return reads && e.Kind == ast.Call && e.Name == "hasNext"+rest && len(e.Args) == 0 && s.isHolder(e.X)
}

func (s scan) isFailedGuard(e *ast.Expr) bool {
	e = e.Unparenthesized()
	return e != nil && e.Kind == ast.Unary && e.Name == "!" && s.isGuard(e.X)
}

// isGuarded reports whether each run comes to the call from its guard, and does nothing to the scanner on the way.
func (s scan) isGuarded() bool {
	return s.isHolder(s.call.X) && slices.ContainsFunc(s.guardedPoints(), s.isUndisturbedFrom)
}

// guardedPoints lists the offsets that each run passes before the call, with the guard having just given true.
func (s scan) guardedPoints() (points []int) {
	under := func(condition *ast.Expr, branch ast.Span) {
		if condition == nil || !s.encloses(branch) || branch.Start < condition.Span.End {
			return
		}
		for _, conjunct := range ast.Conjuncts(condition) {
			if s.isGuard(conjunct) {
				points = append(points, conjunct.Span.End)
			}
		}
	}
	ast.Visitor{OwnCode: true, Stmt: func(each *ast.Stmt) bool {
		if (each.Kind == ast.If || each.Kind == ast.Loop) && each.Body != nil {
			under(each.X, each.Body.Span)
		}
		if each.Kind == ast.If && each.Else != nil && s.encloses(each.Else.Span) && s.isFailedGuard(each.X) {
			points = append(points, each.Else.Span.Start)
		}
		for _, earlier := range each.List {
			isBefore := each.Kind == ast.Block && s.encloses(each.Span) && earlier.Span.End <= s.call.Span.Start
			if isBefore && s.isFailedGuard(earlier.X) && endsOnlyIfFalse(earlier) {
				points = append(points, earlier.Span.End)
			}
		}
		return true
	}, Expr: func(e *ast.Expr) bool {
		if e.Kind == ast.Conditional {
			under(e.X, e.Args[0].Span)
		} else if e.Kind == ast.Binary && e.Name == "&&" {
			under(e.Args[0], e.Args[1].Span)
		}
		return true
	}}.WalkStmt(s.body)
	return points
}

// endsOnlyIfFalse reports whether the last thing that a statement does, if it ends, is to find its condition false.
func endsOnlyIfFalse(s *ast.Stmt) bool {
	if s.Kind == ast.Loop {
		breaks := false
		ast.Visitor{Stmt: func(each *ast.Stmt) bool {
			breaks = breaks || each.Kind == ast.Break
			return !breaks
		}}.WalkStmt(s)
		return !breaks
	}
	if s.Kind != ast.If || s.Else != nil {
		return false
	}
	last := s.Body
	for last.Kind == ast.Block && len(last.List) > 0 {
		last = last.List[len(last.List)-1]
	}
	return slices.Contains([]ast.StmtKind{ast.Return, ast.Throw, ast.Break, ast.Continue}, last.Kind)
}

// isUndisturbedFrom reports whether no other code runs between an offset and the call, and the variable is not set.
func (s scan) isUndisturbedFrom(from int) bool {
	until, disturbed := s.call.Span.Start, false
	ast.Visitor{OwnCode: true, Stmt: func(each *ast.Stmt) bool {
		isBetween := from <= each.Span.Start && each.Span.Start < until
		disturbed = disturbed || isBetween && (each.Kind == ast.Loop || each.Kind == ast.Try && len(each.List) > 0)
		return each.Kind != ast.Specified
	}, Expr: func(e *ast.Expr) bool {
		if from < e.Span.End && e.Span.Start < until {
			disturbed = disturbed || s.actsFirst(e, until) || e.Span.End <= until && s.disturbs(e)
		}
		return true
	}}.WalkStmt(s.body)
	return !disturbed
}

func (s scan) disturbs(e *ast.Expr) bool {
	switch e.Kind {
	case ast.Call, ast.New, ast.RecordPattern, ast.OtherExpr:
		return true
	case ast.Name, ast.Field:
		return s.mayInitialize(e)
	}
	target := e.Target().Unparenthesized()
	if target == nil || s.Info.Of(target) == nil {
		return false
	}
	set, holder := s.Info.Of(target), s.Info.Of(s.call.X)
	return set.Local == holder.Local && set.Field == holder.Field
}

// mayInitialize reports whether a name is a static field, whose use may run the initialiser of another class.
func (s scan) mayInitialize(e *ast.Expr) bool {
	meaning := s.Info.Of(e)
	if meaning == nil || meaning.Field == nil || meaning.Constant != nil {
		return false
	}
	return meaning.Field.IsStatic() && !meaning.Field.Class.IsLibrary() && meaning.Field.Class != s.method.Class
}

// actsFirst reports whether an expression may run code before an offset. A creation first initialises its class.
func (s scan) actsFirst(e *ast.Expr, offset int) bool {
	if meaning := s.Info.Of(e); e.Kind == ast.New && meaning != nil {
		class := meaning.Type.Upper().Class
		return class == nil || !class.IsLibrary() && class != s.method.Class
	}
	return s.spellsBefore(e, offset)
}

// spellsBefore reports whether an operator may call toString on an operand that starts before an offset.
func (s scan) spellsBefore(e *ast.Expr, offset int) bool {
	return (e.Name == "+" || e.Name == "+=") && slices.ContainsFunc(e.Args, func(operand *ast.Expr) bool {
		meaning := s.Info.Of(operand)
		return operand.Span.Start < offset && meaning != nil && !IsValue(meaning.Type)
	})
}

// isOpen reports whether the method made the scanner, only reads from it, and closes it, if at all, after the call.
func (s scan) isOpen() bool {
	local := s.Info.Of(s.call.X).Local
	if local == nil || s.origin(s.call.X).Kind != ast.New {
		return false
	}
	others := 0
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if s.isHolder(e) {
			others++
		}
		return true
	}}.WalkStmt(s.body)
	ast.Visitor{OwnCode: true, Expr: func(e *ast.Expr) bool {
		reads := strings.HasPrefix(e.Name, "next") || strings.HasPrefix(e.Name, "hasNext")
		if e.Kind == ast.Call && s.isHolder(e.X) && (reads || e.Name == "close" && s.precedes(e, local.Decl)) {
			others--
		}
		return true
	}}.WalkStmt(s.body)
	return others == 0
}

// precedes reports whether the call cannot run after an expression, in the life of a variable.
func (s scan) precedes(e *ast.Expr, variable *ast.Variable) bool {
	return s.call.Span.End <= e.Span.Start && !slices.ContainsFunc(ast.Loops(s.body), func(loop *ast.Stmt) bool {
		return s.encloses(loop.Span) && ast.Within(e.Span, loop.Span) && !ast.Within(variable.Span, loop.Body.Span)
	})
}

// possibleOnScanner leaves out the exceptions, by name, that the code around a call on a Scanner prevents.
func (p *Program) possibleOnScanner(call Call, thrown []string) []string {
	switch s, found := p.scanOf(call); {
	case !found:
	case s.isGuarded():
		return nil
	case s.isOpen():
		isClosed := func(name string) bool { return name == "java.lang.IllegalStateException" }
		return slices.DeleteFunc(slices.Clone(thrown), isClosed)
	}
	return thrown
}
