package rules

import (
	"slices"
	"strings"

	"loopscope/rules/term"
)

// Step is one application of a rule. Where its premises' states are joined, the proof goes on in After.
type Step struct {
	Rule     string
	Before   *Sequent
	Premises []*Branch
	After    []*Sequent
	// Obligations are the first-order premises.
	Obligations []*Obligation
}

// Branch is a premise and the steps that work on it.
type Branch struct {
	Name    string
	Sequent *Sequent
	Steps   []*Step
}

// Preview asks Execute to stop at a loop and show one rule applied to it.
type Preview struct {
	Loop  Span
	Times int // of unwinding; 0 for the invariant rule
	// Step is the application, once the loop was reached.
	Step *Step
}

func (p *Preview) isIn(s Statement) (found bool) {
	Inspect(s, func(s Statement) {
		if l, ok := s.(*Loop); ok && l.Span == p.Loop {
			found = true
		}
	})
	return found
}

// surroundings is the π and ω around the active statement, innermost first.
type surroundings struct {
	outer *surroundings
	plug  func(Statement) Statement
}

type recorder struct {
	recording  bool
	into       *[]*Step
	step       *Step
	around     *surroundings
	post       string
	legend     []Definition
	shownFlags []*term.Decl
}

func nothing() {}

// enter notes that the active statement is now inside another, and returns the undoing.
func (r *recorder) enter(plug func(Statement) Statement) func() {
	if !r.recording {
		return nothing
	}
	outer := r.around
	r.around = &surroundings{outer, plug}
	return func() { r.around = outer }
}

func (e *executor) sequent(active Statement, s *state) *Sequent {
	return &Sequent{
		point: Point{e.facts, s.path}, update: s.snapshot(), active: active, around: e.around, modal: true,
		post: e.post, legend: append([]Definition{{"φ", e.method.Post}}, e.legend...),
		flags: append([]*term.Decl(nil), e.shownFlags...),
	}
}

// apply records an application of a rule to the active statement, which body carries out.
func (e *executor) apply(rule string, active Statement, s *state, body func() []*state) []*state {
	if !e.recording {
		return body()
	}
	step, outer := &Step{Rule: rule, Before: e.sequent(active, s)}, e.step
	*e.into = append(*e.into, step)
	e.step = step
	after := body()
	e.step = outer
	for _, s := range after {
		step.After = append(step.After, e.sequent(nil, s))
	}
	return after
}

// premise executes a premise of the rule that is being applied.
func (e *executor) premise(name string, program Statement, s *state) (after []*state) {
	e.inPremise(name, program, s, func() { after = e.run(program, s) })
	return after
}

// inPremise records the steps of work under a premise.
func (e *executor) inPremise(name string, program Statement, s *state, work func()) {
	if !e.recording || s == nil {
		work()
		return
	}
	branch, outer := &Branch{Name: name, Sequent: e.sequent(program, s)}, e.into
	e.step.Premises = append(e.step.Premises, branch)
	e.into = &branch.Steps
	defer func() { e.into = outer }()
	work()
}

// note records a rule that only rewrites the program.
func (e *executor) note(rule string, before, after Statement, s *state) {
	if e.recording {
		*e.into = append(*e.into, &Step{Rule: rule, Before: e.sequent(before, s), After: []*Sequent{e.sequent(after, s)}})
	}
}

// leaf records a premise without a program: Γ ⟹ {U}Inv if invariants are given, else Γ ⟹ {U}φ.
func (e *executor) leaf(name string, s *state, prove func(), invariants ...Formula) {
	post := Definition{"φ", e.method.Post}
	if e.recording && strings.HasPrefix(name, "invariant") {
		post = Definition{"Inv", conjunction(invariants)}
	}
	e.goal(name, post, s, prove)
}

// goal records a premise Γ ⟹ {U}post.
func (e *executor) goal(name string, post Definition, s *state, prove func()) {
	if !e.recording {
		prove()
		return
	}
	goal := e.sequent(nil, s)
	goal.modal, goal.around, goal.post, goal.legend = false, nil, post.Name, []Definition{post}
	step, outer := &Step{Rule: "simplifyUpdate", Before: goal}, e.step
	if outer == nil {
		step.Rule = name
		*e.into = append(*e.into, step)
	} else {
		outer.Premises = append(outer.Premises, &Branch{Name: name, Sequent: goal, Steps: []*Step{step}})
	}
	e.step = step
	prove()
	e.step = outer
}

// silently executes the steps inside one Java statement or expression, which a proof shows as one.
func (e *executor) silently(statement Statement, s *state) []*state {
	recording := e.recording
	e.recording = recording && e.Preview != nil && e.Preview.isIn(statement)
	defer func() { e.recording = recording }()
	return e.run(statement, s)
}

