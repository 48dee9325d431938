package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
)

// Loop is a loop in a file.
type Loop struct {
	Span                       Span // from its keyword to its end
	Head                       Span // from its first annotation or label to its body
	Keyword                    Span
	Rule, UnwindRule           string
	Invariants, Variant, Frame []string // as written
	Contract                   []string // the other clauses of its loop_contract

	file   *File
	member member
	syntax *ast.Stmt
}

func (f *File) newLoop(m member, s *ast.Stmt) *Loop {
	keyword := [...]string{rules.While: "while", rules.For: "for", rules.Do: "do", rules.ForEach: "for"}[s.Form]
	l := &Loop{
		Span: s.Span, Head: Span{Start: s.Annotated, End: max(s.Span.Start, s.Body.Span.Start)},
		Keyword: Span{Start: s.Span.Start, End: s.Span.Start + len(keyword)},
		Rule:    s.Form.InvariantRule(), UnwindRule: s.Form.UnwindRule(), file: f, member: m, syntax: s,
	}
	if s.HasLoopContract() {
		l.Rule, l.Head.Start = rules.LoopContractRule, min(l.Head.Start, s.Contract.Span.Start)
		for _, c := range s.Contract.Block.Clauses {
			l.Contract = append(l.Contract, f.syntax().OneLine(c.Span))
		}
	}
	for _, c := range s.Clauses {
		list := map[string]*[]string{"loop_invariant": &l.Invariants, "decreases": &l.Variant, "loop_writes": &l.Frame}[c.Keyword]
		for _, e := range c.Exprs {
			*list = append(*list, f.syntax().OneLine(e.Span))
		}
	}
	return l
}

func (l *Loop) isAnnotated() bool { return len(l.syntax.Clauses) > 0 || l.syntax.HasLoopContract() }

// loopsIn lists the loops of the members and field initialisers that wanted accepts, outer loops first.
func (f *File) loopsIn(wanted func(Span) bool) (loops []*Loop) {
	var owner member
	collect := ast.Visitor{Stmt: func(s *ast.Stmt) bool {
		if s.Kind == ast.Loop {
			loops = append(loops, f.newLoop(owner, s))
		}
		return true
	}}
	for _, owner = range f.members() {
		if wanted(owner.decl.Span) {
			body, _ := owner.decl.Body()
			collect.WalkStmt(body)
		}
	}
	for _, class := range f.syntax().All() {
		owner = member{class: class, className: class.Name}
		for _, variables := range [][]*ast.Variable{class.Constants, class.Fields} {
			for _, v := range variables {
				if wanted(v.Span) {
					collect.WalkExpr(v.Init)
				}
			}
		}
	}
	return loops
}

// Loops lists the file's loops.
func (f *File) Loops() []*Loop { return f.loopsIn(func(Span) bool { return true }) }

// LoopAt is the innermost loop whose annotations, labels, header or body hold an offset, or nil.
func (f *File) LoopAt(offset int) (innermost *Loop) {
	for _, l := range f.loopsIn(func(s Span) bool { return ast.Touches(s, offset) }) {
		start := l.Head.Start
		notes := f.syntax().AnnotationsIn(Span{Start: max(0, start-len("/*@   ")), End: start})
		if len(notes) > 0 && l.isAnnotated() {
			start = notes[0].Span.Start
		}
		if ast.Touches(Span{Start: start, End: l.Span.End}, offset) {
			innermost = l
		}
	}
	return innermost
}

// LoopOnLine is the first loop whose keyword is on a line, or else the innermost one that the line is part of.
func (f *File) LoopOnLine(line int) (*Loop, error) {
	if line < 1 || line > len(f.lines()) {
		return nil, fmt.Errorf("there is no line %d: the file has %d", line, len(f.lines()))
	}
	span := f.Line(line)
	overlaps := func(s Span) bool { return s.Start <= span.End && span.Start < s.End }
	var around *Loop
	for _, l := range f.loopsIn(overlaps) {
		if overlaps(l.Keyword) {
			return l, nil
		}
		if overlaps(Span{Start: l.Head.Start, End: l.Span.End}) {
			around = l
		}
	}
	if around != nil {
		return around, nil
	}
	if m, found := f.memberAt(span.End); found && len(skippedErrors(m.decl)) > 0 {
		fault := skippedErrors(m.decl)[0]
		return nil, fmt.Errorf("there is no loop on line %d that can be read: line %d: %s", line, f.lines().Of(fault.Span.Start), fault.Message)
	}
	return nil, fmt.Errorf("there is no loop on line %d", line)
}

