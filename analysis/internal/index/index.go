// Package index answers questions about a whole program: which classes extend a class, which methods a call may
// run, and what a method may call, read, write and throw. It checks a file only when an answer needs it.
package index

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// Files is where a Program finds its classes.
type Files interface {
	types.Files
	// Mentioning lists the files under some roots, but for the home file, that have all of the words. See catalog.
	Mentioning(roots []string, words ...string) []string
	// Oversized reports whether some roots hold too much to be searched in full.
	Oversized(roots []string) bool
	// Units is UnitsOf a file.
	Units(path string) []*Unit
	// Survey is the Answer to a question. It is kept beyond the Program's life, for as long as it holds.
	Survey(q Question) []string
}

// Program is all the classes under the source roots of one file. It is not safe for concurrent use.
type Program struct {
	*types.World
	Info *typecheck.Info

	files                             Files
	uses, contractUses                map[*types.Method]*Uses
	feeding                           map[*types.Method]map[*ast.Expr]bool
	summaries                         map[*types.Method]*Summary
	hasInvariants, hasRepresentations *bool
	representations                   map[*types.Class]map[*types.Field][]types.ClassClause
	annotated                         map[string][]*types.Class
	tables                            map[*types.Field]bool
	searches
	placement
}

// Files is where the program finds its classes.
func (p *Program) Files() Files { return p.files }

// New starts from a file.
func New(files Files, home *ast.File) *Program {
	world := types.NewWorld(files, home)
	return &Program{
		World: world, Info: typecheck.New(world), files: files, searches: newSearches(),
		placement: placement{map[*ast.Expr]any{}, map[any][]*ast.Expr{}},
		uses:      map[*types.Method]*Uses{}, contractUses: map[*types.Method]*Uses{},
		feeding:         map[*types.Method]map[*ast.Expr]bool{},
		summaries:       map[*types.Method]*Summary{},
		tables:          map[*types.Field]bool{},
		representations: map[*types.Class]map[*types.Field][]types.ClassClause{},
	}
}