func (e *executor) recordObligation(o *Obligation) {
	if e.step != nil {
		e.step.Obligations = append(e.step.Obligations, o)
	}
}

// ruleOf names the rule for a Java statement by the most telling of its steps.
func ruleOf(meaning Statement) string {
	rule, rank := "assignment", 0
	consider := func(name string, own int) {
		if own >= rank {
			rule, rank = name, own
		}
	}
	Inspect(meaning, func(s Statement) {
		switch s := s.(type) {
		case *Assume:
			if s.Ground == Supposed {
				consider("assume", 1)
			}
		case *Check:
			if s.Site.Kind == Assertion {
				consider("assert", 1)
			}
		case *Havoc:
			consider("useMethodContract", 2)
		case *Call:
			consider("expandMethodBody", 3)
		}
	})
	if b, ok := meaning.(*Block); ok && len(b.Body) > 0 {
		if j, ok := b.Body[len(b.Body)-1].(*Jump); ok {
			return jumpWords[j.Kind]
		}
	}
	return rule
}

func conjunction(formulas []Formula) string {
	var texts []string
	for _, f := range formulas {
		texts = append(texts, f.Text)
	}
	switch len(texts) {
	case 0:
		return "true"
	case 1:
		return texts[0]
	}
	return "(" + strings.Join(texts, ")\n∧ (") + ")"
}

// underInvariant makes the postcondition (x = TRUE → φ) ∧ (x = FALSE → Inv) until the undoing.
func (e *executor) underInvariant(l *Loop, x *term.Term, framed bool) func() {
	if !e.recording {
		return nothing
	}
	post, legend := e.post, e.legend
	name := "Inv" + strings.Repeat("'", strings.Count(post, "= FALSE"))
	iterated := name
	e.legend = append(legend[:len(legend):len(legend)], Definition{name, conjunction(append(l.Implicit[:len(l.Implicit):len(l.Implicit)], l.Invariants...))})
	if len(l.Variant) > 0 {
		iterated += " ∧ Variant" + name[3:]
		e.legend = append(e.legend, Definition{"Variant" + name[3:], variantText(l)})
	}
	if framed {
		iterated += " ∧ Frame" + name[3:]
		e.legend = append(e.legend, Definition{"Frame" + name[3:], "each write was within " + l.Frame.Text})
	}
	e.post = "((" + x.Decl.Display + " = TRUE → " + post + ") ∧ (" + x.Decl.Display + " = FALSE → " + iterated + "))"
	return func() { e.post, e.legend = post, legend }
}

func variantText(l *Loop) string {
	var measures []string
	for i, m := range l.Variant {
		if m.Apart && i > 0 {
			measures[len(measures)-1] += " and " + m.Site.Text
		} else {
			measures = append(measures, m.Site.Text)
		}
	}
	return strings.Join(measures, ", ") + " was ≥ 0, and is now smaller"
}

// define adds names to the legend until the undoing. They hide those of an outer contract.
func (e *executor) define(names ...Definition) (undo func()) {
	outer := e.legend
	e.legend = append(slices.DeleteFunc(slices.Clone(outer), func(known Definition) bool {
		return slices.ContainsFunc(names, func(d Definition) bool { return d.Name == known.Name })
	}), names...)
	return func() { e.legend = outer }
}

// capture ends a preview with the last premise of the rule that is being applied.
func (e *executor) capture(program Statement, s *state) {
	name := "invariant preserved and used"
	if e.Preview.Times > 0 {
		name = ""
	}
	e.captureAs(name, program, s)
}

func (e *executor) captureAs(name string, program Statement, s *state) {
	e.step.Premises = append(e.step.Premises, &Branch{Name: name, Sequent: e.sequent(program, s)})
	e.Preview.Step, e.err = e.step, errStopped
}

// previewUnwinding applies the unwinding rule to the loop, and again to the loop that it leaves.
func (e *executor) previewUnwinding(l *Loop, s *state) {
	rule := rulesByKind[l.Kind]
	e.apply(rule.unwindName, l, s, func() []*state {
		var unwound func(times int) Statement
		unwound = func(times int) Statement {
			if times == 0 {
				return l
			}
			x, cont, _ := e.unwindingFlags(s)
			rest := unwound(times - 1)
			if times > 1 {
				rest = &Block{Body: []Statement{rest}}
			}
			return rule.unwind(l, x, cont, rest)
		}
		e.capture(unwound(e.Preview.Times), s)
		return nil
	})
}
