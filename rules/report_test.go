package rules

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"loopscope/rules/term"
)

func variable(name string, base term.Base) *term.Term {
	return term.Var(&term.Decl{ID: name, Display: name, Sort: term.Sort{Base: base}})
}

func execute(t *testing.T, m *Method, o Options) *Proof {
	t.Helper()
	m.Alloc, m.Thrown = variable("alloc", term.Int), variable("thrown", term.Int)
	proof, err := Execute(t.Context(), m, o)
	if err != nil {
		t.Fatal(err)
	}
	return proof
}

func allSteps(steps []*Step) (all []*Step) {
	for _, step := range steps {
		all = append(all, step)
		for _, premise := range step.Premises {
			all = append(all, allSteps(premise.Steps)...)
		}
	}
	return all
}

func stepsOf(proof *Proof, rule string) []*Step {
	return slices.DeleteFunc(allSteps(proof.Steps), func(s *Step) bool { return s.Rule != rule })
}

// Formulas (1) and (2) of the report: a body that ends with x = false, and one that ends with continue.
func TestContinueReachesTheSameSequentAsNormalCompletion(t *testing.T) {
	b, x, n := variable("b", term.Bool), variable("x", term.Bool), variable("n", term.Int)
	atP := func(ending Statement) (string, *Proof) {
		p := &Source{Text: "p", Meaning: &Assign{Variable: n, Value: term.Number(1)}}
		scope := scoped(x, &If{Condition: Pure(b), Then: &Block{Body: []Statement{assign(b, false), ending}}}, &If{Condition: Pure(term.Not(x)), Then: p})
		proof := execute(t, &Method{Body: scope, Post: "b || x"}, Options{Record: true, Inputs: []Assignment{{b, term.True}, {x, term.True}}})
		for _, step := range allSteps(proof.Steps) {
			if step.Before.active == Statement(p) {
				return step.Before.String(), proof
			}
		}
		t.Fatal("p was not reached")
		return "", nil
	}
	first, _ := atP(assign(x, false))
	second, proof := atP(&Jump{Kind: Continue})
	if first != second || !strings.Contains(first, "{b := false || x := false}") {
		t.Errorf("(1) reaches\n%s\nand (2) reaches\n%s", first, second)
	}
	if len(stepsOf(proof, "continueIndexedLoopScope")) != 1 {
		t.Error("(2) did not use continueIndexedLoopScope")
	}
}

func TestExceptionInUpdateLeavesIndexTrueAndContFalse(t *testing.T) {
	throw := &Jump{Kind: Throw, Value: term.Number(1)}
	loop := &Loop{Kind: For, Span: Span{1, 2}, Guard: Pure(term.True), Body: &Block{}, Update: []Statement{throw}}
	for name, options := range map[string]Options{"unwindForLoop": {Strategy: Searching, Unwind: 3}, "loopInvariantFor": {}} {
		options.Record = true
		proof := execute(t, &Method{Body: loop}, options)
		leaving := stepsOf(proof, "jumpIndexedLoopScope")
		if len(stepsOf(proof, name)) != 1 || len(leaving) != 1 {
			t.Fatalf("%s: applied %d times, and left %d times", name, len(stepsOf(proof, name)), len(leaving))
		}
		var flags []string
		for _, flag := range leaving[0].Before.flags {
			flags = append(flags, flag.Display+" = "+leaving[0].Before.update.Value(term.Var(flag)).String())
		}
		want := []string{"x = true", "cont = false"}
		if name == "loopInvariantFor" {
			want = want[:1]
		}
		if !slices.Equal(flags, want) {
			t.Errorf("%s: the exception leaves %v, want %v", name, flags, want)
		}
	}
}

func TestPremisesHaveTheReportsForm(t *testing.T) {
	x, cont := variable("x", term.Bool), variable("cont", term.Bool)
	loop := func(kind LoopKind) *Loop {
		return &Loop{
			Kind: kind, Labels: []string{"l"}, Guard: Expression{Text: "g"}, Header: "; g; upd",
			Body: &Source{Text: "p"}, Update: []Statement{&Source{Text: "upd;"}},
		}
	}
	initialised := loop(For)
	initialised.Init = []Statement{&Source{Text: "init;"}}
	for want, premise := range map[string]Statement{
		"{ init; l: for (; g; upd) p }":                                                                         pullOutLoopInitializer(initialised),
		"↻x if (g) l: { p x = false; } ↺":                                                                       loopInvariantWhile(loop(While), x),
		"↻x if (g) l: { p x = false; } if (!x) { x = true; upd; x = false; } ↺":                                 loopInvariantFor(loop(For), x),
		"↻x if (g) l: { p x = false; } if (!x) { x = true; cont = true; } ↺ if (cont) l: while (g) p":           unwindWhileLoop(loop(While), x, cont, loop(While)),
		"↻x if (g) l: { p x = false; } if (!x) { x = true; upd; cont = true; } ↺ if (cont) l: for (; g; upd) p": unwindForLoop(loop(For), x, cont, loop(For)),
		"↻x x = false; p ↺": continueIndexedLoopScope(x, []Statement{&Source{Text: "p"}}),
	} {
		if got := strings.Join(strings.Fields(strings.Join(printProgram(premise), " ")), " "); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestFormulasGrowLinearly(t *testing.T) {
	n := variable("n", term.Int)
	add := func(k int) Statement {
		return &Assign{Variable: n, Value: term.Add(term.Mul(term.Number(2), n), term.Number(int64(k)))}
	}
	test := func(k int) Expression { return Pure(term.Lt(n, variable(fmt.Sprint("c", k), term.Int))) }
	for name, statement := range map[string]func(k int) Statement{
		"ifs": func(k int) Statement { return &If{Condition: test(k), Then: add(k), Else: add(-k)} },
		"loops with breaks": func(k int) Statement {
			return &Loop{Guard: test(k), Body: Sequence(add(k), &If{Condition: test(-k - 1), Then: &Jump{Kind: Break}}, add(1))}
		},
		"finally blocks": func(k int) Statement {
			return &Try{Body: &If{Condition: test(k), Then: &Jump{Kind: Return}}, Finally: add(k)}
		},
	} {
		size := func(count int) (terms int) {
			body := Sequence()
			for k := range count {
				body.Body = append(body.Body, statement(k))
			}
			post := Formula{Parts: []Part{{Site{Kind: Postcondition}, term.Lt(n, term.Number(0))}}}
			for _, o := range execute(t, &Method{Body: body, Returns: []Formula{post}}, Options{}).Obligations {
				term.Walk(func(*term.Term) bool { terms++; return true }, append(o.Hypotheses(nil), o.Reached(), o.Goal)...)
			}
			return terms
		}
		if small, large := size(20), size(200); small < 20 || large > 11*small {
			t.Errorf("%s: 20 give %d terms, and 200 give %d", name, small, large)
		}
	}
}
