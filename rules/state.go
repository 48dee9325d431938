package rules

import (
	"slices"

	"loopscope/rules/term"
)

// Update is the parallel update U: the value of each program variable.
// Copies share the chunks that neither has changed, so branching and joining cost little.
type Update struct {
	slots  *slots
	chunks []*chunk
	owner  *int
}

const chunkSize = 32

type chunk struct {
	owner  *int
	values [chunkSize]*term.Term
}

// slots numbers a proof's variables.
type slots struct {
	index     map[*term.Decl]int
	variables []*term.Term
	initial   []*term.Term
	edits     int // to any update, or to which are remembered
}

func (s *slots) of(variable *term.Term) int {
	i, known := s.index[variable.Decl]
	if !known {
		i = len(s.variables)
		s.index[variable.Decl] = i
		s.variables = append(s.variables, variable)
		s.initial = append(s.initial, nil)
	}
	return i
}

func (s *slots) atEntry(i int) *term.Term {
	if s.initial[i] == nil {
		s.initial[i] = term.Symbol(s.variables[i].Decl)
	}
	return s.initial[i]
}

func (u *Update) assigned(i int) *term.Term {
	if i/chunkSize >= len(u.chunks) || u.chunks[i/chunkSize] == nil {
		return nil
	}
	return u.chunks[i/chunkSize].values[i%chunkSize]
}

// Value is a variable's value. At entry that is the symbol of the same declaration.
func (u *Update) Value(variable *term.Term) *term.Term {
	if i, known := u.slots.index[variable.Decl]; known {
		if v := u.assigned(i); v != nil {
			return v
		}
		if v := u.slots.initial[i]; v != nil {
			return v
		}
	}
	return term.Symbol(variable.Decl)
}

func (u *Update) get(variable *term.Term) *term.Term {
	i := u.slots.of(variable)
	if v := u.assigned(i); v != nil {
		return v
	}
	return u.slots.atEntry(i)
}

func (u *Update) set(variable, value *term.Term) { u.setSlot(u.slots.of(variable), value) }

func (u *Update) setSlot(i int, value *term.Term) {
	u.slots.edits++
	for len(u.chunks) <= i/chunkSize {
		u.chunks = append(u.chunks, nil)
	}
	c := u.chunks[i/chunkSize]
	if c == nil || c.owner != u.owner {
		own := chunk{owner: u.owner}
		if c != nil {
			own.values = c.values
		}
		c = &own
		u.chunks[i/chunkSize] = c
	}
	c.values[i%chunkSize] = value
}

func (u *Update) snapshot() *Update {
	u.owner = new(int)
	return &Update{slots: u.slots, chunks: slices.Clone(u.chunks), owner: new(int)}
}

// path is a conjunction of branch conditions. The paths of two live states exclude each other.
type path struct {
	before    *path
	condition *term.Term
	whole     *term.Term
	depth     int
}

func (p *path) formula() *term.Term {
	if p == nil {
		return term.True
	}
	return p.whole
}

func (p *path) length() int {
	if p == nil {
		return 0
	}
	return p.depth
}

func (p *path) and(condition *term.Term) *path {
	if condition.IsTrue() {
		return p
	}
	return &path{p, condition, term.And(p.formula(), condition), p.length() + 1}
}

// since is the conjunction of the conditions after a prefix.
func (p *path) since(prefix *path) *term.Term {
	var conditions []*term.Term
	for ; p != prefix; p = p.before {
		conditions = append(conditions, p.condition)
	}
	slices.Reverse(conditions)
	return term.And(conditions...)
}

// fork finds the common prefix of two paths, and the first step of each after it.
func fork(a, b *path) (common, firstA, firstB *path) {
	for a != b {
		if a.length() >= b.length() {
			firstA, a = a, a.before
		} else {
			firstB, b = b, b.before
		}
	}
	return a, firstA, firstB
}

type pathRelation uint8

const (
	unrelated pathRelation = iota
	implied
	excluded
)

