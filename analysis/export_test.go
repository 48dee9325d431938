package analysis

import (
	"fmt"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/types"
)

// Refusals translates every nth member that --all verifies, with the methods in its code, and solves nothing.
// It gives how many methods those are, and the reason for each that is refused. A crash is not recovered.
func (f *File) Refusals(stride int) (methods int, reasons []string) {
	s := DefaultSettings()
	s.All = true
	c := freshCheck(f, s)
	for i, m := range c.members {
		if c.methods[i].Status != Pending || (i+len(f.text))%stride != 0 {
			continue
		}
		program := index.New(c.lookup, f.syntax())
		for j, method := range append([]*types.Method{m.resolve(program)}, m.nested(program)...) {
			if j > 0 && !isNestedVerified(program, method, true, true) {
				continue
			}
			methods++
			task := &prove.Task{Settings: s.forProof(), Index: program, Method: method}
			if refusal := task.Translate(); refusal != nil {
				reason := fmt.Sprint(refusal.Errors)
				if len(refusal.Obligations) > 0 {
					reason = refusal.Obligations[0].Text
				}
				reasons = append(reasons, fmt.Sprintf("%s:%d: %s", refusal.Class, f.lines().Of(method.NameSpan.Start), reason))
			}
		}
	}
	return methods, reasons
}
