package term

// Successor maps a field, an object and a count to where that many steps along the field lead; to null if they meet it.
// Follower is the same function. Lemmas conclude with it, and do not start again from it, so that they come to an end.
var (
	Successor = successor("successor")
	Follower  = successor("follower")
)

func successor(id string) *Decl {
	parameter := func(name string, sort Sort) *Term {
		return Bound(&Decl{ID: name + " of " + id, Display: name, Sort: sort})
	}
	field, start, steps := parameter("f", Sort{Int, 1}), parameter("o", intSort), parameter("n", intSort)
	d := &Decl{ID: id, Display: `\follow`, Sort: intSort, Params: []*Term{field, start, steps}}
	further := Apply(d, field, Select(field, start), Sub(steps, Number(1)))
	d.Body = Ite(Or(Le(steps, Null), Eq(start, Null)), start, further)
	return d
}
