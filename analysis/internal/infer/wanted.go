package infer

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// claims lists the conjuncts that the method is given or must show, in the terms of its body.
func (l *loop) claims() (given, wanted []string) {
	note := func(list *[]string, file *ast.File, e *ast.Expr, pairs ...string) {
		for _, conjunct := range parse(l.withoutClashes(file.OneLine(e.Span))).split("&&") {
			add(list, renamed(within(conjunct.String(), 1), pairs...))
		}
	}
	for _, d := range l.Contracts() {
		for _, c := range d.Cases {
			var pairs, current []string
			for i, param := range d.Params {
				name := l.Params[i].Name
				if pairs, current = append(pairs, param.Name, name), append(current, param.Name, name); slices.Contains(l.changed, name) {
					pairs[len(pairs)-1] = `\old(` + name + `)`
				}
			}
			for _, clause := range c.Clauses {
				switch clause.Keyword {
				case "old":
					for _, v := range clause.Vars {
						if v.Init != nil {
							pairs = append(pairs, v.Name, atEntry(renamed(d.Scope.File.OneLine(v.Init.Span), pairs...)))
						}
					}
				case "requires":
					note(&given, d.Scope.File, clause.Exprs[0], current...)
				case "ensures":
					note(&wanted, d.Scope.File, clause.Exprs[0], pairs...)
				}
			}
		}
	}
	class := l.Method.Class
	for class.IsFunction() {
		class = class.Outer
	}
	for _, c := range class.Clauses("invariant") {
		if !c.Scope.Class.IsLibrary() {
			note(&wanted, c.Scope.File, c.Exprs[0])
		}
	}
	ast.Visitor{OwnCode: true, Stmt: func(s *ast.Stmt) bool {
		if s.Kind == ast.Assert || s.Kind == ast.Return && ast.AnyExpr(s.X, isQuantifier) {
			note(&wanted, l.file, s.X)
		}
		for _, c := range s.Clauses {
			switch isClaim := c.Keyword == "assert" || c.Keyword == "assume"; {
			case isClaim && l.outer == nil && s.Span.End <= l.Span.Start:
				note(&given, l.file, c.Exprs[0])
			case isClaim, c.Keyword == invariantKeyword && s != l.Stmt:
				note(&wanted, l.file, c.Exprs[0])
			}
		}
		return true
	}}.WalkStmt(l.body)
	add(&wanted, l.calleesWant()...)
	return given, wanted
}

func atEntry(text string) string {
	return `\old(` + parse(text).replace(func(p phrase) string {
		if p.Name == `\old` && len(p.Args) == 1 {
			return p.arg(0).String()
		}
		return ""
	}) + `)`
}

// calleesWant lists the conditions of the user's methods that are static or called on this, with their arguments.
func (l *loop) calleesWant() (texts []string) {
	ast.Visitor{OwnCode: true, Expr: func(call *ast.Expr) bool {
		meaning := l.info.Of(call)
		if call.Kind != ast.Call || meaning == nil || meaning.Call == nil || meaning.Call.Described == nil {
			return true
		}
		target := meaning.Call.Described
		if target.Class.IsLibrary() || !call.IsOwnCall() && !target.IsStatic() {
			return true
		}
		for _, callee := range target.Contracts() {
			var pairs []string
			for i, arg := range call.Args[:min(len(call.Args), len(callee.Params))] {
				pairs = append(pairs, callee.Params[i].Name, l.text(arg))
			}
			for _, c := range callee.Cases {
				for _, clause := range slices.Concat(ast.ClausesOf(c.Clauses, "requires"), ast.ClausesOf(c.Clauses, "ensures")) {
					for _, conjunct := range parse(l.withoutClashes(callee.Scope.File.OneLine(clause.Exprs[0].Span))).split("&&") {
						if !conjunct.mentions(`\result`) {
							add(&texts, renamed(within(conjunct.String(), 1), pairs...))
						}
					}
				}
			}
		}
		return true
	}}.WalkStmt(l.body)
	return texts
}

// results lists what the method returns after the loop, and the variables that it may be built from.
func (l *loop) results() (texts []string) {
	ast.Visitor{OwnCode: true, Stmt: func(s *ast.Stmt) bool {
		if s.Kind == ast.Return && s.X != nil && s.Span.Start > l.Stmt.Span.Start && ast.AnyExpr(s.X, isVariable) {
			add(&texts, strings.TrimSuffix(l.text(s.X), ".toString()")) // a builder answers as its string will
		}
		return true
	}}.WalkStmt(l.body)
	return texts
}