// relate says what taking the path here tells of the other one.
func relate(other, here *path) pathRelation {
	switch _, firstOther, firstHere := fork(other, here); {
	case firstOther == nil:
		return implied
	case firstHere != nil && term.Opposite(firstOther.condition, firstHere.condition):
		return excluded
	}
	return unrelated
}

// state is the part of a sequent that differs between branches.
type state struct {
	Update
	path    *path
	exit    *term.Term
	heads   *Head
	created *creation
}

var noExit = term.Number(0)

// branch is a copy of the state in which the condition holds, or nil if it cannot.
func (s *state) branch(condition *term.Term) *state {
	if condition.IsFalse() {
		return nil
	}
	return &state{Update: *s.snapshot(), path: s.path.and(condition), exit: s.exit, heads: s.heads, created: s.created}
}

// split consumes the state.
func (s *state) split(condition *term.Term) (holds, fails *state) {
	switch {
	case condition.IsTrue():
		return s, nil
	case condition.IsFalse():
		return nil, s
	}
	holds = s.branch(condition)
	s.path = s.path.and(term.Not(condition))
	return holds, s
}

// join consumes two states, and also returns the condition that tells the first from the second.
//
//	Γ, c ∨ d ⟹ {v := c ? s : t}[ω]φ
//	───────────────────────────────────────────────
//	Γ, c ⟹ {v := s}[ω]φ      Γ, d ⟹ {v := t}[ω]φ
func join(a, b *state) (joined *state, isFirst *term.Term) {
	common, firstA, firstB := fork(a.path, b.path)
	isFirst = a.path.since(common)
	a.path = common.and(term.Or(isFirst, b.path.since(common)))
	if firstA != nil && firstB != nil && term.Opposite(firstA.condition, firstB.condition) {
		isFirst = firstA.condition
	}
	for c := range max(len(a.chunks), len(b.chunks)) {
		if c < len(a.chunks) && c < len(b.chunks) && a.chunks[c] == b.chunks[c] {
			continue
		}
		for i := c * chunkSize; i < (c+1)*chunkSize; i++ {
			if first, second := a.assigned(i), b.assigned(i); first != second {
				a.setSlot(i, a.slots.either(i, isFirst, first, second))
			}
		}
	}
	a.exit, a.created = term.Ite(isFirst, a.exit, b.exit), shared(a.created, b.created)
	if a.heads.count() < b.heads.count() {
		a.heads = b.heads
	}
	return a, isFirst
}

func (s *slots) either(i int, isFirst, first, second *term.Term) *term.Term {
	temporary := s.variables[i].Decl.Role == term.Temporary
	switch {
	case first == nil && temporary:
		return second
	case second == nil && temporary:
		return first
	case first == nil:
		first = s.atEntry(i)
	case second == nil:
		second = s.atEntry(i)
	}
	return term.Ite(isFirst, first, second)
}

func (h *Head) count() (n int) {
	for ; h != nil; h = h.Before {
		n++
	}
	return n
}

// joinAll joins from the last state back, since neighbours share the longest paths.
func joinAll(states []*state) *state {
	var joined *state
	for _, s := range slices.Backward(states) {
		if joined == nil {
			joined = s
		} else {
			joined, _ = join(s, joined)
		}
	}
	return joined
}

// merge joins the states that agree on the flags of the innermost loop scope.
// Keeping the others apart leaves x and cont literals, so "x = TRUE" is decided at once.
func (e *executor) merge(states []*state) []*state {
	if len(states) < 2 {
		return states
	}
	var groups [][]*state
	for _, s := range states {
		i := slices.IndexFunc(groups, func(group []*state) bool {
			return !slices.ContainsFunc(e.flags, func(flag *term.Term) bool { return !term.Same(s.get(flag), group[0].get(flag)) })
		})
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], s)
	}
	merged := make([]*state, len(groups))
	for i, group := range groups {
		merged[i] = joinAll(group)
	}
	return merged
}
