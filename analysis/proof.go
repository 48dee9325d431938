package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/report"
	"loopscope/rules"
)

// ProofNode is a rule application, one of its premises, or an obligation.
type ProofNode = report.Node

// Proof is the recorded proof of a method.
type Proof struct {
	Method *Method
	Nodes  []*ProofNode
	Legend string // what φ stands for

	task *prove.Task
}

// methodAt is the method with code at an offset. It need not be annotated.
func (f *File) methodAt(offset int) (member, error) {
	m, found := f.memberAt(offset)
	if !found || m.decl.Parse == nil || !isUnit(m.class, m.decl) {
		return m, errors.New("there is no method with a body here")
	}
	return m, nil
}

// taskAt is the verification of the innermost method at an offset that may have a verdict.
func (p *Prover) taskAt(f *File, offset int, s Settings) (*prove.Task, error) {
	return p.taskIn(newLookup(f, s), offset, s)
}

func (p *Prover) taskIn(l *lookup, offset int, s Settings) (*prove.Task, error) {
	f := l.home
	m, err := f.methodAt(offset)
	if err != nil {
		m = member{class: f.classAt(offset)}
	}
	if m.class == nil {
		return nil, err
	}
	program := m.programFor(l, s)
	method := m.innermost(program, offset)
	for method != nil && method.Class.Site != nil && method.Class.IsFunction() &&
		!isNestedVerified(program, method, true) {
		method = method.Class.Site.Method
	}
	if method == nil {
		return nil, err
	}
	return p.task(program, f, method, s), nil
}

// classAt is the innermost named class at an offset, or nil.
func (f *File) classAt(offset int) (innermost *ast.Class) {
	for _, class := range f.syntax().All() {
		if ast.Touches(class.Span, offset) {
			innermost = class
		}
	}
	return innermost
}

// Start is the offset of the first word on a line.
func (f *File) Start(line int) int {
	span := f.Line(line)
	return span.End - len(strings.TrimLeft(f.text[span.Start:span.End], " \t\f/*@"))
}

// rerun verifies the method at an offset, for what a report does not keep.
func (p *Prover) rerun(ctx context.Context, f *File, offset int, s Settings, record bool) (task *prove.Task, verdict *Method, err error) {
	defer recoverAs(&err)
	if task, err = p.taskAt(f, offset, s); err != nil {
		return nil, nil, err
	}
	verdict, task = verdictOf(ctx, task, record)
	switch {
	case ctx.Err() != nil:
		err = ctx.Err()
	case len(verdict.Errors) > 0:
		err = fmt.Errorf("`%s` has an error on line %d: %s", verdict.Name, f.lines().Of(verdict.Errors[0].Span.Start), verdict.Errors[0].Message)
	case task.Proof == nil && len(verdict.Obligations) > 0:
		err = fmt.Errorf("`%s` has no proof: %s", verdict.Name, verdict.Obligations[0].Message)
	case task.Proof == nil:
		err = fmt.Errorf("`%s` has no proof: its class has an error", verdict.Name)
	}
	return task, verdict, err
}

// Proof proves the method at an offset, and records each rule that is applied.
func (p *Prover) Proof(ctx context.Context, f *File, offset int, s Settings) (proof *Proof, err error) {
	defer recoverAs(&err)
	task, verdict, err := p.rerun(ctx, f, offset, s, true)
	if err != nil {
		return nil, err
	}
	return &Proof{Method: verdict, Nodes: task.Tree(), Legend: "φ ≡ " + task.Program.Method.Post, task: task}, nil
}

// Text lays the tree out, with ✗ along the open branches.
func (p *Proof) Text(sequents bool) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s.%s: %s\n%s\n\n", p.Method.Class, p.Method.Name, p.Method.Status, p.Legend)
	last := ""
	sequent := func(margin, label, text string) {
		if sequents && text != "" && text != last {
			fmt.Fprintf(&b, "%s%s\n%s│ %s\n", margin, label, margin, strings.ReplaceAll(text, "\n", "\n"+margin+"│ "))
			last = text
		}
	}
	var write func(nodes []*ProofNode, margin string)
	write = func(nodes []*ProofNode, margin string) {
		for _, n := range nodes {
			fmt.Fprintf(&b, "%s%s\n", margin, n.Label())
			sequent(margin+"  ", map[bool]string{true: "before", false: "goal"}[n.Kind == report.RuleNode], n.Before)
			write(n.Children, margin+"  ")
			for _, after := range n.After {
				sequent(margin+"  ", "after "+n.Title, after)
			}
		}
	}
	write(p.Nodes, "")
	return b.String()
}

// SMT is obligations as SMT-LIB: the open ones in a span, else all in it, else the method's open ones, else all.
func (p *Proof) SMT(span Span) (string, error) {
	var open []*rules.Obligation
	for _, f := range p.task.Failed {
		open = append(open, f.Obligation)
	}
	all := slices.DeleteFunc(slices.Clone(p.task.Proof.Obligations), func(o *rules.Obligation) bool { return o.Goal.IsTrue() })
	inSpan := func(obligations []*rules.Obligation) []*rules.Obligation {
		return slices.DeleteFunc(slices.Clone(obligations), func(o *rules.Obligation) bool { return !ast.Touches(span, o.Site.Span.Start) })
	}
	for _, chosen := range [][]*rules.Obligation{inSpan(open), inSpan(all), open, all} {
		var scripts []string
		for _, o := range chosen {
			script, err := prove.Script(context.Background(), o)
			if err != nil {
				return "", err
			}
			scripts = append(scripts, script)
		}
		if len(scripts) > 0 {
			return strings.Join(scripts, "(reset)\n\n"), nil
		}
	}
	return "", errors.New("each obligation of this method holds by simplification, so none reaches a solver")
}
