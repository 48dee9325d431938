package term

// interval bounds an integer more tightly than its Range, which proves many bounds without a solver.
type interval struct{ least, greatest int64 }

var noInterval = interval{1, 0}

func (i interval) isKnown() bool { return i.least <= i.greatest }

// widestInterval is in bits. It leaves room to add two bounds.
const widestInterval = 61

func between(least, greatest int64) interval {
	const limit = 1 << widestInterval
	if least < -limit || limit < greatest {
		return noInterval
	}
	return interval{least, greatest}
}

func intervalOf(t *Term) interval {
	if t.Sort != intSort {
		return noInterval
	}
	if n, fits := t.Int64(); fits {
		return between(n, n)
	}
	if n := len(t.Args); (t.Op == OpAdd || t.Op == OpSub || t.Op == OpIte) &&
		t.Args[n-2].interval.isKnown() && t.Args[n-1].interval.isKnown() {
		switch a, b := t.Args[n-2].interval, t.Args[n-1].interval; t.Op {
		case OpAdd:
			return between(a.least+b.least, a.greatest+b.greatest)
		case OpSub:
			return between(a.least-b.greatest, a.greatest-b.least)
		default:
			return between(min(a.least, b.least), max(a.greatest, b.greatest))
		}
	}
	if t.Range.Bits == 0 || t.Range.Bits > widestInterval {
		return noInterval
	}
	half := int64(1) << (t.Range.Bits - 1)
	if t.Range.NonNegative {
		return between(0, half-1)
	}
	return between(-half, half-1)
}
