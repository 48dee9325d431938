package index

import "loopscope/analysis/internal/types"

// Incomplete reports whether an answer so far may lack something. Until the catalog is in use, any may.
func (p *Program) Incomplete() bool { return true }

// Consulted lists the methods of the home file on whose bodies the answers so far depend.
func (p *Program) Consulted() []*types.Method { return p.World.Consulted() }

// Subtypes lists the source classes that inherit from a class.
func (p *Program) Subtypes(*types.Class) []*types.Class { return nil }

// Implementations lists a method, and then the source methods that a call of it on a static class may run.
func (p *Program) Implementations(m *types.Method, _ *types.Class) []*types.Method {
	return []*types.Method{m}
}

// Callers lists the source methods whose code may call a method.
func (p *Program) Callers(*types.Method) []*types.Method { return nil }

// Writers lists the source methods that assign a field.
func (p *Program) Writers(*types.Field) []*types.Method { return nil }

// Mentions lists the files that may use a field.
func (p *Program) Mentions(*types.Field) []string { return nil }
