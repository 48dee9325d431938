package rules

import (
	"maps"
	"slices"
)

// Only an iteration that ends with x = FALSE comes back to the head. So what a loop changes on its way out of the
// scope, as in `at = k; break;`, is still unchanged there.

// sequel tells, for each way in which a statement may complete, whether the loop may go round afterwards.
type sequel struct {
	normal bool
	jumps  map[way]bool // one that is missing leaves the scope
}

type way struct {
	kind  JumpKind
	label string
}

func (s sequel) then(normal bool) sequel { return sequel{normal, s.jumps} }

// with gives some jumps of a kind, by their labels, another answer.
func (s sequel) with(goesRound bool, kind JumpKind, labels ...string) sequel {
	s.jumps = maps.Clone(s.jumps)
	for _, label := range labels {
		s.jumps[way{kind, label}] = goesRound
	}
	return s
}

// roundTrip visits the statements of a loop after which it may go round.
type roundTrip struct{ visit func(Statement) }

// inspectRound is Inspect for those statements of one iteration, in the same order.
func inspectRound(l *Loop, visit func(Statement)) {
	counts := map[Statement]bool{}
	trip := roundTrip{func(s Statement) { counts[s] = true }}
	iterated := sequel{true, map[way]bool{}}.with(true, Continue, append([]string{""}, l.Labels...)...)
	for _, part := range iterationParts(l) {
		trip.before(part, iterated)
		Inspect(part, func(s Statement) {
			if counts[s] {
				visit(s)
			}
		})
	}
}

func iterationParts(l *Loop) []Statement {
	return []Statement{Sequence(l.Guard.Steps...), l.Next, l.Body, Sequence(l.Update...)}
}

// before reports whether the loop may go round from the start of a statement.
func (r roundTrip) before(statement Statement, after sequel) (goesRound bool) {
	switch s := statement.(type) {
	case nil:
		return after.normal
	case *Jump:
		return after.jumps[way{s.Kind, s.Label}]
	case *Source:
		return r.before(s.Meaning, after)
	case *Block:
		return r.inTurn(s.Body, after)
	case *If:
		then, otherwise := r.before(s.Then, after), r.before(s.Else, after)
		return r.inTurn(s.Condition.Steps, after.then(then || otherwise))
	case *Labeled:
		inner := after.with(after.normal, Break, s.Labels...)
		return r.before(s.Body, inner.with(after.jumps[way{kind: Continue}], Continue, s.Labels...))
	case *Switch:
		return r.beforeSwitch(s, after)
	}
	if len(children(statement)) == 0 {
		if after.normal {
			r.visit(statement)
		}
		return after.normal
	}
	// Control may pass between the parts of any other statement in many ways, so they all count or none does.
	goesRound = after.normal
	Inspect(statement, func(s Statement) {
		j, isJump := s.(*Jump)
		goesRound = goesRound || isJump && after.jumps[way{j.Kind, j.Label}]
	})
	if goesRound {
		Inspect(statement, r.visit)
	}
	return goesRound
}

func (r roundTrip) inTurn(statements []Statement, after sequel) bool {
	for _, s := range slices.Backward(statements) {
		after.normal = r.before(s, after)
	}
	return after.normal
}

func (r roundTrip) beforeSwitch(s *Switch, after sequel) bool {
	inner, entered := after.with(after.normal, Break, ""), after.normal
	for _, c := range slices.Backward(s.Cases) {
		inner.normal = r.inTurn(c.Body, inner)
		entered = entered || inner.normal
	}
	return r.inTurn(s.Selector.Steps, after.then(entered))
}
