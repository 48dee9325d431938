package analysis

import (
	"cmp"
	"slices"
)

// Audit is what the proofs of some files rest on.
type Audit struct {
	Caveats  []Ground // each once
	Unproved []Ground // the files' methods that are not proved, and such callees in other files
	Proofs   int      // in the files
	Clean    int      // those that rest on no ground
}

// Ground is a caveat, or else a method that is not proved.
type Ground struct {
	Caveat string
	Method *Audited
	Proofs []Dependent // the direct ones first
}

// Audited is a method of the program. One that has no verdict is Skipped, and has no Line.
type Audited struct {
	Path   string
	Line   int
	Name   string // with its class
	Status Status

	verdict *Method
	callers []*Audited // the proofs that use its contract
	asked   bool       // it is in one of the files
}

// Dependent is a proof that rests on a ground.
type Dependent struct {
	*Audited
	Through *Audited // the callee on a shortest way there; nil if it rests on the ground directly
}

// AuditOf follows the proofs of some reports through their callees. For a callee in another file it calls check,
// once for each path, which gives nil if that file is not verified.
func AuditOf(reports []*Report, check func(path string) *Report) *Audit {
	g := proofGraph{check: check, files: map[string]map[string][]*Audited{}}
	for _, r := range reports {
		for _, m := range g.add(r.File.Path(), r) {
			m.asked = true
			g.reached = append(g.reached, m)
		}
	}
	for i := 0; i < len(g.reached); i++ {
		if caller := g.reached[i]; caller.Status == Proved {
			g.link(caller)
		}
	}
	return g.audit()
}

// proofGraph links each method to the proofs that use its contract.
type proofGraph struct {
	check   func(path string) *Report
	files   map[string]map[string][]*Audited // by path and key
	reached []*Audited
}

func (g *proofGraph) add(path string, r *Report) (methods []*Audited) {
	g.files[path] = map[string][]*Audited{}
	if r == nil {
		return nil
	}
	for _, m := range r.Methods {
		if m.Status != Skipped {
			line, _ := r.File.Position(m.NameSpan.Start)
			method := &Audited{Path: path, Line: line, Name: m.Class + "." + m.Name, Status: m.Status, verdict: m}
			g.files[path][m.Key], methods = append(g.files[path][m.Key], method), append(methods, method)
		}
	}
	return methods
}

func (g *proofGraph) link(caller *Audited) {
	for _, callee := range caller.verdict.Callees {
		if g.files[callee.Path] == nil {
			g.add(callee.Path, g.check(callee.Path))
		}
		methods := g.files[callee.Path]
		if methods[callee.Key] == nil {
			methods[callee.Key] = []*Audited{{Path: callee.Path, Name: callee.Name, Status: Skipped}}
		}
		for _, m := range methods[callee.Key] {
			if !m.asked && m.callers == nil {
				g.reached = append(g.reached, m)
			}
			m.callers = append(m.callers, caller)
		}
	}
}

func (g *proofGraph) audit() *Audit {
	a := &Audit{}
	var caveats []string
	holders := map[string][]*Audited{}
	for _, m := range g.reached {
		if m.Status != Proved {
			a.Unproved = append(a.Unproved, Ground{Method: m, Proofs: dependents(m.callers)})
			continue
		}
		for _, caveat := range m.verdict.Caveats {
			if holders[caveat] = append(holders[caveat], m); len(holders[caveat]) == 1 {
				caveats = append(caveats, caveat)
			}
		}
	}
	for _, caveat := range caveats {
		a.Caveats = append(a.Caveats, Ground{Caveat: caveat, Proofs: dependents(holders[caveat])})
	}
	slices.SortStableFunc(a.Caveats, func(x, y Ground) int { return cmp.Compare(len(y.Proofs), len(x.Proofs)) })
	resting := map[*Audited]bool{}
	for _, ground := range slices.Concat(a.Caveats, a.Unproved) {
		for _, proof := range ground.Proofs {
			resting[proof.Audited] = true
		}
	}
	for _, m := range g.reached {
		if m.asked && m.Status == Proved {
			if a.Proofs++; !resting[m] {
				a.Clean++
			}
		}
	}
	return a
}

// dependents lists some proofs and then their callers, the nearest first.
func dependents(direct []*Audited) (proofs []Dependent) {
	seen := map[*Audited]bool{}
	add := func(methods []*Audited, through *Audited) {
		for _, m := range methods {
			if !seen[m] {
				seen[m], proofs = true, append(proofs, Dependent{m, through})
			}
		}
	}
	add(direct, nil)
	for i := 0; i < len(proofs); i++ {
		add(proofs[i].callers, proofs[i].Audited)
	}
	return proofs
}
