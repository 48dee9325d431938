package translate

import (
	"loopscope/analysis/internal/observers"
	"loopscope/analysis/internal/types"
)

type persistence struct{}

func (t *translator) rely(o observers.Observer, class *types.Class) {}
func (t *translator) relyOnMethod(c *invocation)                    {}
func (t *translator) proveDependencies(a *activation)               {}
