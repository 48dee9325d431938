package rules

import "slices"

// Context is the code around a function or a local class, which has a proof of its own.
// Execution goes on where Body jumps by Arrive, knowing all that it has established on the way.
type Context struct {
	fragment
	Body Statement
}

func (e *executor) context(c *Context, s *state) []*state {
	mark, before, preview := len(e.jumps), *e.proof, e.Preview
	e.Preview = nil
	e.silently(c.Body, s)
	e.Preview = preview
	arrived := slices.DeleteFunc(e.catch(mark, func(jump) bool { return true }),
		func(j jump) bool { return j.Kind != Arrive })
	if e.proof.Ending == Failed {
		before.Ending = Rejected // the run fails before it comes here
	} else {
		before.Ending = e.proof.Ending
	}
	*e.proof, e.observed = before, nil
	for _, j := range arrived {
		j.state.heads = nil
	}
	return joined(statesOf(arrived))
}
