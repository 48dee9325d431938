package wholeprogram

import (
	"regexp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/testsupport/runtimecheck"
)

// Proof is what the prover claims of a program.
type Proof struct {
	Files    []*ast.File
	Verified []runtimecheck.Place // the names of the methods
	Caveats  []string
}

// Judge says what a run makes of the theorem. It is stricter than Run.Judge: no driver here writes a field, so a
// broken invariant is never the fault of other code, unless a caveat says that it may be.
func (p Proof) Judge(run runtimecheck.Run) (runtimecheck.Verdict, runtimecheck.Event) {
	verdict, decisive := run.Judge(func(method runtimecheck.Place) bool {
		return slices.ContainsFunc(p.Verified, method.Overlaps)
	})
	if verdict == runtimecheck.Kept || verdict == runtimecheck.Excused && !p.isAboutValidity(decisive.Clause) {
		return verdict, decisive
	}
	if decisive.Kind == runtimecheck.BrokenInReach && p.isUnreadField(decisive.Clause) { // so no proof assumes it
		return runtimecheck.Excused, decisive
	}
	for _, e := range run.Events {
		if slices.ContainsFunc(p.Caveats, func(caveat string) bool { return p.falsifies(e, caveat) }) {
			return runtimecheck.Excused, e
		}
		if e.Kind == decisive.Kind && e.Clause == decisive.Clause && e.Culprit == decisive.Culprit {
			break
		}
	}
	return runtimecheck.Broken, decisive
}

// falsifies reports whether an event shows a caveat to be false, in a way that has broken an annotation.
func (p Proof) falsifies(e runtimecheck.Event, caveat string) bool {
	names := func(at runtimecheck.Place) bool { return p.nameAt(at) != "" && strings.Contains(caveat, p.nameAt(at)) }
	if strings.Contains(caveat, "never to be null") && e.Kind != runtimecheck.Undecided {
		return p.isField(e.Clause) && names(e.Clause)
	}
	switch e.Kind {
	case runtimecheck.Undecided, runtimecheck.ExceptionalCase, runtimecheck.BrokenInReach:
		return false
	case runtimecheck.Shared:
		return strings.Contains(caveat, "no one else") && names(e.Code)
	case runtimecheck.InitialisedLate:
		return strings.Contains(caveat, "initialis") && strings.Contains(caveat, " "+p.classAt(e.Method).Name+" ")
	case "precondition":
		return strings.Contains(caveat, "precondition") && names(e.Method)
	}
	return names(e.Culprit) && !slices.ContainsFunc(p.Verified, e.Culprit.Overlaps)
}

// Text is the source at a place, with its file.
func (p Proof) Text(at runtimecheck.Place) string {
	for _, f := range p.Files {
		if f.Path == at.Path {
			return f.Path + ": " + f.OneLine(at.Span)
		}
	}
	return at.Path
}

// classAt is the outermost class at a place, or one without a name.
func (p Proof) classAt(at runtimecheck.Place) *ast.Class {
	for _, f := range p.Files {
		for _, c := range f.Classes {
			if at.Overlaps(runtimecheck.Place{Path: f.Path, Span: c.Span}) {
				return c
			}
		}
	}
	return &ast.Class{}
}

// nameAt is how a caveat calls the member whose name is at a place.
func (p Proof) nameAt(at runtimecheck.Place) string {
	c := p.classAt(at)
	for _, f := range c.Fields {
		if f.NameSpan == at.Span {
			return "`" + c.Name + "." + f.Name + "`"
		}
	}
	for _, m := range c.Methods {
		switch {
		case m.NameSpan != at.Span:
		case m.Kind == ast.Initializer:
			return "the initialiser of " + c.Name
		case m.Kind == ast.Constructor:
			return "the constructor of " + c.Name
		default:
			return "`" + c.Name + "." + m.Name + "`"
		}
	}
	return when(c.Name != "", "a lambda in "+c.Name)
}

// isAboutValidity reports whether a place is in a class's clause, or is a field that may not be null.
func (p Proof) isAboutValidity(at runtimecheck.Place) bool {
	holds := func(clause *ast.Clause) bool { return ast.Touches(clause.Span, at.Span.Start) }
	return slices.ContainsFunc(p.classAt(at).Clauses, holds) || p.isField(at)
}

func (p Proof) isField(at runtimecheck.Place) bool {
	return slices.ContainsFunc(p.classAt(at).Fields, func(f *ast.Variable) bool { return f.NameSpan == at.Span })
}

// isUnreadField reports whether a place is a field whose name stands elsewhere only where it is assigned.
// The generator gives each field a name of its own.
func (p Proof) isUnreadField(at runtimecheck.Place) bool {
	if !p.isField(at) {
		return false
	}
	_, name, _ := strings.Cut(p.Text(at), ": ")
	mention, mentions := regexp.MustCompile(`\b`+name+`\b( = )?`), 0
	for _, f := range p.Files {
		for _, match := range mention.FindAllStringSubmatchIndex(f.Text, -1) {
			isDeclaration := f.Path == at.Path && match[0] == at.Span.Start
			if isAssigned := match[2] >= 0; !isDeclaration && !isAssigned {
				mentions++
			}
		}
	}
	return mentions == 0
}
