package rules

import (
	"context"
	"errors"
	"strconv"
	"testing"

	"loopscope/rules/term"
)

// manyClaims is one statement that proves many claims about a large shared term.
func manyClaims(claims int) *Method {
	x := variable("x", term.Int)
	large, parts := x, []Part{}
	for range 50 {
		large = term.Mul(large, x)
	}
	for i := range claims {
		parts = append(parts, Part{Site{Kind: Assertion}, term.Lt(term.Number(int64(i)), large)})
	}
	body := &Prove{Formulas: []Formula{{Parts: parts}}}
	return &Method{Alloc: variable("alloc", term.Int), Entry: Sequence(), Body: body}
}

func TestClaimsShareTheirTerms(t *testing.T) {
	obligations := execute(t, manyClaims(2), Options{}).Obligations
	if obligations[0].Goal.Args[1] != obligations[1].Goal.Args[1] {
		t.Error("each claim has a copy of the term")
	}
}

func TestOneStatementKeepsToTheLimitOfTerms(t *testing.T) {
	proof, err := Execute(t.Context(), manyClaims(mostTerms/2), Options{})
	if !errors.Is(err, ErrTooLarge) || len(proof.Obligations) >= mostTerms/2 {
		t.Errorf("got %v after %d obligations", err, len(proof.Obligations))
	}
}

func TestOneStatementNoticesThatTheContextHasEnded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m := manyClaims(10_000)
	m.Body = Sequence(&reach{note: func(*state) { cancel() }}, m.Body)
	proof, err := Execute(ctx, m, Options{})
	if !errors.Is(err, context.Canceled) || len(proof.Obligations) > 1000 {
		t.Errorf("got %v after %d obligations", err, len(proof.Obligations))
	}
}

func TestShapesIgnoreOnlyWhichVariablesAreBound(t *testing.T) {
	var k []*term.Term
	for i := range 4 {
		k = append(k, term.Bound(&term.Decl{ID: strconv.Itoa(i), Display: "k", Sort: term.Sort{Base: term.Int}}))
	}
	both := func(outer, inner, less, greater int) *term.Term {
		return term.Forall(k[outer], term.Exists(k[inner], term.Lt(k[less], k[greater])))
	}
	below := func(bound, free int) *term.Term { return term.Exists(k[bound], term.Lt(k[bound], k[free])) }
	shapes := term.Shapes{}
	for _, c := range []struct {
		a, b *term.Term
		same bool
	}{
		{both(0, 1, 0, 1), both(2, 3, 2, 3), true},
		{both(0, 1, 0, 1), both(1, 0, 1, 0), true},
		{both(0, 1, 0, 1), both(0, 1, 1, 0), false},
		{below(0, 2), below(1, 2), true},
		{below(0, 2), below(0, 3), false},
	} {
		if same := shapes.Of(c.a) == shapes.Of(c.b); same != c.same {
			t.Errorf("%v and %v: the same shape is %v", c.a, c.b, same)
		}
	}
}
