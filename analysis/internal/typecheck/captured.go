package typecheck

import (
	"slices"

	"loopscope/analysis/internal/types"
)

// closure is a class or a function in code, with what it uses of the code around it.
type closure struct {
	outer    *closure
	depth    int
	mentions []*Local
	needs    []*types.Class // the classes in code that it creates or extends
}

func (cl *closure) nesting() int {
	if cl == nil {
		return 0
	}
	return cl.depth
}

func (c *checker) enclose(class *types.Class) *closure {
	c.closures[class] = &closure{outer: c.closure, depth: c.closure.nesting() + 1}
	return c.closures[class]
}

func (cl *closure) mention(l *Local) {
	for ; cl.nesting() > l.depth && !slices.Contains(cl.mentions, l); cl = cl.outer {
		cl.mentions = append(cl.mentions, l)
	}
}

func (cl *closure) need(class *types.Class) {
	for class != nil && class.Site == nil {
		class = class.Outer
	}
	for ; class != nil && cl != nil && !slices.Contains(cl.needs, class); cl = cl.outer {
		cl.needs = append(cl.needs, class)
	}
}

// Captured lists the variables of the code around a local class, an anonymous one or a function that it needs:
// those that it mentions, and those that the local classes which it creates or extends need.
func (i *Info) Captured(c *types.Class) (captured []*Local) {
	own := i.closures[c]
	if own == nil {
		return nil
	}
	for reached, n := []*closure{own}, 0; n < len(reached); n++ {
		for _, l := range reached[n].mentions {
			if l.depth < own.depth && !slices.Contains(captured, l) {
				captured = append(captured, l)
			}
		}
		for _, class := range reached[n].needs {
			if next := i.closures[class]; next != nil && !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return captured
}
