package term

var cue = &Decl{ID: "cue", Display: "used"}

// Cue is true. Under a universal quantifier it names the one term whose instances call for the quantifier's.
func Cue(t *Term) *Term { return Apply(cue, t) }

// IsCue reports whether a term is one.
func (t *Term) IsCue() bool { return t.Op == OpApply && t.Decl == cue }
