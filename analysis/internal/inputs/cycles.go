package inputs

import "slices"

// IsCyclic reports whether some object of the inputs leads back to itself by its fields and elements.
func (in *Inputs) IsCyclic() bool {
	const onPath, done = 1, 2
	marks := map[*Object]int{}
	var leadsBack func(d Datum) bool
	byName := func(n Named) bool { return leadsBack(n.Datum) }
	leadsBack = func(d Datum) bool {
		if d.Object == nil || marks[d.Object] != 0 {
			return marks[d.Object] == onPath
		}
		marks[d.Object] = onPath
		defer func() { marks[d.Object] = done }()
		return slices.ContainsFunc(d.Object.Elements, leadsBack) || slices.ContainsFunc(d.Object.Fields, byName)
	}
	return slices.ContainsFunc(in.Named, byName)
}
