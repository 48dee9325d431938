package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
)

// A proof rests on its caveats, and on the proofs of its callees. A caveat names its declaration and the remedy.
// It has no line number, since a verdict is kept across edits that move its method.

func (t *translator) caveat(text string) { addOnce(&t.result.Caveats, text) }

// restOn notes that the proof takes other proofs for granted.
func (t *translator) restOn(methods []*types.Method) {
	for _, m := range methods {
		if m != t.root {
			addOnce(&t.result.Guarantors, m)
		}
	}
}

// trustContract notes what it takes for a call whose code is not followed to do what is declared of it.
func (t *translator) trustContract(call index.Call) {
	if !t.Preview {
		logic{t}.Caveat(t.theory.ContractCaveats(call)...)
		t.restOn(t.theory.Guarantors(call))
	}
}

// trustFunction gives its caveat to a proof that takes a method to be a function without showing it.
func (t *translator) trustFunction(m *types.Method) {
	t.caveat("takes " + objects.Name(m) + " to give equal results in one state; let it call only pure methods")
}

// trustIntruders notes what it takes for the program's code that a library call may run to keep to its contract.
func (t *translator) trustIntruders(call index.Call) {
	if !t.Preview {
		logic{t}.Caveat(t.theory.IntrusionCaveats(call)...)
	}
}

// trustCode notes what it takes for a method's code to keep to its types, and to initialise classes unnoticed.
func (t *translator) trustCode(m *types.Method) {
	if !t.Preview {
		logic{t}.Caveat(append(t.theory.GenericCaveats(m), t.theory.StartCaveats(m)...)...)
		t.restOn(t.theory.Started(m))
	}
}

// quoted is some text of the current method, with where it stands.
func (t *translator) quoted(span ast.Span) string { return "`" + t.text(span) + "`" + t.whereabouts() }

func (t *translator) whereabouts() string {
	if t.method == nil {
		return " in " + t.scope.Class.ShortName()
	}
	return " in " + objects.Name(t.method)
}

// noteArithmetic gives its caveat to a proof that runs code with unbounded integers.
func (t *translator) noteArithmetic(m *types.Method) {
	const unsound = "integers are unbounded, which Java's are not: the proof is unsound; "
	switch {
	case t.modeOf(m, true) != Unbounded || m.Has("model"):
	case m.Has("code_bigint_math"):
		t.caveat(unsound + "remove `code_bigint_math`, which gives unbounded integers to " + objects.Name(m))
	case m.Class.Setting("code_bigint_math") != "":
		t.caveat(unsound + "remove `code_bigint_math`, which gives unbounded integers to " + m.Class.ShortName())
	default:
		t.caveat(unsound + "set `int` to `checked` or `java`, since `math` gives unbounded integers")
	}
}

// noteAxiom gives its caveat to a proof in a class that has an axiom.
func (t *translator) noteAxiom(axiom types.ClassClause) {
	t.caveat("rests on the axiom `" + axiom.Scope.File.OneLine(axiom.Exprs[0].Span) + "` of " +
		axiom.Scope.Class.ShortName() + "; make it an invariant or a precondition")
}
