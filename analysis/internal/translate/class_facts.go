package translate

import "loopscope/analysis/internal/types"

func (t *translator) noteClassFact(class *types.Class, fact string) {
	addOnce(&t.result.ClassFacts, class.ShortName()+": "+fact)
}
