package translate

import "loopscope/analysis/internal/types"

const mostPasses = 8

// pass is one translation of the whole method.
type pass struct {
	isFirst   bool
	known     int // how much the earlier passes have found
	described map[*types.Method]bool
	abridged  bool
}

// isRehearsal reports whether another pass must follow. This one then only finds the fields and observers for that.
func (t *translator) isRehearsal() bool {
	return t.pass.abridged || t.again && (t.pass.isFirst || t.pass.known != t.Size()+t.observed())
}

// abridges reports whether a function's contract and body can be left out, as a rehearsal has been through them.
func (t *translator) abridges(m *types.Method) bool {
	if t.pass.described[m] && !t.Concrete && t.isRehearsal() {
		t.pass.abridged = true
		return true
	}
	t.pass.described[m] = true
	return false
}
