package infer

import (
	"slices"

	"loopscope/analysis/internal/types"
)

// entryCandidates may hold whenever a recursive callee is entered. They stand for the invariant of a loop whose
// variables are the parameters.
func (in *inference) entryCandidates(callee *types.Method) []*candidate {
	m := newMethod(in.task.Index.Info, in.task.Program, callee)
	l := &loop{method: m, Stmt: m.body}
	var texts, numbers, lengths []string
	for i, param := range m.Params {
		switch of := m.ParamTypes()[i]; {
		case of.Kind == types.Int || of.Kind == types.Long:
			numbers = append(numbers, param.Name)
		case of.IsReference():
			add(&texts, param.Name+" != null")
			if add(&lengths, lengthOf(param.Name, of)); of.Kind == types.Array && of.Elem.IsReference() {
				add(&texts, `\nonnullelements(`+param.Name+`)`)
			}
		}
		l.links = append(l.links, param.Name)
	}
	for _, n := range numbers {
		add(&texts, atMost("0", n), atMost("-1", n), atMost("1", n))
	}
	all := slices.Concat(numbers, lengths)
	for i, a := range all {
		for j, b := range all {
			if i != j {
				add(&texts, atMost(a, b), below(a, b), atMost(a, shifted(b, 1)))
			}
		}
	}
	return in.propose(l, invariantKeyword, 0, texts)
}