// program translates the loop's method, or with alone the loop by itself.
func (l *Loop) program(ctx context.Context, s Settings, alone bool) *translate.Result {
	program := index.New(newLookup(l.file, s), l.file.syntax())
	program.Info.Around(l.file.syntax(), l.Span)
	options := translate.Options{Arithmetic: s.arithmetic(), Preview: true}
	method := l.member.innermost(program, l.Span.Start)
	if method == nil || alone || !isUnit(method.Class.Decl, method.Method) {
		if options.Only = l.syntax; l.syntax.HasLoopContract() {
			options.Only = l.syntax.Contract.Block
		}
	}
	if method == nil {
		method = program.ClassOf(l.file.syntax(), l.member.class).Stand(l.Span)
	}
	return translate.Method(ctx, program, method, options)
}

// apply shows a rule applied to the loop: in its method if execution gets there, else on its own.
func (l *Loop) apply(ctx context.Context, s Settings, times int) (step *rules.Step, err error) {
	defer recoverAs(&err)
	for _, alone := range []bool{false, true} {
		preview := &rules.Preview{Loop: l.Span, Times: times}
		program := l.program(ctx, s, alone)
		if err = program.Stopped; err == nil {
			_, err = rules.Execute(ctx, program.Method, rules.Options{Preview: preview})
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if preview.Step != nil {
			return preview.Step, nil
		}
	}
	return nil, cmp.Or(err, errors.New("no run gets past this loop's initialiser"))
}

func (l *Loop) render(step *rules.Step) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, on the loop on line %d", step.Rule, l.file.lines().Of(l.Span.Start))
	if len(l.syntax.List) > 0 || l.syntax.Form == rules.ForEach {
		b.WriteString(", after pullOutLoopInitializer")
	}
	b.WriteString("\n")
	for i, premise := range step.Premises {
		if b.WriteString("\n"); premise.Name != "" {
			fmt.Fprintf(&b, "%d. %s\n\n", i+1, premise.Name)
		}
		b.WriteString(premise.Sequent.String() + "\n")
	}
	b.WriteString("\nwhere\n")
	for _, d := range step.Premises[len(step.Premises)-1].Sequent.Legend() {
		fmt.Fprintf(&b, "  %s ≡ %s\n", d.Name, strings.ReplaceAll(d.Text, "\n", "\n      "))
	}
	return b.String()
}

// Sequent is the premises of the invariant rule, or of the rule for the loop's contract.
func (l *Loop) Sequent(ctx context.Context, s Settings) (string, error) {
	step, err := l.apply(ctx, s, 0)
	if err != nil {
		return "", err
	}
	return l.render(step), nil
}

func checkTimes(times int) error {
	if times < 1 || times > MaxUnwind {
		return fmt.Errorf("a loop can be unwound from 1 to %d times, not %d", MaxUnwind, times)
	}
	return nil
}

// Unwound is the premise of the unwinding rule, applied a number of times.
func (l *Loop) Unwound(ctx context.Context, s Settings, times int) (string, error) {
	if err := checkTimes(times); err != nil {
		return "", err
	}
	step, err := l.apply(ctx, s, times)
	if err != nil {
		return "", err
	}
	return l.render(step), nil
}

// Changes names what the loop may change, worked out from its code.
func (l *Loop) Changes(s Settings) (names []string) {
	defer func() { _ = recover() }() // the check of the method reports a panic
	rules.Inspect(l.program(context.Background(), s, false).Method.Body, func(statement rules.Statement) {
		if loop, isLoop := statement.(*rules.Loop); isLoop && loop.Span == l.Span {
			names = prove.Changes(loop)
		}
	})
	return names
}
