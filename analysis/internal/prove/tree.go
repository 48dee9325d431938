package prove

import (
	"context"
	"slices"
	"strings"

	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/rules"
)

// mostSequents bounds a tree's text: each sequent holds the rest of the method.
const mostSequents = 3000

// Tree is the recorded proof, once the method was verified with recording on.
func (t *Task) Tree() []*report.Node {
	b := &treeBuilder{open: map[*rules.Obligation]report.Status{}}
	for _, f := range t.Failed {
		// The later instances of a site that failed were not tried.
		for _, o := range t.Proof.Obligations[max(0, slices.Index(t.Proof.Obligations, f.Obligation)):] {
			if o.Site == f.Site && !o.Goal.IsTrue() {
				b.open[o] = f.Status()
			}
		}
	}
	return b.steps(t.Proof.Steps)
}

type treeBuilder struct {
	open     map[*rules.Obligation]report.Status
	sequents int
}

func (b *treeBuilder) text(s *rules.Sequent) string {
	if b.sequents++; b.sequents > mostSequents {
		return "(left out: the proof is too long)"
	}
	return s.String()
}

func adopt(parent *report.Node, children ...*report.Node) *report.Node {
	for _, child := range children {
		parent.Children, parent.Open = append(parent.Children, child), parent.Open || child.Open
	}
	return parent
}

func (b *treeBuilder) steps(steps []*rules.Step) (nodes []*report.Node) {
	for _, step := range steps {
		node := &report.Node{Kind: report.RuleNode, Title: step.Rule, Statement: step.Before.Active(), Before: b.text(step.Before)}
		for _, o := range step.Obligations {
			if !o.Goal.IsTrue() || o.Clause != 0 && o.Site.Kind != rules.WellDefined {
				adopt(node, b.obligation(o))
			}
		}
		for _, premise := range step.Premises {
			if premise.Name == "" {
				adopt(node, b.steps(premise.Steps)...)
			} else {
				adopt(node, adopt(&report.Node{Kind: report.PremiseNode, Title: premise.Name, Before: b.text(premise.Sequent)}, b.steps(premise.Steps)...))
			}
		}
		for _, after := range step.After {
			node.After = append(node.After, b.text(after))
		}
		nodes = append(nodes, node)
	}
	return nodes
}

func (b *treeBuilder) obligation(o *rules.Obligation) *report.Node {
	node := &report.Node{Kind: report.ObligationNode, Title: claim(o.Site), Status: report.Proved, Span: o.Site.Span}
	if status, isOpen := b.open[o]; isOpen {
		node.Title, node.Status, node.Open = complaint(o.Site), status, true
	}
	if !o.Goal.IsTrue() {
		node.Before = b.text(o.Sequent())
	}
	return node
}

// Script is an obligation as SMT-LIB, as the solver first gets it when it stands alone.
func Script(ctx context.Context, o *rules.Obligation) (string, error) {
	script, err := smt.Encode(ctx, Negation(o, nil), smt.Style{Eager: true})
	comment := strings.Join(strings.Fields(claim(o.Site)), " ")
	return "; unsat if " + comment + "\n" + solver.Options(solver.Second) + script.Text + "(check-sat)\n", err
}
