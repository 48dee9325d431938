package infer

import (
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// classCandidate is something that a plain class may keep true. No alias can change what it reads: fields of
// its own, lengths of arrays, and the elements of an array that it shares with no one.
type classCandidate struct {
	*translate.ClassFact
	class    *types.Class
	static   bool
	fields   []*types.Field
	uncalled []*types.Method // the writers that only reflection can call
	// It says that low + gap <= high, if isBound. The zero quantity is the number 0.
	isBound   bool
	low, high quantity
	gap       int
	// It speaks of the elements of the first field's array, if ofElements. References are not null, and if high is set
	// they are rows of that length. Numbers are indices below high.
	ofElements bool
	guard      *types.Field // if set, it is said only for when this count is positive, or this array is set
	written    string       // if set, it says this and nothing of the above
	grows      bool         // it says that the field's array never shrinks
}

// quantity is an integer field, or the length of the array in a field.
type quantity struct{ *types.Field }

func (q quantity) isLength() bool { return q.Field != nil && q.Type().Kind == types.Array }

func (q quantity) text(owner string) string {
	switch {
	case q.Field == nil:
		return "0"
	case q.isLength():
		return owner + q.Decl.Name + ".length"
	}
	return owner + q.Decl.Name
}

// read lists the fields on which it depends.
func (c *classCandidate) read() []*types.Field {
	if c.guard == nil || slices.Contains(c.fields, c.guard) {
		return c.fields
	}
	return append(slices.Clip(c.fields), c.guard)
}

func (c *classCandidate) text(owner string) string {
	switch {
	case c.guard == nil:
		return c.claim(owner)
	case c.guard.Type().IsReference():
		return owner + c.guard.Decl.Name + " != null ==> " + c.claim(owner)
	}
	return "0 < " + owner + c.guard.Decl.Name + " ==> " + c.claim(owner)
}

func (c *classCandidate) claim(owner string) string {
	low, high := c.low.text(owner), c.high.text(owner)
	switch {
	case c.written != "":
		return c.written
	case c.grows:
		return c.fields[0].Decl.Name + " never shrinks"
	case c.ofElements:
		return c.ofElementsBelow(owner, quantity{c.fields[0]}.text(owner))
	case !c.isBound && len(c.fields) == 2:
		return owner + c.fields[0].Decl.Name + " != null ==> " + owner + c.fields[1].Decl.Name + " != null"
	case !c.isBound:
		return owner + c.fields[0].Decl.Name + " != null"
	case c.gap == 1:
		return low + " < " + high
	case c.gap == 0:
		return low + " <= " + high
	case c.low.Field == nil:
		return fmt.Sprintf("%d <= %s", c.gap, high)
	}
	return fmt.Sprintf("%s <= %s + %d", low, high, -c.gap)
}

func (c *classCandidate) ofElementsBelow(owner, end string) string {
	const k = "nth"
	element := owner + c.fields[0].Decl.Name + "[" + k + "]"
	holds := element + " != null"
	if !c.fields[0].Type().Elem.IsReference() {
		holds = "0 <= " + element + " && " + element + " < " + c.high.text(owner)
	} else if c.high.Field != nil {
		holds += " && " + element + ".length == " + c.high.text(owner)
	}
	return fmt.Sprintf(`(\forall int %[1]s; 0 <= %[1]s && %[1]s < %s; %s)`, k, end, holds)
}

// elementCandidates proposes that an array is full and its rows have one of some lengths, or that it holds indices.
func elementCandidates(theory *objects.Theory, array *types.Field, lengths []quantity) (all []*classCandidate) {
	element := array.Type().Elem
	holdsIndices := element.Kind == types.Int && startsAsIdentity(theory, array)
	if !element.IsReference() && !holdsIndices || !ownsElements(theory, array) {
		return nil
	}
	if !holdsIndices {
		all = append(all, &classCandidate{fields: []*types.Field{array}, ofElements: true})
	}
	for _, length := range lengths {
		if element.Kind == types.Array || holdsIndices {
			fields := []*types.Field{array, length.Field}
			all = append(all, &classCandidate{fields: fields, ofElements: true, high: length})
		}
	}
	return all
}

// startsAsIdentity looks for a[i] = i, with which a forest or a permutation begins.
func startsAsIdentity(theory *objects.Theory, array *types.Field) bool {
	isIdentity := func(w index.Write) bool {
		cell := w.Target
		return cell != nil && w.Value != nil && cell.Kind == ast.Index && theory.Info.Of(cell.X).Field == array &&
			w.Value.Kind == ast.Name && w.Value.Name == cell.Args[0].Name
	}
	return slices.ContainsFunc(theory.Users(array), func(m *types.Method) bool {
		return slices.ContainsFunc(theory.Uses(m).Writes, isIdentity)
	})
}

// ownsElements leaves out a shared array, and what a lambda uses, as mayBeKeptSet does.
func ownsElements(theory *objects.Theory, array *types.Field) bool {
	return theory.IsUnshared(array) && !slices.ContainsFunc(theory.Users(array), func(m *types.Method) bool {
		return m.Class.Site != nil && theory.Summary(m).Writes
	})
}

// filledSoFar proposes that a loop is on its way to establish a fact about elements.
func (c *classCandidate) filledSoFar(l *loop) (texts []string) {
	if !c.ofElements || c.written != "" || l.Method.Class != c.class || !c.static && l.IsStatic() || !l.writesArrays {
		return nil
	}
	for _, counter := range l.counters {
		if counter.up {
			add(&texts, atMost("0", counter.name), c.ofElementsBelow(c.owner(), counter.name))
		}
	}
	return texts
}

const (
	mostNumbers = 6
	mostArrays  = 5
)

// classCandidates proposes facts of the instance fields of a class, or of its static ones.
func classCandidates(theory *objects.Theory, class *types.Class, static bool) (all []*classCandidate) {
	var numbers, lengths []quantity
	var links []*types.Field
	for _, f := range class.Fields() {
		if f.IsStatic() != static || theory.Info.FieldConstant(f) != nil || !theory.IsOwnState(f) {
			continue
		}
		switch of := f.Type(); {
		case (of.Kind == types.Int || of.Kind == types.Long) && len(numbers) < mostNumbers:
			numbers = append(numbers, quantity{f})
		case of.Kind == types.Array && len(lengths) < mostArrays:
			lengths = append(lengths, quantity{f})
		}
		if mayBeKeptSet(theory, f) {
			all, links = append(all, &classCandidate{fields: []*types.Field{f}}), append(links, f)
		}
	}
	for _, a := range links { // the two ends of a list
		for _, b := range links {
			if a != b && a.Type().Erasure() == b.Type().Erasure() && a.Type().Class != class {
				all = append(all, &classCandidate{fields: []*types.Field{a, b}})
			}
		}
	}
	bound := func(low, high quantity, gaps ...int) {
		fields := []*types.Field{high.Field}
		if low.Field != nil {
			fields = append(fields, low.Field)
		}
		for _, gap := range gaps {
			all = append(all, &classCandidate{fields: fields, isBound: true, low: low, high: high, gap: gap})
		}
	}
	for _, n := range numbers {
		bound(quantity{}, n, -1, 0, 1)
	}
	for _, length := range lengths {
		bound(quantity{}, length, 1)
		if !static && isReplaced(theory, length.Field) {
			all = append(all, &classCandidate{fields: []*types.Field{length.Field}, grows: true})
		}
		all = append(all, elementCandidates(theory, length.Field, append(slices.Clip(numbers), length))...)
	}
	both := slices.Concat(numbers, lengths)
	for _, a := range both {
		for _, b := range both {
			switch {
			case a == b || len(lengths) == 0:
			case a.isLength() && !b.isLength():
				bound(a, b, -1, 0)
			default:
				bound(a, b, 0, 1)
			}
		}
	}
	if !static {
		all = slices.Concat(all, guardedCandidates(theory, all, numbers, lengths), assertedCandidates(theory, class))
	}
	for _, c := range all {
		c.class, c.static = class, static
		c.ClassFact = c.fact(c.text(""), c.text(c.owner()))
	}
	return slices.DeleteFunc(all, func(c *classCandidate) bool { return c.Clause == nil && !c.grows })
}

// guardedCandidates proposes some facts again for when they matter: when a count is positive, or when an array that
// a method takes away is there.
func guardedCandidates(theory *objects.Theory, plain []*classCandidate, numbers, lengths []quantity) []*classCandidate {
	const mostCounts = 2
	var all []*classCandidate
	guard := func(by quantity, isMeant func(*classCandidate) bool) {
		for _, c := range plain {
			if guarded := *c; !c.grows && !c.ofElements && isMeant(c) {
				guarded.guard = by.Field
				all = append(all, &guarded)
			}
		}
	}
	isStep := func(w index.Write) bool { return w.Whole != nil && w.Whole.Name == "++" }
	counts := slices.DeleteFunc(slices.Clone(numbers), func(n quantity) bool {
		return !slices.ContainsFunc(theory.Stores(n.Field), isStep)
	})
	for _, count := range counts[:min(len(counts), mostCounts)] {
		guard(count, func(c *classCandidate) bool {
			isSet := !c.isBound && len(c.fields) == 1
			isNatural := c.isAtMost() && c.low.Field == nil && c.high != count
			return isSet || isNatural || c.isBound && c.low == count && c.high.isLength()
		})
	}
	isNull := func(w index.Write) bool { return w.Value != nil && w.Value.Kind == ast.Literal }
	for _, length := range lengths {
		if slices.ContainsFunc(theory.Stores(length.Field), isNull) {
			guard(length, func(c *classCandidate) bool { return c.isBound && c.high == length })
		}
	}
	return all
}

// isReplaced reports whether a method gives a field another array. As in mayBeKeptSet, no lambda may.
func isReplaced(theory *objects.Theory, array *types.Field) bool {
	writers := theory.Writers(array)
	return slices.ContainsFunc(writers, func(m *types.Method) bool { return m.Kind == ast.Ordinary }) &&
		!slices.ContainsFunc(writers, func(m *types.Method) bool { return m.Class.Site != nil })
}

// mayBeKeptSet leaves out what is known, and what a lambda writes, whose captured variables are taken as declared.
func mayBeKeptSet(theory *objects.Theory, f *types.Field) bool {
	isInCode := func(m *types.Method) bool { return m.Class.Site != nil }
	return f.Type().IsReference() && !theory.IsAlwaysSet(f) &&
		!slices.ContainsFunc(theory.Writers(f), isInCode)
}

func (c *classCandidate) owner() string {
	if c.static {
		return c.class.Decl.Name + "."
	}
	return "this."
}

func (c *classCandidate) fact(text, qualified string) *translate.ClassFact {
	source := *c.class.File
	source.Text = invariantKeyword + " " + text + ";"
	fact := &translate.ClassFact{
		Class: c.class.Decl, Source: &source, Text: text, Qualified: qualified, NeverShrinks: c.grows,
		Switch: term.Symbol(&term.Decl{ID: "kept " + c.class.Name + " " + text, Display: "kept"}),
	}
	if !c.grows {
		fact.Clause = jml.Clause(source.Text, 0)
	}
	if fact.Clause != nil {
		fact.Clause.Keyword, fact.Clause.Modifiers = "invariant", ast.Modifiers{"private"}
		if c.static {
			fact.Clause.Modifiers = append(fact.Clause.Modifiers, "static")
		}
	}
	for _, f := range c.read() {
		fact.Fields = append(fact.Fields, f.Decl.Name)
	}
	return fact
}

// essence leaves out the bounds that follow from others, and joins two that make an equation.
func essence(proved []*classCandidate) (facts []*translate.ClassFact) {
	for _, c := range slices.Backward(slices.Clone(proved)) {
		others := slices.DeleteFunc(slices.Clone(proved), func(other *classCandidate) bool { return other == c })
		if c.follows(others) {
			proved = others
		}
	}
	for i, c := range proved {
		converse := slices.IndexFunc(proved, func(other *classCandidate) bool {
			return c.isAtMost() && other.isAtMost() && other.low == c.high && other.high == c.low
		})
		equation := func(owner string) string { return c.low.text(owner) + " == " + c.high.text(owner) }
		switch {
		case converse < 0:
			facts = append(facts, c.ClassFact)
		case converse > i:
			facts = append(facts, c.fact(equation(""), equation(c.owner())))
		}
	}
	return facts
}

func (c *classCandidate) isAtMost() bool { return c.isBound && c.gap == 0 && c.guard == nil }

// follows reports whether others imply a candidate. For a bound, a chain of them must lead from its low side to its
// high one, with at least its gap.
func (c *classCandidate) follows(others []*classCandidate) bool {
	others = slices.DeleteFunc(slices.Clone(others), func(other *classCandidate) bool {
		return other.guard != nil && other.guard != c.guard
	})
	if !c.isBound {
		return slices.ContainsFunc(others, func(other *classCandidate) bool {
			if c.grows || other.grows || c.written != "" || other.written != "" {
				return false
			}
			if c.ofElements {
				return other.ofElements && other.fields[0] == c.fields[0] && c.high.Field == nil
			}
			return !other.isBound && !other.ofElements && slices.Equal(other.fields, c.fields[len(c.fields)-1:])
		})
	}
	above := map[quantity]int{c.low: 0}
	raise := func(from, to quantity, gap int) {
		base, isReached := above[from]
		if known, isKnown := above[to]; isReached && (!isKnown || base+gap > known) {
			above[to] = base + gap
		}
	}
	for range mostNumbers + mostArrays + 1 {
		if c.guard != nil && c.guard.Type().IsIntegral() {
			raise(quantity{}, quantity{c.guard}, 1)
		}
		for _, other := range append(slices.Clip(others), c) {
			if !other.isBound || other.class != c.class || other.static != c.static {
				continue
			}
			if other != c {
				raise(other.low, other.high, other.gap)
			}
			for _, q := range []quantity{other.low, other.high} {
				if q.isLength() {
					raise(quantity{}, q, 0)
				}
			}
		}
	}
	gap, isReached := above[c.high]
	return isReached && gap >= c.gap
}
