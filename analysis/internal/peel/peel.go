// Package peel writes the first iterations of a loop out as plain Java.
//
// The result must pass javac's flow analysis as the loop did. So a guard is copied as it stands, which keeps
// definite assignment, and the whole can complete normally just when the loop could, which keeps reachability.
package peel

import (
	"errors"
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/source"
	"loopscope/analysis/internal/typecheck"
	"loopscope/rules"
)

const (
	deepestNesting = 8 // more iterations than this stand in a row, not one inside the other
	largestResult  = 4 << 20
)

// layout is how an iteration whose guard fails skips those after it.
type layout uint8

const (
	nested    layout = iota // if (guard) { iteration; the rest }
	leaving                 // if (!guard) break; iteration; the rest
	retesting               // if (guard) { iteration } the rest, for a guard without effects
	unguarded               // iteration; the rest
)

type peeler struct {
	*site
	times     int
	layout    layout
	jumps     []jump // those of the body that go to this loop
	goesRound answer // whether javac lets an iteration reach its end
	exit      string // the label of the whole, once it is needed
	elements  *elements
	guard     []edit
}

// Loop is the edit that puts iterations of a loop before it. The class is the one whose member holds the loop.
func Loop(info *typecheck.Info, class *ast.Class, loop *ast.Stmt, times int) (ast.Fix, error) {
	if loop.Body.Span.Start == loop.Body.Span.End {
		return ast.Fix{}, errors.New("this loop has no body")
	}
	s, err := locate(info, class, loop)
	if err != nil {
		return ast.Fix{}, err
	}
	if (loop.Span.End-loop.Span.Start)*times > largestResult {
		return ast.Fix{}, fmt.Errorf("%d copies of this loop would be larger than %d MiB", times, largestResult>>20)
	}
	p := &peeler{site: s, times: times, jumps: s.jumpsTo(loop), goesRound: s.goesRound(loop)}
	result, err := p.replacement()
	if err != nil {
		return ast.Fix{}, err
	}
	title := "Peel the first iteration"
	if times > 1 {
		title = fmt.Sprintf("Peel the first %d iterations", times)
	}
	return ast.Fix{Title: title, Span: s.span, Text: result.join(source.LineEnd(s.file.Text), s.margin)}, nil
}

func (p *peeler) replacement() (code, error) {
	if err := p.chooseLayout(); err != nil {
		return nil, err
	}
	before, after, err := p.carryBindings()
	if err != nil {
		return nil, err
	}
	setUp, err := p.setUp()
	if err != nil {
		return nil, err
	}
	whole := p.iterationsFrom(0)
	if p.exit != "" {
		whole = p.block(p.exit+": ", whole)
	}
	whole = slices.Concat(setUp, whole)
	if p.leaksNames() {
		whole = p.block("", whole)
	}
	whole = slices.Concat(p.statementsAmongClauses(), before, whole, after)
	if !p.inList && (!p.leaksNames() || len(p.amongClauses) > 0) {
		whole = p.block("", whole)
	}
	return whole, nil
}

func (p *peeler) chooseLayout() error {
	l := p.loop
	alwaysTrue := p.alwaysRepeats(l)
	switch {
	case alwaysTrue == yes, l.Form == rules.Do && p.goesRound == no:
		p.layout = unguarded
	case l.Form == rules.Do && p.completes(l) == maybe:
		return refusal("whether it can end depends on a condition that may be a constant, whose value is not known")
	case l.Form != rules.Do && alwaysTrue == maybe:
		p.layout = retesting
	case p.times > deepestNesting, l.Form != rules.ForEach && hasPattern(l.X):
		p.layout = leaving
	}
	return nil
}

// setUp is what runs once, before the first iteration.
func (p *peeler) setUp() (c code, err error) {
	if p.loop.Form == rules.ForEach {
		return p.chooseElements()
	}
	for _, init := range p.loop.List {
		withComments := ast.Span{Start: p.lastTokenBefore(init.Span.Start), End: init.Span.End}
		if c = append(c, p.copy(withComments, p.margin, nil).trimmed()...); init.Kind == ast.Evaluate {
			c = c.between("", ";")
		}
	}
	return c, nil
}

// leaksNames reports whether a variable that ended with the loop could now be seen after it.
func (p *peeler) leaksNames() bool {
	for _, init := range p.loop.List {
		if slices.ContainsFunc(init.Vars, func(v *ast.Variable) bool { return p.later[v.Name] }) {
			return true
		}
	}
	return p.loop.Form != rules.ForEach && len(testsWhen(false, p.loop.X)) > 0
}

func (p *peeler) exitLabel() string {
	if p.exit == "" {
		p.exit = p.fresh("loop")
	}
	return p.exit
}

