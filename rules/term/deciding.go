package term

// Deciding says that each part of t on which its value depends meets a condition. For a part that demands nothing
// itself, condition gives nil. An operand decides only if those before it have not, as in Java's && and ?:.
func Deciding(t *Term, condition func(part *Term) *Term) *Term {
	done := map[Key]*Term{}
	var visit func(*Term) *Term
	visit = func(t *Term) *Term {
		if known := done[t.key]; known != nil {
			return known
		}
		all, reached := []*Term{True}, True
		if own := condition(t); own != nil {
			all[0] = own
		}
		for i, arg := range t.Args {
			all = append(all, Implies(reached, visit(arg)))
			switch {
			case t.Op == OpAnd, t.Op == OpImplies, t.Op == OpIte && i == 0, (t.Op == OpMax || t.Op == OpMin) && i == 1:
				reached = And(reached, arg)
			case t.Op == OpOr:
				reached = And(reached, Not(arg))
			case t.Op == OpIte:
				reached = Not(t.Args[0])
			case (t.Op == OpSum || t.Op == OpProduct || t.Op == OpSequence) && i == 2:
				reached = And(Le(t.Args[1], t.Args[0]), Lt(t.Args[0], arg))
			default:
				reached = True
			}
		}
		result := And(all...)
		if t.IsBinder() {
			result = Forall(t.Args[0], result)
		}
		done[t.key] = result
		return result
	}
	return visit(t)
}
