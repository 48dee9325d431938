package index

import "loopscope/analysis/internal/types"

// LibraryCall is a call of a library method that has no contract.
type LibraryCall struct {
	Method    *types.Method
	Receiver  *types.Type // nil for a static method
	Args      []*types.Type
	Functions []*types.Method // for each argument, its method if it is a lambda or a method reference; else nil
}

// Reach is what a library call may do to the program.
type Reach struct {
	Anything      bool  // it may run code of the program that is not known
	Arguments     []int // the array arguments that it may write, to any depth
	Quiet         bool  // it changes no library object either
	Deterministic bool  // the same receiver and arguments give the same result
	NeverNull     bool  // of its result
}

// Reach bounds what a call does.
func (p *Program) Reach(LibraryCall) *Reach { return &Reach{Anything: true} }

// Arrays reports whether the call may write any array with an element type.
func (r *Reach) Arrays(*types.Type) bool { return true }

// Callbacks lists the source methods that the call may run.
func (r *Reach) Callbacks() []*types.Method { return nil }

// NeverNull reports whether a static final field of the library is known to hold an object.
func (p *Program) NeverNull(*types.Field) bool { return false }