// cuts lists the places at which the loop's work may so far have stopped.
func (l *loop) cuts() (texts []string) {
	for _, c := range l.counters {
		add(&texts, c.name, shifted(c.name, 1))
	}
	for _, v := range l.changed {
		if strings.HasSuffix(v, "()") { // the size of what the loop builds
			add(&texts, v)
		}
	}
	for _, index := range l.indices {
		if p := parse(index); p.mentions(l.changed...) && !p.has(func(e *ast.Expr) bool { return isRead(e) || e.Name == "/" || e.Name == ">>>" }) {
			add(&texts, index, shifted(index, 1))
		}
	}
	for _, inner := range l.loops {
		for _, c := range inner.counters {
			for _, end := range append(inner.ends(c), c.start) {
				if inner.outer == l && parse(end).mentions(l.changed...) {
					add(&texts, end, shifted(end, 1))
				}
			}
		}
	}
	for _, guard := range l.guards {
		for _, v := range l.changed {
			if parse(guard).mentions(v) {
				add(&texts, v, shifted(v, 1))
			}
		}
	}
	return texts
}

// fromWanted weakens what the method must show to what may hold on the way there.
func (l *loop) fromWanted() (texts []string) {
	given, wanted := l.claims()
	add(&texts, given...)
	l.wanted = slices.DeleteFunc(slices.Clone(wanted), func(claim string) bool { return slices.Contains(given, claim) })
	for _, claim := range wanted {
		results := append(l.results(), `\result`)
		if !parse(claim).has(isQuantifier) {
			add(&results, l.changed...)
		}
		for _, result := range results {
			claim := renamed(claim, `\result`, result)
			if !parse(claim).mentions(`\result`) {
				add(&texts, claim)
				add(&texts, l.partial(claim)...)
				for _, flag := range l.flags {
					add(&texts, joined("==>", flag, claim), joined("==>", negated(flag), claim))
				}
			}
			if p := parse(claim).bare(); p.is("==>") && !p.arg(1).mentions(`\result`) {
				add(&texts, l.depending(p.arg(1).String())...)
			}
			add(&texts, l.fromParts(claim)...)
		}
		add(&texts, l.buffered(claim)...)
	}
	return texts
}

// buffered restates a claim about the result for the used part of an array from which the result will be copied.
func (l *loop) buffered(claim string) (texts []string) {
	for _, s := range l.written() {
		if slices.Contains(l.results(), s.name) || !parse(claim).mentions(`\result`) || !l.copiesLater(s.name) {
			continue
		}
		for _, used := range l.filled(s)[1:] {
			sofar := renamed(parse(claim).replace(func(p phrase) string {
				if p.String() == `\result.length` && used.from == "0" {
					return used.below
				}
				return ""
			}), `\result`, s.name)
			add(&texts, sofar)
			for _, v := range l.changed {
				if p := parse(sofar); p.is("==") && l.isFixed(p.arg(1).String()) {
					add(&texts, joined("==", p.arg(0).String(), v))
				}
			}
		}
	}
	return texts
}

// copiesLater reports whether an array is handed to a call after the loop.
func (l *loop) copiesLater(array string) (found bool) {
	ast.Visitor{OwnCode: true, Expr: func(e *ast.Expr) bool {
		isLaterCall := e.Kind == ast.Call && e.Span.Start > l.Span.End && len(e.Args) > 0
		found = found || isLaterCall && nameOf(e.Args[0]) == array
		return !found
	}}.WalkStmt(l.body)
	return found
}

// cuttings bound a quantifier's first variable, its second, or all.
var cuttings = []func(q quantifier, bound string, upper bool) quantifier{
	func(q quantifier, bound string, upper bool) quantifier {
		return q.bounded(q.variables[0], bound, upper)
	},
	func(q quantifier, bound string, upper bool) quantifier {
		if body := parse(q.body).bare(); len(q.variables) == 1 && body.Expr != nil && body.Name == q.word {
			q.body = quantifierOf(body).bounded(body.Vars[0].Name, bound, upper).String()
			return q
		}
		return q.bounded(q.variables[min(1, len(q.variables)-1)], bound, upper)
	},
	quantifier.allBounded,
}

// partial restates a claim with a bound replaced by a place in the loop.
func (l *loop) partial(claim string) (texts []string) {
	p := parse(claim)
	for _, cut := range l.cuts() {
		for _, upper := range []bool{true, false} {
			for _, cutting := range cuttings {
				add(&texts, p.replace(func(part phrase) string {
					if !isQuantifier(part.Expr) {
						return ""
					}
					return cutting(quantifierOf(part), cut, upper).String()
				}))
			}
		}
	}
	for _, c := range l.counters {
		for _, bound := range l.fixed {
			places := []string{shifted(c.name, -1), c.name, shifted(c.name, 1)}
			if !c.up && c.start == bound {
				places = append(places, difference(bound, c.name))
			}
			for _, place := range places {
				add(&texts, p.replace(func(part phrase) string {
					if part.String() == bound {
						return place
					} else if hideOld(part) != "" {
						return part.String()
					}
					return ""
				}))
			}
		}
	}
	return texts
}

