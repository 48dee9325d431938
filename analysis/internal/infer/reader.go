package infer

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// reader walks a loop's body, and puts the definitions of its own variables in their place.
type reader struct {
	*loop
	names []string // pairs, for renamed
}

// phrase is an expression without its side effects.
func (r *reader) phrase(e *ast.Expr) string {
	text := parse(r.text(e)).replace(func(p phrase) string {
		switch {
		case p.Kind == ast.Postfix:
			return p.part(p.X).String()
		case p.Target() != nil && p.Kind == ast.Unary:
			return p.part(p.X).String() + " " + p.Name[1:] + " 1"
		}
		return r.meaningOf(p)
	})
	text = renamed(text, r.names...)
	r.note(text)
	return parse(text).bare().String()
}

func (r *reader) note(text string) {
	parse(text).each(func(p phrase) bool {
		if isRead(p.Expr) && len(p.Args) == 1 && p.arg(0).has(isVariable) {
			add(&r.indices, p.arg(0).String())
		}
		if sizeOfRead(p) != "" {
			add(&r.reads, p.String())
		}
		return true
	})
}

func (r *reader) expression(e *ast.Expr, when []string) {
	ast.Visitor{OwnCode: true, Expr: func(e *ast.Expr) bool {
		if e.Kind == ast.Conditional {
			test := r.phrase(e.X)
			r.expression(e.X, when)
			r.expression(e.Args[0], append(slices.Clip(when), test))
			r.expression(e.Args[1], append(slices.Clip(when), negated(test)))
			return false
		}
		if e.Target() == nil {
			r.phrase(e)
			return true
		}
		a := action{target: strings.TrimPrefix(r.phrase(e.Target()), "this."), when: when}
		switch {
		case e.Name == "=":
			a.value = r.phrase(e.Args[1])
		case e.Kind == ast.Assignment:
			a.value = joined(strings.TrimSuffix(e.Name, "="), a.target, r.phrase(e.Args[1]))
		default:
			a.value = a.target + " " + e.Name[1:] + " 1"
		}
		r.actions = append(r.actions, a)
		if target := e.Target(); target.Kind == ast.Name && e.Name == "=" && len(when) == 0 && !parse(a.value).mentions(target.Name) && !r.isSet(target.Name) {
			r.names = append([]string{target.Name, a.value}, r.names...)
		}
		return true
	}}.WalkExpr(e)
}

func (r *reader) statement(s *ast.Stmt, when []string) {
	if s == nil {
		return
	}
	for _, inner := range s.List {
		r.statement(inner, when)
	}
	for _, v := range s.Vars {
		if v.Init != nil {
			if r.expression(v.Init, when); !r.info.Local(v).Assigned {
				r.names = append([]string{v.Name, r.phrase(v.Init)}, r.names...)
			}
		}
	}
	if s.Kind == ast.Specified && s.Clauses[0].Keyword == "set" {
		r.expression(s.Clauses[0].Exprs[0], when)
	}
	for _, e := range append([]*ast.Expr{s.X}, s.Update...) {
		r.expression(e, when)
	}
	if s.Kind == ast.If {
		test := r.phrase(s.X)
		r.tests = append(r.tests, action{value: test, when: when})
		r.statement(s.Body, append(slices.Clip(when), test))
		r.statement(s.Else, append(slices.Clip(when), negated(test)))
		return
	}
	r.statement(s.Body, when)
	r.statement(s.Else, when)
	for _, arm := range s.Arms {
		r.statement(&ast.Stmt{List: arm.Body}, when)
	}
}
