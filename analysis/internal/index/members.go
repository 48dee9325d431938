package index

import (
	"maps"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/catalog"
	"loopscope/analysis/internal/types"
)

// Stores lists the assignments to a field.
func (p *Program) Stores(f *types.Field) (stores []Write) {
	for _, m := range p.Writers(f) {
		for _, w := range p.Uses(m).Writes {
			if w.Field == f {
				add(&stores, w)
			}
		}
	}
	return stores
}

// Users lists the methods that may name a private field, with the functions and classes in them.
func (p *Program) Users(f *types.Field) (users []*types.Method) {
	for _, u := range p.unitsOfFileWith(f.Class.File.Path, f.Decl.Name) {
		for _, m := range p.methodsIn(u) {
			if uses := p.usesOfCandidate(m); uses.Faulty || slices.Contains(uses.Locations(), Location{Field: f}) {
				add(&users, m)
			}
		}
	}
	for _, accessor := range f.Class.Methods(f.Decl.Name) {
		if accessor.Implicit {
			p.Uses(accessor)
			add(&users, accessor)
		}
	}
	return users
}

// PrivateCallers lists the methods that call a private method, or may because their code is not understood.
func (p *Program) PrivateCallers(callee *types.Method) (callers []*types.Method) {
	calls := func(call Call) bool { return call.Method == callee }
	for _, u := range p.unitsOfFileWith(callee.Class.File.Path, callee.Name) {
		for _, m := range p.methodsIn(u) {
			if uses := p.usesOfCandidate(m); uses.Faulty || slices.ContainsFunc(uses.Calls, calls) {
				add(&callers, m)
			}
		}
	}
	return callers
}

// HasPreconditions reports whether any method of the program may have a precondition.
func (p *Program) HasPreconditions() bool {
	return len(p.Home().Annotations) > 0 || len(p.files.Mentioning(p.roots(), catalog.Annotated, "requires")) > 0
}

// Annotated lists the classes of the files that may have a clause with a keyword.
func (p *Program) Annotated(keyword string) []*types.Class {
	if known, seen := p.annotated[keyword]; seen {
		return known
	}
	var classes ordered[*types.Class]
	for _, path := range append([]string{p.Home().Path}, p.files.Mentioning(p.roots(), catalog.Annotated, keyword)...) {
		classes.add(p.namedIn(p.files.File(path))...)
	}
	if p.annotated == nil {
		p.annotated = map[string][]*types.Class{}
	}
	p.annotated[keyword] = slices.Clip(classes.list)
	return p.annotated[keyword]
}

// Read lists the methods whose code has been looked at.
func (p *Program) Read() []*types.Method { return slices.Collect(maps.Keys(p.uses)) }

// HasRepresentations reports whether any class of the program may represent a model field.
func (p *Program) HasRepresentations() bool {
	if p.hasRepresentations == nil {
		mentions := func(c ast.Comment) bool { return strings.Contains(p.Home().Source(c.Body), "represents") }
		p.hasRepresentations = new(slices.ContainsFunc(p.Home().Annotations, mentions) ||
			len(p.files.Mentioning(p.roots(), catalog.Annotated, "represents")) > 0)
	}
	return *p.hasRepresentations
}

// HasInvariants reports whether any class of the program may have an invariant.
func (p *Program) HasInvariants() bool {
	if p.hasInvariants == nil {
		declares := func(class *ast.Class) bool { return len(class.Clauses) > 0 }
		p.hasInvariants = new(slices.ContainsFunc(p.Home().All(), declares) ||
			len(p.files.Mentioning(p.roots(), catalog.Annotated, "invariant")) > 0)
	}
	return *p.hasInvariants || len(p.Kept) > 0
}