// fromParts relates the quantified parts and the calls in a claim to the loop's variables.
func (l *loop) fromParts(claim string) (texts []string) {
	root := parse(claim)
	root.each(func(p phrase) bool {
		switch {
		case p.mentions(`\result`):
		case p.Name == `\forall` || p.Name == `\exists`:
			whole := quantifierOf(p).String()
			forms := []string{whole}
			if !isAsserted(root, p) {
				forms = append(forms, negated(whole))
			}
			for _, form := range forms {
				for _, part := range l.partial(form) {
					add(&texts, part)
					add(&texts, l.depending(part)...)
				}
			}
			add(&texts, l.withinRow(quantifierOf(p))...)
			add(&texts, l.sifted(quantifierOf(p))...)
		case isQuantifier(p.Expr), p.Kind == ast.Call && len(p.Args) > 0:
			add(&texts, l.equated(within(p.String(), 1))...)
			add(&texts, l.rowsAndCells(p)...)
		case p.is("==") && !p.has(isQuantifier) && (p.arg(0).Kind == ast.Binary || p.arg(1).Kind == ast.Binary):
			add(&texts, l.equated(p.arg(0).String())...)
			add(&texts, l.equated(p.arg(1).String())...)
		}
		return !isQuantifier(p.Expr)
	})
	return texts
}

// isAsserted reports whether a claim asks for a part of it to hold, and never for it to fail.
func isAsserted(claim, part phrase) bool {
	switch claim = claim.bare(); {
	case claim.is("==>"):
		return isAsserted(claim.arg(1), part)
	case claim.is("&&", "||"):
		return isAsserted(claim.arg(0), part) || isAsserted(claim.arg(1), part)
	}
	return claim.Expr == part.Expr
}

// equated says that a variable holds a part of a value, or that what is left to do makes up the difference.
func (l *loop) equated(value string) (texts []string) {
	var pairs []string
	for _, v := range l.changed {
		if start := l.startOf(v); parse(start).has(isVariable) {
			pairs = append(pairs, start, v)
		}
	}
	left := parse(value).replace(func(p phrase) string {
		if i := slices.Index(pairs, p.String()); i >= 0 && i%2 == 0 {
			return pairs[i+1]
		}
		return ""
	})
	if left != value {
		add(&texts, joined("==", left, value))
	}
	for _, v := range l.changed {
		for _, part := range l.partial(value) {
			add(&texts, joined("==", v, part))
			if start := l.startOf(v); start != "0" && l.isFixed(start) {
				add(&texts, joined("==", v, joined("+", start, part)))
			}
		}
		if left != value {
			add(&texts, joined("==", joined("+", v, left), value), joined("==", joined("*", v, left), value))
		}
	}
	return texts
}

// withinRow is a claim over pairs, for the outer loop's present index and the inner indices passed.
func (l *loop) withinRow(q quantifier) (texts []string) {
	for _, i := range l.outerCounters() {
		for _, variable := range q.variables {
			add(&texts, l.partial(within(q.at(variable, i), 1))...)
		}
		if inner := parse(q.body).bare(); inner.Expr != nil && isQuantifier(inner.Expr) && inner.Name == q.word {
			swapped := q
			swapped.body = quantifierOf(inner).at(inner.Vars[0].Name, i)
			add(&texts, l.partial(swapped.String())...)
		}
	}
	return texts
}

// rowsAndCells says that a variable holds a nested sum's rows so far, and the cells passed in the present one.
func (l *loop) rowsAndCells(total phrase) (texts []string) {
	if total.Name != `\sum` || l.outer == nil {
		return nil
	}
	q := quantifierOf(total)
	for _, i := range l.outer.counters {
		row := parse(q.at(q.variables[0], i.name)).bare()
		if row.Expr == nil || !isQuantifier(row.Expr) {
			continue
		}
		rows := q.bounded(q.variables[0], i.name, true).String()
		for _, j := range l.counters {
			cells := quantifierOf(row).bounded(row.Vars[0].Name, j.name, true).String()
			for _, v := range l.changed {
				add(&texts, v+" == "+rows+" + "+cells, v+" == "+cells)
			}
		}
	}
	return texts
}
