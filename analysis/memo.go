package analysis

import (
	"reflect"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/types"
)

// memo carries syntax and verdicts from one version of a buffer to the next.
type memo struct {
	parser java.Buffer
	latest atomic.Pointer[recollection]
}

// recollection is the clean verdicts on one version: proved or skipped, with nothing to say of any line.
// Each holds in a later version that differs only in bodies on which it does not depend.
type recollection struct {
	text     string
	bodies   []Span // of the file's members, in order; empty for one without
	marked   []bool // whether each is annotated
	settings Settings
	prover   *Prover
	lookup   *lookup
	indices  func() map[*ast.Method]int

	mu       sync.Mutex
	verdicts map[int]recollected // by member
}

type recollected struct {
	method *Method
	uses   []int // the members whose bodies it depends on, its own too
}

// recollect starts a version's recollection, with what still holds of the last one's.
func (p *Prover) recollect(f *File, s Settings) *recollection {
	r := &recollection{text: f.text, settings: s, prover: p, verdicts: map[int]recollected{}}
	members := f.members()
	for _, m := range members {
		body := m.decl.BodySpan
		if body == (Span{}) || m.decl.Modifiers.Has("model") { // a model method's body is part of an annotation
			body = Span{Start: m.decl.NameSpan.End, End: m.decl.NameSpan.End}
		}
		r.bodies, r.marked = append(r.bodies, body), append(r.marked, m.decl.Annotated)
	}
	r.indices = sync.OnceValue(func() map[*ast.Method]int {
		indices := map[*ast.Method]int{}
		for i, m := range members {
			indices[m.decl] = i
		}
		return indices
	})
	r.lookup = newLookup(f, s)
	if old := f.memo.latest.Load(); old != nil && r.continues(old) {
		r.inherit(old) // first, for the old check may still be adding verdicts and dependencies
		r.lookup.dependencies = old.lookup.clone()
		if !r.lookup.classes.fingerprint().holds() || !r.lookup.holds() || !r.lookup.homeHolds(old.lookup.home) {
			r.lookup = newLookup(f, s)
			clear(r.verdicts)
		}
	}
	f.memo.latest.Store(r)
	return r
}

func (r *recollection) body(i int) string { return r.text[r.bodies[i].Start:r.bodies[i].End] }

// continues reports whether all but the bodies is the same as in an older version.
func (r *recollection) continues(old *recollection) bool {
	if old.prover != r.prover || !reflect.DeepEqual(old.settings, r.settings) || !slices.Equal(old.marked, r.marked) {
		return false
	}
	at, oldAt := 0, 0
	for i, body := range r.bodies {
		if body.Start < at || old.bodies[i].Start < oldAt || r.text[at:body.Start] != old.text[oldAt:old.bodies[i].Start] {
			return false
		}
		at, oldAt = body.End, old.bodies[i].End
	}
	return r.text[at:] == old.text[oldAt:]
}

func (r *recollection) inherit(old *recollection) {
	steady := 0 // no offset below it has moved
	for i := 0; i < len(old.bodies) && old.bodies[i].End == r.bodies[i].End; i++ {
		steady = old.bodies[i].End
	}
	moved := func(offset int) int {
		if offset <= steady {
			return offset
		}
		passed := sort.Search(len(old.bodies), func(i int) bool { return old.bodies[i].End > offset })
		if passed == 0 {
			return offset
		}
		return offset + r.bodies[passed-1].End - old.bodies[passed-1].End
	}
	old.mu.Lock()
	defer old.mu.Unlock()
	for i, known := range old.verdicts {
		if !slices.ContainsFunc(known.uses, func(used int) bool { return r.body(used) != old.body(used) }) {
			r.verdicts[i] = recollected{withSpans(known.method, func(s Span) Span { return Span{Start: moved(s.Start), End: moved(s.End)} }), known.uses}
		}
	}
}

// withSpans moves a clean verdict. It copies nothing if nothing has moved.
func withSpans(m *Method, move func(Span) Span) *Method {
	stays := move(m.Span) == m.Span
	for i := 0; stays && i < len(m.Obligations); i++ {
		stays = move(m.Obligations[i].Span) == m.Obligations[i].Span
	}
	if stays {
		return m
	}
	moved := *m
	moved.Span, moved.NameSpan, moved.Obligations, moved.Loops = move(m.Span), move(m.NameSpan), slices.Clone(m.Obligations), slices.Clone(m.Loops)
	for i := range moved.Obligations {
		moved.Obligations[i].Span = move(moved.Obligations[i].Span)
	}
	for i := range moved.Loops {
		moved.Loops[i].Span = move(moved.Loops[i].Span)
	}
	moved.Inferred = slices.Clone(m.Inferred)
	for i := range moved.Inferred {
		moved.Inferred[i].Span = move(moved.Inferred[i].Span)
	}
	return &moved
}

func (r *recollection) recall(i int) *Method {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.verdicts[i].method
}

// keep notes a member's verdict, if it is clean.
func (r *recollection) keep(decl *ast.Method, m *Method, used []*types.Method) {
	own, isMember := r.indices()[decl]
	if !isMember || m.Status != Proved && m.Status != Skipped || len(m.Errors)+len(m.OthersErrors)+len(m.Warnings) > 0 {
		return
	}
	uses := []int{own}
	for i := 0; i < len(r.bodies) && len(m.ClassFacts) > 0; i++ { // any body may come to break them
		uses = append(uses, i)
	}
	for _, method := range used {
		if i, isHere := r.indices()[method.Method]; isHere {
			uses = append(uses, i)
		} else if method.Class.File == r.lookup.home.syntax() { // it may be declared in a body
			uses = append(uses, r.bodyAround(method.NameSpan)...)
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.verdicts[own] = recollected{m, uses}
}

// bodyAround lists the member whose body holds a span, if there is one.
func (r *recollection) bodyAround(span Span) []int {
	i := sort.Search(len(r.bodies), func(i int) bool { return r.bodies[i].End >= span.End })
	if i < len(r.bodies) && ast.Within(span, r.bodies[i]) {
		return []int{i}
	}
	return nil
}
