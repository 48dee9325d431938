package purity

import (
	"slices"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// edge is a call, with all the methods that it may run directly.
type edge struct {
	index.Call
	targets, callbacks []*types.Method
	anything           bool // it may run others too
}

func everyEdge(edge) bool { return true }

func isRun(e edge) bool { return !e.Annotation }

func (a *Analysis) resolve(call index.Call) edge {
	e := edge{Call: call, targets: a.program.Targets(call)}
	if call.Expr != nil && !call.Method.Has("model") {
		e.callbacks, e.anything = a.program.Callbacks(call)
	}
	return e
}

// edgesOf lists the calls in a method's contract and code. Those of a model method count as run.
func (a *Analysis) edgesOf(m *types.Method) []edge {
	edges, known := a.edges[m]
	if known {
		return edges
	}
	for _, call := range a.program.ContractUses(m).Calls {
		if m.Class.IsLibrary() { // what the library calls depends on what it is handed, and is among the callbacks
			edges = append(edges, edge{Call: call, targets: []*types.Method{call.Method}})
		} else {
			edges = append(edges, a.resolve(call))
		}
	}
	for _, call := range a.program.Uses(m).Calls {
		call.Annotation = call.Annotation && !m.Has("model")
		edges = append(edges, a.resolve(call))
	}
	a.edges[m] = edges
	return edges
}

// closure is all that some calls lead to.
type closure struct {
	edges    []edge
	methods  []*types.Method
	isCut    bool // there is more
	isOpaque bool // that, or some of it is not understood
}

// mostMethods bounds a closure.
const mostMethods = 400

func (a *Analysis) follow(start []edge, through func(edge) bool) (c closure) {
	seen := map[*types.Method]bool{}
	c.edges = slices.Clone(start)
	for i := 0; i < len(c.edges) && !c.isCut; i++ {
		e := c.edges[i]
		for _, m := range slices.Concat(e.targets, e.callbacks) {
			if !seen[m] {
				seen[m], c.methods = true, append(c.methods, m)
				c.edges = append(c.edges, a.edgesWhere(m, through)...)
				c.isOpaque = c.isOpaque || a.program.Uses(m).Faulty
			}
		}
		c.isCut = len(c.methods) > mostMethods
		c.isOpaque = c.isOpaque || c.isCut || e.anything
	}
	return c
}

func (a *Analysis) edgesWhere(m *types.Method, test func(edge) bool) []edge {
	return slices.DeleteFunc(slices.Clone(a.edgesOf(m)), func(e edge) bool { return !test(e) })
}

// leadsTo reports whether a call may lead to a method.
func (a *Analysis) leadsTo(e edge, m *types.Method, through func(edge) bool) bool {
	c := a.follow([]edge{e}, through)
	return c.isCut || slices.Contains(c.methods, m)
}

// IsCircular reports whether a method's contract calls something that rests on the method itself.
func (a *Analysis) IsCircular(m *types.Method) bool {
	inContract := a.edgesOf(m)[:len(a.program.ContractUses(m).Calls)]
	return slices.ContainsFunc(inContract, func(e edge) bool { return a.leadsTo(e, m, everyEdge) })
}
