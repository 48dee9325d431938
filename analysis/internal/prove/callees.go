package prove

import (
	"fmt"
	"slices"

	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/types"
)

// keyOf names a method within its file, without offsets. One in code goes by the member around it.
func keyOf(m *types.Method) string {
	class := m.Class
	for c := class; c != nil; c = c.Outer {
		if c.Site == nil {
			continue
		}
		around := class.TopLevel().Name
		if c.Site.Method != nil {
			around = keyOf(c.Site.Method)
		}
		return fmt.Sprintf("%s/%s %s.%s/%d", around, class.Decl.Kind, class.Decl.Name, m.Name, len(m.Params))
	}
	return class.Name + "." + m.Signature()
}

// namesOf is how a report calls a method and its class.
func namesOf(m *types.Method) (class, name string) {
	owner, name := m.Class, m.Name
	for owner.IsFunction() {
		owner, name = owner.Outer, "lambda"
	}
	return owner.ShortName(), name
}

// callees lists the methods on whose proofs this one rests.
func (t *Task) callees() (callees []report.Callee) {
	for _, m := range t.Program.Guarantors {
		class, name := namesOf(m)
		callee := report.Callee{Path: m.Class.File.Path, Key: keyOf(m), Name: class + "." + name}
		if !slices.Contains(callees, callee) {
			callees = append(callees, callee)
		}
	}
	return callees
}
