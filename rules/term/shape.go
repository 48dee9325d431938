package term

// Shapes remembers the shapes of terms, by their keys.
type Shapes map[Key]Key

// Of is a key that two terms share only if they are the same but for which variables their binders declare.
// Each reading of a quantifier declares its own, so that Key tells the readings apart.
func (s Shapes) Of(root *Term) Key {
	if !root.quantified {
		return root.key
	}
	if shape, known := s[root.key]; known {
		return shape
	}
	open := map[Key]Key{}
	var visit func(*Term) Key
	compound := func(t *Term) Key {
		shape := t.head()
		for _, arg := range t.Args {
			part := visit(arg)
			shape = shape.mix(part[0]).mix(part[1])
		}
		return shape
	}
	visit = func(t *Term) Key {
		shape, known := open[t.key]
		switch {
		case known:
			return shape
		case len(t.free) == 0:
			return s.Of(t)
		case t.Op != OpBound:
			shape = compound(t)
		case root.Mentions(t):
			shape = t.key
		default: // it is numbered where it is first met
			shape = variableShape(t, len(open))
		}
		open[t.key] = shape
		return shape
	}
	s[root.key] = compound(root)
	return s[root.key]
}

func variableShape(v *Term, number int) Key {
	kind := uint64(v.Range.Bits)<<24 | uint64(v.Sort.Base)<<16 | uint64(v.Sort.Depth)<<8
	if v.Range.NonNegative {
		kind++
	}
	return Key{3, 4}.mix(uint64(number)).mix(kind).mixText(v.Decl.Display)
}
