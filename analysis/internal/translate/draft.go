package translate

import (
	"strconv"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// draft is the program as far as it is written.
type draft struct {
	out     *[]rules.Statement
	prelude []rules.Statement // what gives the static objects their values
	names   map[string]bool   // that the program shows
	shapes  term.Shapes
	counter int
	inlined int
	boxes   bool           // a real run has boxed a value
	making  bool           // it is a routine
	fields  []*types.Field // that it names
	enums   []*types.Class // whose constants it may meet
	lost    bool           // the code around the root cannot be followed
}

func (t *translator) emit(statements ...rules.Statement) {
	t.meter.Spend(len(statements))
	t.unrepeatable++
	clear(t.expansions)
	for _, s := range statements {
		after := t.keepLengths(s)
		t.stamp(s)
		*t.out = append(*t.out, s)
		for _, holds := range after {
			t.fact(holds())
		}
	}
}

// collect gathers the steps that body emits.
func (t *translator) collect(body func()) (steps []rules.Statement) {
	outer := t.out
	t.out = &steps
	defer func() { t.out = outer }()
	body()
	return steps
}

// unique names what no other use may share.
func (t *translator) unique(name string) string {
	t.unrepeatable++
	return t.numbered(name)
}

func (t *translator) numbered(name string) string {
	t.counter++
	return name + "#" + strconv.Itoa(t.counter)
}

func (t *translator) declare(name string, of *types.Type, role term.Role) *term.Decl {
	return &term.Decl{ID: t.unique(name), Display: name, Sort: arithmetic.SortOf(of), Range: t.RangeOf(of), Role: role,
		Reference: of.IsReference()}
}

func (t *translator) temporary(name string, of *types.Type) *term.Term {
	d := t.declare(name, of, term.Temporary)
	if t.mode == Unbounded {
		d.Range = term.Range{}
	}
	return term.Var(d)
}

// arbitrary is a value of which only the type is known.
func (t *translator) arbitrary(name string, of *types.Type) value {
	v := term.Var(t.declare(name, of, term.Temporary))
	t.emit(&rules.Forget{Variables: []*term.Term{v}})
	return value{v, of}
}

// pinned is the value as it is now, whatever later steps change.
func (t *translator) pinned(v value) value {
	if t.spec != nil || v.IsConst() || v.Op == term.OpVar && v.Decl.Role == term.Temporary {
		return v
	}
	d := t.declare("value", v.Type, term.Temporary)
	d.Range = v.Range
	t.emit(&rules.Assign{Variable: term.Var(d), Value: v.Term})
	t.copied(term.Var(d), v.Term)
	return value{term.Var(d), v.Type}
}

func (t *translator) remember() label {
	l := label{t.unique("state"), t.counter}
	t.emit(&rules.Remember{Label: l.name})
	return l
}
