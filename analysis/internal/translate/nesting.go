package translate

import (
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// A context can be compared as a whole, so these types stand in it for slices and maps.

// nesting says inside which contracts and definitions an expression stands.
type nesting struct {
	expanding  *trail // the functions that are being described
	narrowed   *trail // those whose own contracts are being read in place of inherited ones
	activating *trail // those whose preconditions are being read
	unfolding  *unfolding
	unrolled   bool // further instances of a recursive function are being stated
	bare       bool // no definition of an unknown function is stated
}

func newNesting() nesting {
	empty := &trail{}
	return nesting{expanding: empty, narrowed: empty, activating: empty}
}

// outline is what an expansion depends on, of a nesting in which it has not met a method again.
type outline struct {
	depth        int
	inDefinition bool
}

// outlined takes out of the nesting what its outline stands for.
func (t *translator) outlined() (rest nesting, o outline) {
	rest = t.nesting
	rest.expanding, rest.narrowed, rest.activating = nil, nil, nil
	if t.isKeY() { // see isSpent
		o.depth = t.expanding.length + t.activating.length
	}
	for u := t.unfolding; u != nil; u = u.outer {
		if u.Method == nil || t.graph.IsRecursive(u.Definition) { // it must learn of each use in it
			return rest, o
		}
	}
	rest.unfolding, o.inDefinition = nil, t.unfolding != nil
	return rest, o
}

// timesOn counts how often a method is on a trail.
func (t *translator) timesOn(on *trail, m *types.Method) (times int) {
	for ; on != nil; on = on.outer {
		if on.innermost == m {
			times++
		}
	}
	t.revisits += times
	return times
}

// trail is a stack of methods. Equal ones that have grown from one empty trail are the same pointer.
type trail struct {
	outer     *trail
	innermost *types.Method
	length    int
	longer    map[*types.Method]*trail
}

func (t *trail) with(m *types.Method) *trail {
	if t.longer == nil {
		t.longer = map[*types.Method]*trail{}
	}
	if t.longer[m] == nil {
		t.longer[m] = &trail{outer: t, innermost: m, length: t.length + 1}
	}
	return t.longer[m]
}

// enter puts a method on a trail until the returned function is called.
func enter(on **trail, m *types.Method) (leave func()) {
	outer := *on
	*on = outer.with(m)
	return func() { *on = outer }
}

// rangers lists bound variables. It is nil for none.
type rangers struct {
	variable *term.Term
	outer    *rangers
}

func (r *rangers) occursIn(t *term.Term) bool {
	return r != nil && (t.Mentions(r.variable) || r.outer.occursIn(t))
}

func (r *rangers) length() int {
	if r == nil {
		return 0
	}
	return 1 + r.outer.length()
}

// locals holds the variables of a method's code. It is nil outside code.
type locals struct{ declared map[*typecheck.Local]*local }

func (l *locals) find(symbol *typecheck.Local) *local {
	if l == nil {
		return nil
	}
	return l.declared[symbol]
}