// iterationsFrom is the iterations after some that are done, and the remaining loop.
func (p *peeler) iterationsFrom(done int) (c code) {
	for ; done < p.times; done++ {
		iteration := p.iteration(done)
		switch {
		case p.layout == unguarded:
			c = append(c, iteration...)
		case p.layout == retesting:
			c = append(c, p.onlyIf(done, iteration)...)
		case p.layout == leaving && p.loop.Form == rules.Do:
			c = append(append(c, iteration...), p.leaveOr(done, nil)...)
		case p.layout == leaving:
			c = append(c, p.leaveOr(done, iteration)...)
		case p.loop.Form == rules.Do:
			return append(iteration, p.onlyIf(done, p.iterationsFrom(done+1))...)
		default:
			return p.onlyIf(done, append(iteration, p.iterationsFrom(done+1)...))
		}
	}
	return append(c, p.remainingLoop()...)
}

func (p *peeler) test(done int) code {
	if p.elements != nil {
		return code{p.elements.more(fmt.Sprint(done))}
	}
	return p.copy(p.loop.X.Span, p.margin, p.guard)
}

func (p *peeler) onlyIf(done int, then code) code {
	return p.test(done).between("if (", ") ").continued(p.block("", then))
}

func (p *peeler) leaveOr(done int, then code) code {
	c := append(p.test(done).between("if (!(", ")) break "+p.exitLabel()+";"), then...)
	if p.elements == nil && hasPattern(p.loop.X) {
		return p.block("", c)
	}
	return c
}

// iteration is one run of the body and the update.
func (p *peeler) iteration(done int) code {
	edits, next := p.countsAs(fmt.Sprint(done)), ""
	for _, j := range p.jumps {
		if j.Kind == ast.Break {
			edits = append(edits, p.redirect(j.Stmt, p.exitLabel())...)
			continue
		}
		if next == "" {
			next = p.fresh(fmt.Sprint("iteration", done+1))
		}
		edits = append(edits, p.redirect(j.Stmt, next)...)
	}
	c := p.bodyStatements(edits)
	if p.elements != nil {
		c = append(p.declareElement(fmt.Sprint(done)), c...)
	}
	opening := ""
	if p.goesRound != yes {
		opening = "if (true) " // without it javac rejects what follows as unreachable
	}
	if next != "" {
		opening += next + ": "
	}
	if opening != "" || p.elements != nil || declares(p.loop.Body) {
		c = p.block(opening, c)
	}
	for _, update := range p.loop.Update {
		c = append(c, p.copy(update.Span, p.margin, nil).between("", ";")...)
	}
	return c
}

// redirect turns a jump into a break to a label, and keeps the comments in it.
func (p *peeler) redirect(jump *ast.Stmt, label string) []edit {
	tokens := p.tokens(jump.Span)
	if jump.Name == "" {
		return []edit{{spanOf(tokens[0]), "break " + label}}
	}
	return []edit{{spanOf(tokens[0]), "break"}, {spanOf(tokens[1]), label}}
}

// declares reports whether a body may bring a name into the scope of the statements after it.
func declares(body *ast.Stmt) bool {
	switch body.Kind {
	case ast.Block:
		return slices.ContainsFunc(body.List, func(s *ast.Stmt) bool { return (s.Kind != ast.Block || s.Bare) && declares(s) })
	case ast.Labeled:
		return declares(body.Body)
	case ast.If, ast.Loop:
		return hasPattern(body.X)
	}
	return body.Kind == ast.Local || body.Kind == ast.LocalClass
}

// bodyStatements is the body without its braces, with the comments between it and the header.
func (p *peeler) bodyStatements(edits []edit) code {
	l := p.loop
	span := ast.Span{Start: p.headerEnd(), End: l.Body.Span.End}
	if text := p.file.Source(l.Body.Span); text == ";" {
		edits = append(edits, edit{l.Body.Span, ""})
	} else if l.Body.Kind == ast.Block && !l.Body.Bare {
		tokens := p.tokens(l.Body.Span)
		edits = append(edits, edit{spanOf(tokens[0]), ""}, edit{spanOf(tokens[len(tokens)-1]), ""})
	}
	return p.copy(span, p.bodyMargin, edits).trimmed()
}

// lastTokenBefore is where the last token of the loop before an offset ends.
func (p *peeler) lastTokenBefore(offset int) int {
	tokens := p.tokens(ast.Span{Start: p.loop.Span.Start, End: offset})
	return tokens[len(tokens)-1].End
}

func (p *peeler) headerEnd() int { return p.lastTokenBefore(startOf(p.loop.Body)) }

func (p *peeler) remainingLoop() code {
	if p.elements != nil {
		return p.remainingElements()
	}
	edits := slices.Concat(p.guard, p.countsAs(p.shiftedCount()), p.withoutStatementsAmongClauses())
	if inits := p.loop.List; len(inits) > 0 {
		last, semicolon := inits[len(inits)-1], ""
		if last.Kind != ast.Evaluate {
			semicolon = ";"
		}
		edits = append(edits, edit{ast.Span{Start: p.lastTokenBefore(inits[0].Span.Start), End: last.Span.End}, semicolon})
	}
	return p.copy(p.span, p.margin, edits)
}
