package index

import (
	"maps"
	"slices"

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

// Annotated lists the classes whose annotations may lead to a field.
func (p *Program) Annotated(f *types.Field) (classes []*types.Class) {
	paths := []string{p.Home().Path, f.Class.File.Path}
	for _, path := range append(paths, p.files.Mentioning(p.roots(), f.Class.Decl.Name, "invariant")...) {
		if file := p.files.File(path); file != nil {
			for _, class := range p.namedIn(file) {
				add(&classes, class)
			}
		}
	}
	return classes
}

// Read lists the methods whose code has been looked at.
func (p *Program) Read() []*types.Method { return slices.Collect(maps.Keys(p.uses)) }

// HasInvariants reports whether any class of the program may have an invariant.
func (p *Program) HasInvariants() bool {
	if p.hasInvariants == nil {
		declares := func(class *ast.Class) bool { return len(class.Clauses) > 0 }
		p.hasInvariants = new(slices.ContainsFunc(p.Home().All(), declares) ||
			len(p.files.Mentioning(p.roots(), catalog.Annotated, "invariant")) > 0)
	}
	return *p.hasInvariants
}
