package objects

import (
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// GenericCaveats is what it takes for a method's code to leave each generic object holding what its type says.
func (t *Theory) GenericCaveats(m *types.Method) (caveats []string) {
	for _, u := range t.Uses(m).Unchecked {
		where := " in " + Name(m)
		switch u.Kind {
		case index.UncheckedCast:
			cast := m.Class.File.Text[u.Expr.Span.Start:u.Expr.Span.End]
			add(&caveats, "rests on an unchecked cast: `"+cast+"`"+where+"; declare the value with that type instead")
		case index.RawUse:
			add(&caveats, "rests on a raw use of "+u.Raw.String()+where+"; write its type arguments")
		case index.GenericVarargs:
			add(&caveats, "takes "+Name(t.Info.Of(u.Expr).Call.Described)+" only to read the generic array that is "+
				"made for its arguments"+where+"; pass a list instead")
		}
	}
	return caveats
}

// unseenGenericCaveats is the same for the code without a verdict that a call may run.
func (t *Theory) unseenGenericCaveats(call index.Call) (caveats []string) {
	if call.Method.Class.IsLibrary() || !t.PassesGenerics(call) {
		return nil
	}
	for _, m := range t.RelianceAt(call, t.IsVerified).Methods {
		if !t.IsVerified(m) {
			add(&caveats, t.GenericCaveats(m)...)
		}
	}
	return caveats
}
