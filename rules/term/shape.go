package term

import "slices"

// Shapes remembers the shapes of terms, by their keys.
type Shapes map[Key]Key

// Of is a key that two terms share only if they are the same but for which variables their binders declare.
// Each reading of a quantifier declares its own, so that Key tells the readings apart.
func (s Shapes) Of(root *Term) Key {
	if !root.Quantified() {
		return root.key
	}
	shape, known := s[root.key]
	switch {
	case known:
		return shape
	case root.IsBinder():
		shape = s.ofBinder(root)
	default:
		shape = compound(root, s.Of)
	}
	s[root.key] = shape
	return shape
}

func compound(t *Term, shapeOf func(*Term) Key) Key {
	shape := t.head()
	for _, arg := range t.Args {
		part := shapeOf(arg)
		shape = shape.mix(part[0]).mix(part[1])
	}
	return shape
}

func (s Shapes) ofBinder(root *Term) Key {
	isBoundInside := func(v *Term) bool { return !root.Mentions(v) }
	open := shapeTables.take()
	defer shapeTables.give(open)
	var visit func(*Term) Key
	visit = func(t *Term) Key {
		if !slices.ContainsFunc(t.Free(), isBoundInside) {
			return s.Of(t)
		}
		shape, known := open[t.key]
		switch {
		case known:
			return shape
		case t.Op == OpBound: // it is numbered where it is first met
			shape = variableShape(t, len(open))
		default:
			shape = compound(t, visit)
		}
		open[t.key] = shape
		return shape
	}
	return compound(root, visit)
}

func variableShape(v *Term, number int) Key {
	kind := uint64(v.Range.Bits)<<24 | uint64(v.Sort.Base)<<16 | uint64(v.Sort.Depth)<<8
	if v.Range.NonNegative {
		kind++
	}
	return Key{3, 4}.mix(uint64(number)).mix(kind).mixText(v.Decl.Display)
}
