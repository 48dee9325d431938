package inputs

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// Limits keep inputs small. A Magnitude of 0 leaves integers their types' ranges.
type Limits struct {
	Length, Magnitude int
	// Vast lets a parameter's array of numbers have any length, but only zeros.
	Vast bool
}

// Template is the access paths of small inputs, and the constraints that keep them small.
type Template struct {
	Terms       []*term.Term
	Constraints []*term.Term

	limits  Limits
	origins *Origins
	held    []holding // the references that are asked for
	index   map[term.Key]int
	values  []*term.Term
	unasked int64
}

const (
	deepestPath = 3
	mostPaths   = 1200
)

// Template lists what to ask a solver for.
func (o *Origins) Template(ctx context.Context, limits Limits) *Template {
	t := &Template{limits: limits, origins: o, index: map[term.Key]int{}}
	for _, v := range o.program.Inputs {
		t.add(ctx, place{path: symbol(v.Term)}, v.Type)
	}
	for _, f := range o.program.Routines.Mentioned {
		if o.isStaticInput(f) || o.isReachedStatic(f) {
			t.add(ctx, o.placeOf(f, place{path: term.Null, depth: -1}), f.Type())
		}
	}
	t.pinStatics()
	t.keepApart()
	return t
}

func (t *Template) ask(path *term.Term) {
	t.index[path.Key()], t.Terms = len(t.Terms), append(t.Terms, path)
}

func (t *Template) between(least int, path *term.Term, greatest int) {
	low, high := term.Number(int64(least)), term.Number(int64(greatest))
	t.Constraints = append(t.Constraints, term.Le(low, path), term.Le(path, high))
}

func (t *Template) add(ctx context.Context, at place, of *types.Type) {
	path, program := at.path, t.origins.program
	if _, asked := t.index[path.Key()]; asked || path.Sort.Depth > 0 || len(t.Terms) > mostPaths {
		return
	}
	t.ask(path)
	if of = of.Upper(); of.IsReference() {
		t.held = append(t.held, holding{at, of})
	}
	switch {
	case of.Kind == types.Value:
		t.collection(ctx, at, of)
	case of.Kind == types.Char && t.limits.Magnitude > 0 && !at.frozen:
		t.between(' ', path, '~')
	case of.IsIntegral() && t.limits.Magnitude > 0 && !at.frozen:
		t.between(-t.limits.Magnitude, path, t.limits.Magnitude)
	case at.depth >= deepestPath || lacksModel(of) || isEnum(of):
	case of.Kind == types.Array || of.Is("java.lang.String") || IsList(of):
		t.sequence(ctx, at, of)
	case of.Unboxed() != of:
		t.add(ctx, at.to(term.Select(symbol(ghost(program, of, "value")), path)), of.Unboxed())
	case of.Kind == types.Object:
		t.instance(ctx, at, of)
	}
}

// longestVast is what any JVM can make, given the memory.
const longestVast = math.MaxInt32 - 8

func (t *Template) isVast(at place, of *types.Type) bool {
	return t.limits.Vast && at.path.Op == term.OpSymbol && of.Kind == types.Array && !of.Elem.IsReference()
}

func (t *Template) sequence(ctx context.Context, at place, of *types.Type) {
	lengths, contents, element := t.origins.sequenceOf(of)
	n, length := t.limits.Length, term.Select(symbol(lengths), at.path)
	if element.IsReference() {
		n = min(n, 8)
	}
	if t.isVast(at, of) {
		zeros := term.Fill(term.Zero(term.Sort{Base: contents.Sort.Base}))
		t.ask(length)
		t.between(0, length, longestVast)
		t.Constraints = append(t.Constraints, term.Eq(term.Select(symbol(contents), at.path), zeros))
		return
	}
	if t.ask(length); at.made.Length == nil {
		t.between(0, length, n)
	} else {
		n = int(min(at.made.Length.Int64(), int64(max(n, 16))))
	}
	for i := range int64(n) {
		t.add(ctx, at.element(contents, i), element)
	}
}

func (t *Template) instance(ctx context.Context, at place, of *types.Type) {
	o, program := t.origins, t.origins.program
	tag, classes := term.Select(symbol(program.TypeOf()), at.path), instantiable(o.world, of)
	t.ask(tag)
	field := func(f *types.Field) {
		there := o.placeOf(f, at)
		there.frozen = o.isSettled(f) // its constructor decides how large it is
		t.add(ctx, there, of.Member(f.Class, f.Type()))
	}
	for _, f := range program.Routines.Mentioned {
		if !f.IsStatic() && (of.Class.Inherits(f.Class) || f.Class.Inherits(of.Class)) {
			field(f)
		}
	}
	for _, inner := range slices.Clone(program.Inner) {
		if of.Class.Inherits(inner) || inner.Inherits(of.Class) {
			t.add(ctx, at.to(term.Select(symbol(program.Outer(inner)), at.path)), outerType(of, inner))
		}
	}
	if of.Class.IsLibrary() {
		return
	}
	exists, isKnown := term.Not(term.Eq(at.path, term.Null)), term.False
	for _, each := range classes {
		for _, f := range instanceFields(each.Class) {
			if o.matters(f) {
				field(f)
			}
		}
		is := term.True
		if own := program.Tag(each); own != nil && len(classes) > 1 {
			is = term.Eq(tag, own)
		}
		isKnown = term.Or(isKnown, is)
		t.require(term.And(exists, is), term.And(t.made(ctx, at, each), t.valid(ctx, at, each.Class)))
	}
	t.require(exists, isKnown)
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
func (t *Template) Fill(ctx context.Context, values []*term.Term) *Inputs {
	t.values = values
	return t.origins.build(ctx, func() chooser { return t })
}

func (t *Template) maker(path *term.Term, count int) int {
	n, _ := t.scalar(path, types.Primitive(types.BigInt)).Int64()
	return int(max(0, n) % int64(count))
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
		if own, v := t.origins.program.Tag(of), t.value(tag); own != nil && v != nil && term.Same(own, v) {
			return of
		}
	}
	return append(among, nil)[0]
}
