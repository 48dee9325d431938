package term

// Select reads a map.
func Select(m, index *Term) *Term {
	for m.Op == OpStore && distinct(m.Args[1], index) {
		m = m.Args[0]
	}
	switch {
	case m.Op == OpStore && Same(m.Args[1], index):
		return m.Args[2]
	case m.Op == OpFill:
		return m.Args[0]
	}
	return node(OpSelect, Sort{m.Sort.Base, m.Sort.Depth - 1}, m.Range, m, index)
}

// Store is the map with one entry replaced.
func Store(m, index, value *Term) *Term {
	if m.Op == OpStore && Same(m.Args[1], index) {
		m = m.Args[0]
	}
	return node(OpStore, m.Sort, union(m.Range, value.Range), m, index, value)
}

// Fill is the map whose entries are all value.
func Fill(value *Term) *Term {
	return node(OpFill, Sort{value.Sort.Base, value.Sort.Depth + 1}, value.Range, value)
}

// Zero is Java's default value of a sort.
func Zero(sort Sort) *Term {
	switch {
	case sort.Depth > 0:
		return Fill(Zero(Sort{sort.Base, sort.Depth - 1}))
	case sort.Base == Bool:
		return False
	case sort.Base == Int:
		return Number(0)
	}
	return Floating(sort.Base, 0)
}
