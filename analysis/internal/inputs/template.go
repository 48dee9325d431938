package inputs

import (
	"math/rand/v2"
	"slices"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// Limits keep inputs small. A Magnitude of 0 leaves integers their types' ranges.
type Limits struct{ Length, Magnitude int }

// Template is the access paths of small inputs, and the constraints that keep them small.
type Template struct {
	Terms       []*term.Term
	Constraints []*term.Term

	limits  Limits
	world   *index.Program
	program *translate.Result
	index   map[term.Key]int
	values  []*term.Term
	unasked int64
}

const (
	deepestPath = 3
	mostPaths   = 1200
)

// NewTemplate lists what to ask a solver for.
func NewTemplate(world *index.Program, program *translate.Result, limits Limits) *Template {
	t := &Template{limits: limits, world: world, program: program, index: map[term.Key]int{}}
	for _, v := range program.Inputs {
		t.add(symbol(v.Term), v.Type, 0)
	}
	for _, f := range slices.Clone(program.Fields) {
		if isStaticInput(f) {
			t.add(term.Select(symbol(program.Field(f)), term.Null), f.Type(), 0)
		}
	}
	return t
}

func (t *Template) ask(path *term.Term) {
	t.index[path.Key()], t.Terms = len(t.Terms), append(t.Terms, path)
}

func (t *Template) between(least int, path *term.Term, greatest int) {
	t.Constraints = append(t.Constraints, term.Le(term.Number(int64(least)), path), term.Le(path, term.Number(int64(greatest))))
}

func (t *Template) add(path *term.Term, of *types.Type, depth int) {
	if of = of.Upper(); path.Sort.Depth > 0 || len(t.Terms) > mostPaths {
		return
	}
	t.ask(path)
	sequence := func(lengths, contents *term.Term, element *types.Type) {
		n, length := t.limits.Length, term.Select(symbol(lengths), path)
		if element.IsReference() {
			n = min(n, 8)
		}
		t.ask(length)
		t.between(0, length, n)
		for i := range int64(n) {
			t.add(term.Select(term.Select(symbol(contents), path), term.Number(i)), element, depth+1)
		}
	}
	switch {
	case of.Kind == types.Char && t.limits.Magnitude > 0:
		t.between(' ', path, '~')
	case of.IsIntegral() && t.limits.Magnitude > 0:
		t.between(-t.limits.Magnitude, path, t.limits.Magnitude)
	case depth >= deepestPath || lacksModel(of):
	case of.Kind == types.Array:
		sequence(t.program.Length(), t.program.Elements(of.Elem), of.Elem)
	case of.Is("java.lang.String"):
		sequence(ghost(t.program, of, "count"), ghost(t.program, of, "chars"), types.Primitive(types.Char))
	case IsList(of):
		sequence(ghost(t.program, of, "size"), ghost(t.program, of, "elements"), listElement(of))
	case of.Kind == types.Object:
		t.ask(term.Select(symbol(t.program.TypeOf()), path))
		for _, f := range slices.Clone(t.program.Fields) {
			if !f.IsStatic() && (of.Class.Inherits(f.Class) || f.Class.Inherits(of.Class)) {
				t.add(term.Select(symbol(t.program.Field(f)), path), of.Member(f.Class, f.Type()), depth+1)
			}
		}
		for _, inner := range slices.Clone(t.program.Inner) {
			if of.Class.Inherits(inner) || inner.Inherits(of.Class) {
				t.add(term.Select(symbol(t.program.Outer(inner)), path), outerType(of, inner), depth+1)
			}
		}
	}
}

// Wishes are random constraints that keep numbers small and make inputs vary, the most important first.
func (t *Template) Wishes(random *rand.Rand) (wishes []*term.Term) {
	var values []*term.Term
	for _, path := range t.Terms {
		switch {
		case path.Sort.Base != term.Int || path.Range.Bits == 0:
		case path.Range.NonNegative && path.Range.Bits == 32: // a length
			wishes = append(wishes, term.Le(term.Number(2+random.Int64N(4)), path))
		default:
			wishes = append(wishes, term.And(term.Le(term.Number(-200), path), term.Le(path, term.Number(200))))
			values = append(values, term.Eq(path, term.Number(random.Int64N(9))))
		}
	}
	random.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	return append([]*term.Term{term.And(wishes...)}, values...)
}

// Fill builds inputs from the values of Terms. It may be nil.
func (t *Template) Fill(values []*term.Term) *Inputs {
	t.values = values
	return build(t.world, t.program, t)
}

func (t *Template) value(path *term.Term) *term.Term {
	if i, asked := t.index[path.Key()]; asked {
		return t.values[i]
	}
	return nil
}

func (t *Template) scalar(path *term.Term, of *types.Type) *term.Term {
	if v := t.value(path); v != nil && (!of.IsIntegral() || path.Range.Contains(v).IsTrue()) {
		return v
	}
	return term.Zero(path.Sort)
}

func (t *Template) length(path *term.Term) int {
	n, _ := t.scalar(path, types.Primitive(types.Int)).Int64()
	return int(max(0, min(n, int64(t.limits.Length))))
}

func (t *Template) identity(path *term.Term, nonNull bool, _ int) int64 {
	n, _ := t.scalar(path, types.Primitive(types.BigInt)).Int64()
	if n == 0 && nonNull {
		t.unasked++
		return 1<<40 + t.unasked
	}
	return n
}

func (t *Template) class(tag *term.Term, among []*types.Type) *types.Type {
	for _, of := range among {
		if own, v := t.program.Tag(of), t.value(tag); own != nil && v != nil && term.Same(own, v) {
			return of
		}
	}
	return append(among, nil)[0]
}
