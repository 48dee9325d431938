package translate

import (
	"maps"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// The contracts of collections, maps and iterators hold of objects with certain traits. Where an object is known to
// lack one, the call has no contract. Where it is not known to have one, that is a caveat.

// containers is what the proof knows and assumes of them. But for assumed, it is kept from one pass to the next.
type containers struct {
	arguments map[*typecheck.Local]index.Provenance // of the calls that are being translated
	assumed   []assumption
	// The method writes what a view may show: what it has made itself, or what was there before.
	writesNew, writesOld bool
}

// assumption is what a proof takes the object of one declaration to do.
type assumption struct {
	name    string
	of      *types.Type
	traits  library.Traits
	phrases []string
}

func (t *translator) assume(s index.Source, traits library.Traits, phrases ...string) {
	i := slices.IndexFunc(t.assumed, func(a assumption) bool { return a.name == s.Name })
	if i < 0 {
		i, t.assumed = len(t.assumed), append(t.assumed, assumption{name: s.Name})
	}
	a := &t.assumed[i]
	if a.traits |= traits; s.Type != nil {
		a.of = s.Type
	}
	for _, phrase := range phrases {
		if !slices.Contains(a.phrases, phrase) {
			a.phrases = append(a.phrases, phrase)
		}
	}
}

func (t *translator) noteAssumedTraits() {
	for _, a := range t.assumed {
		var remedies []string
		if class := t.ordinaryClass(a); class != "" {
			remedies = append(remedies, "declare it as "+class)
		} else if a.traits != 0 {
			remedies = append(remedies, "make it with `new`, here or for a private field")
		}
		if slices.Contains(a.phrases, holdsNoNull) {
			remedies = append(remedies, "test its elements for null")
		}
		if len(remedies) == 0 {
			remedies = append(remedies, "make it in this method")
		}
		t.caveat("takes " + a.name + " " + infinitives(append(a.traits.Phrases(), a.phrases...)) +
			"; " + strings.Join(remedies, ", and "))
	}
}

func infinitives(phrases []string) string {
	last := len(phrases) - 1
	if last == 0 {
		return "to " + phrases[0]
	}
	return "to " + strings.Join(phrases[:last], ", to ") + " and to " + phrases[last]
}

// ordinaryClass is a subclass of the declared type whose instances all have the assumed traits, or "".
func (t *translator) ordinaryClass(a assumption) string {
	if a.traits == 0 || a.of.Upper().Class == nil || !a.of.Upper().Class.IsInterface() {
		return ""
	}
	for _, name := range []string{"ArrayList", "HashSet", "ArrayDeque", "LinkedList", "HashMap"} {
		class := t.program.Named("java.util." + name)
		if class.Inherits(a.of.Upper().Class) && index.TraitsOfAll(class).Has(a.traits) {
			return name
		}
	}
	return ""
}

// provenance traces an expression; or this, if that is nil.
func (t *translator) provenance(e *ast.Expr, this *types.Type) index.Provenance {
	if e == nil {
		return index.Provenance{Sources: []index.Source{{Name: "`this`", Assumable: library.Ordinary, Type: this}}}
	}
	if t.method != nil { // which places its expressions
		t.program.Uses(t.method)
		t.program.ContractUses(t.method)
	}
	v := t.program.ProvenanceOf(e, t.method).Bound(t.arguments)
	v.Sources = slices.Clone(v.Sources)
	for i, s := range v.Sources {
		v.Sources[i] = t.program.Settled(s)
	}
	return v
}

// bindContainers lets a callee's parameters stand for the caller's containers, until the returned function is called.
func (t *translator) bindContainers(c *invocation) (unbind func()) {
	outer, m := t.arguments, c.method
	if m.Class.IsLibrary() || t.info.Of(c.expr) == nil || t.info.Of(c.expr).Call == nil {
		return func() {}
	}
	inner := maps.Collect(maps.All(outer))
	for i, arg := range c.expr.Args[:min(len(c.expr.Args), len(m.Params))] {
		if m.Params[i].Variadic || !t.program.IsContainer(t.info.Of(arg).Type) {
			continue
		}
		v := t.provenance(arg, nil)
		t.handContainer(c, i, v)
		t.info.Body(m)
		for _, d := range m.Contracts() {
			if t.info.Contract(d); t.info.Local(d.Params[i]) != nil {
				inner[t.info.Local(d.Params[i])] = v
			}
		}
	}
	t.arguments = inner
	return func() { t.arguments = outer }
}

// handContainer fails if a callee's proof takes an argument to have a trait that it is known to lack.
func (t *translator) handContainer(c *invocation, i int, v index.Provenance) {
	if _, lacks := v.Lacking(library.Ordinary); !lacks || t.spec != nil || t.Concrete {
		return
	}
	for _, m := range t.theory.Targets(c.call()) {
		if !t.theory.IsVerified(m) || t.theory.IsPartOfCallers(m) {
			continue
		}
		needs := t.program.AssumedOf(m, i)
		if s, lacks := v.Lacking(needs); lacks {
			missing := infinitives((needs &^ (s.Has | s.Assumable)).Phrases())
			text := "it takes " + m.ParamName(i) + " " + missing + ", but is given " + s.Name
			t.ask(c, text, t.arbitrary("fits", booleanType).Term)
		}
	}
}

// take assumes the traits that are not known. It fails, and assumes none, if one is known to be lacking.
func (t *translator) take(v index.Provenance, needs, watches library.Traits) bool {
	wanted := func(s index.Source) library.Traits {
		t.again = t.again || !s.Has.Has(watches)
		if t.writesOld || t.writesNew && !t.isRootParameter(s.Param) {
			return (needs | watches) &^ s.Has
		}
		return needs &^ s.Has
	}
	fits := !slices.ContainsFunc(v.Sources, func(s index.Source) bool { return !s.Assumable.Has(wanted(s)) })
	if !fits && t.spec == nil {
		return false
	}
	for _, s := range v.Sources {
		if traits := wanted(s) &^ library.Readable; traits != 0 {
			t.assume(s, traits)
		}
	}
	return true
}

func (t *translator) isRootParameter(l *typecheck.Local) bool {
	return l != nil && slices.Contains(t.root.Params, l.Decl)
}

// fitContainer settles whether a library's contract holds at a call. The function that it returns is given the result.
func (t *translator) fitContainer(c *invocation) (finish func(value) value) {
	finish = func(result value) value { return result }
	if t.scope.Class.IsEmbedded() || t.info.Of(c.expr) == nil {
		return finish
	}
	if !c.method.Class.IsLibrary() {
		t.writesOld = t.writesOld || c.method.HasContract() && t.program.MayReorder(c.method)
		return finish
	}
	call := c.call()
	if t.program.MayExpireUnseen(call) {
		t.caveat("takes the result of " + objects.Name(c.method) + t.whereabouts() + " not to be used once its list " +
			"has changed; hand on a copy instead")
	}
	if t.program.MayFadeUnseen(call) {
		t.caveat("takes the new " + c.method.Class.ShortName() + t.whereabouts() + " to keep its keys where it is " +
			"handed on; use a HashMap")
	}
	t.fitFunctions(c)
	if d, asks := t.program.DemandOf(call); asks && !c.plain {
		v := t.provenance(d.Subject, c.receiver.Type)
		if t.program.ShowsIdentity(call) {
			d.Needs |= library.Own | library.Modifiable // others may share their views, or make them anew
		} else if v.IsMadeBy(d.Subject) && (c.method.IsConstructor() || !t.program.IsContainer(c.result)) {
			d.Watches = 0 // nothing happens between its making and its only use
		}
		if c.plain = !t.takeOthers(c, d) || !t.take(v, d.Needs, d.Watches); !c.plain {
			t.useContainer(c, d, v)
		}
	}
	read := finish
	if t.program.ReadsElement(call) && c.expr.X != nil && !t.theory.IsIntruded(call) {
		read = t.readElement(c)
	}
	return func(result value) value { return t.describeResult(c, read(result)) }
}

func (t *translator) useContainer(c *invocation, d index.Demand, v index.Provenance) {
	t.writesOld = t.writesOld || d.Facts.Has(library.Reorders) && !v.Has(library.Steady)
	for _, i := range d.Nullable {
		t.passNull(c, i, d.ForNull, v)
	}
	t.exchangeElements(c, d, v)
	t.describeElements(c, d)
	if d.Needs.Has(library.Own) && t.program.KeepsTrustedOrder(v) {
		t.trustOrder(c)
	}
	if d.Needs.Has(library.Keyed) && !c.method.IsStatic() && len(c.given) > 0 {
		t.noteChangeableKey(c)
		logic{t}.Caveat(t.theory.MixedKeyCaveats(c.call())...)
	}
	if !t.program.IsIterator(c.receiver.Type) {
		return
	}
	isForeign := func(s index.Source) bool { return s.Assumable != 0 && t.program.IsIterator(s.Type) }
	for _, s := range v.Sources {
		if isForeign(s) {
			t.assume(s, 0, "be the iterator of a collection that has not changed since")
		}
	}
	if slices.ContainsFunc(v.Sources, isForeign) {
		t.factWhereEvaluated(term.True, t.isCurrent(c.receiver))
	}
}

// noteChangeableKey says that the model takes a key to stay equal to the same objects while a set or a map holds it.
func (t *translator) noteChangeableKey(c *invocation) {
	isList := c.receiver.Type.Upper().Class.Inherits(t.program.Named("java.util.List"))
	key := c.given[0]
	if t.program.IsContainer(c.method.ParamTypes()[0]) {
		key = t.program.ElementType(key)
	}
	if !isList && t.program.MayChangeAsKey(key, t.root) {
		t.caveat("takes a key of type " + key.String() + " not to change while it is held" + t.whereabouts() +
			"; let `equals` and `hashCode` read only final fields of immutable types")
	}
}

// isCurrent says that an iterator's collection has changed only through it.
func (t *translator) isCurrent(iterator value) *term.Term {
	source := t.read(t.ghost(iterator.Type, "source"), iterator.Term)
	version := t.read(t.ghost(t.program.Named("java.util.Collection").Raw(), "version"), source)
	return term.Eq(t.read(t.ghost(iterator.Type, "expected"), iterator.Term), version)
}

// keepIterators adds the invariant that no user could write: an iterator that removes in a loop stays usable.
func (t *translator) keepIterators(s *ast.Stmt, l *rules.Loop) {
	if t.Concrete || t.catchesModification() {
		return
	}
	var kept []*typecheck.Local
	ast.Visitor{OwnCode: true, Expr: func(e *ast.Expr) bool {
		if e.Kind != ast.Call || e.Name != "remove" || e.X == nil || t.info.Of(e.X) == nil {
			return true
		}
		symbol := t.info.Of(e.X).Local
		call, isMade := t.program.CallOf(e)
		hasContract := isMade && !call.Plain && call.Method.Class.IsLibrary()
		if symbol == nil || !hasContract || !t.program.IsIterator(symbol.Type) {
			return true
		}
		isOuter := !ast.Within(symbol.Decl.Span, s.Body.Span) && symbol.Decl.Init != nil &&
			t.variables.find(symbol) != nil
		if isOuter && !slices.Contains(kept, symbol) {
			kept = append(kept, symbol)
			text := "the collection of " + symbol.Decl.Name + " changes only through it"
			t.implicit(&ast.Stmt{X: e.X}, l, text, t.isCurrent(t.variables.find(symbol).value))
		}
		return true
	}}.WalkStmt(s.Body)
}

func (t *translator) catchesModification() bool {
	return t.expected(t.program.Named("java.util.ConcurrentModificationException").Raw()).IsTrue()
}

// fitsLoop reports whether an enhanced for can be taken to run over the model's elements.
func (t *translator) fitsLoop(s *ast.Stmt) bool {
	return t.program.IteratesModel(s) && !t.isIntruded(s) &&
		t.take(t.provenance(s.X, nil), library.Readable, library.Own|library.Steady)
}

// isIntruded reports whether an enhanced for may run code of the program that the model does not allow for.
func (t *translator) isIntruded(s *ast.Stmt) bool {
	supplied := t.info.Supplied(s)
	if supplied == nil || supplied.Iterator == nil {
		return false
	}
	call, isMade := t.program.CallOf(supplied.Iterator.Init)
	if !isMade {
		return false
	}
	return t.theory.IsIntruded(call) || !call.Plain && len(t.theory.RelianceAt(call, nil).Subjects) > 0
}

// noteWrites notes whether a call's frame has something that a view may show.
func (t *translator) noteWrites(c *invocation, frame []index.Location) {
	writesArray := slices.Contains(frame, index.Location{Elements: types.Object})
	writesContainer := slices.ContainsFunc(frame, func(l index.Location) bool {
		return l.Field != nil && t.program.IsContainer(l.Field.Class.This()) &&
			!t.program.IsIterator(l.Field.Class.This())
	})
	d, asks := t.program.DemandOf(c.call())
	switch {
	case c.plain: // if it writes a container, all of them are forgotten
		t.writesOld = t.writesOld || writesArray && !t.program.OnlyWraps(c.method)
	case !asks:
		t.writesOld = t.writesOld || writesArray || writesContainer
	case writesContainer:
		if v := t.provenance(d.Subject, c.receiver.Type); !t.program.IsConfined(v) || !v.Has(library.Steady) {
			t.noteWrite(d.Subject)
		}
	}
}

func (t *translator) noteElementWrite(p place) {
	if p.of.IsReference() {
		t.noteWrite(p.expr.X)
	}
}

// noteWrite notes a write to the object of an expression, which is nil for this.
func (t *translator) noteWrite(e *ast.Expr) {
	if e != nil && t.info.Of(e).Local != nil {
		if l := t.info.Of(e).Local; !l.Assigned && l.Decl.Init != nil && l.Owner == t.method {
			if kind := l.Decl.Init.Kind; kind == ast.New || kind == ast.NewArray || kind == ast.ArrayInit {
				t.writesNew = true
				return
			}
		}
	}
	t.writesOld = true
}
