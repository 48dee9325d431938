package translate

import (
	"cmp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// frame is the union of clauses' locations, on a condition. It runs inside specify; a
// location that isn't well-defined names cells that no code can write.
func (t *translator) frame(clauses []*ast.Clause, when *term.Term) rules.Frame {
	var f rules.Frame
	var texts []string
	for _, c := range clauses {
		texts = append(texts, strings.TrimSuffix(t.text(c.Span), ";"))
		for _, e := range c.Exprs {
			if e.Kind == ast.Builtin && (e.Name == `\everything` || e.Name == `\not_specified`) {
				f.Everything = when
				continue
			}
			if t.isComputed(e) {
				f.Computed = term.SetUnion(cmp.Or(f.Computed, term.NoLocations),
					term.Ite(when, t.setOf(e), term.NoLocations))
				continue
			}
			for _, l := range t.locations(e.Unparenthesized()) {
				l.When = term.And(when, orTrue(l.When))
				f.Locations = append(f.Locations, l)
			}
		}
	}
	f.Text = strings.Join(texts, "; ")
	return f
}

func orTrue(t *term.Term) *term.Term {
	if t == nil {
		return term.True
	}
	return t
}

// objects is the value of an expression in a frame; for a[*] and a[i .. j], a bound variable and the condition on it.
func (t *translator) objects(e *ast.Expr) (object value, among *term.Term) {
	if e = e.Unparenthesized(); e.Kind != ast.Slice {
		return t.expression(e), term.True
	}
	array := t.expression(e.X)
	if array.Type.Kind != types.Array || !array.Type.Elem.IsReference() {
		t.wrong(e.Span, "the elements of `%s` are not objects", t.text(e.X.Span))
	}
	from, to := t.sliceBounds(array, e)
	o, k := t.bound("o", bigintType), t.bound("k", bigintType)
	element := term.Select(t.read(t.Elements(array.Type.Elem), array.Term), k)
	return value{o, array.Type.Elem}, term.Exists(k, term.And(term.Le(from, k), term.Le(k, to), term.Eq(element, o)))
}

// singledOut keeps the variable of a quantifier around a location to one object, since a location ranges over its own.
func (t *translator) singledOut(object value, among *term.Term) (value, *term.Term) {
	if object.Term == nil || object.Op != term.OpBound || !among.IsTrue() {
		return object, among
	}
	o := t.bound("o", bigintType)
	return value{o, object.Type}, term.Eq(o, object.Term)
}

func (t *translator) sliceBounds(array value, e *ast.Expr) (from, to *term.Term) {
	from, to = zero, term.Sub(t.lengthOf(array.Term), one)
	if e.Args[0] != nil {
		from = t.as(e.Args[0], bigintType).Term
	}
	if e.Kind == ast.Index {
		return from, from
	}
	if e.Args[1] != nil {
		to = t.as(e.Args[1], bigintType).Term
	}
	return from, to
}

func (t *translator) locations(e *ast.Expr) (found []rules.Location) {
	t.meaning(e)
	switch e.Kind {
	case ast.Builtin:
		if e.Name != `\nothing` && e.Name != `\strictly_nothing` && e.Name != `\count` && e.Name != `\index` {
			t.unsupported(e.Span, "`%s` in a frame", e.Name)
		}
		return nil
	case ast.This:
		return nil
	case ast.Call, ast.Quantifier, ast.Conditional:
		t.unsupported(e.Span, "a computed set of locations in a data group")
	case ast.Index, ast.Slice:
		array, among := t.objects(e.X)
		if array.Type.Kind != types.Array {
			t.wrong(e.X.Span, "`%s` is not an array", t.text(e.X.Span))
		}
		whole := e.Kind == ast.Slice && e.Args[0] == nil && e.Args[1] == nil
		from, to := t.sliceBounds(array, e)
		array, among = t.singledOut(array, among)
		return []rules.Location{{Heap: t.Elements(array.Type.Elem), Object: array.Term, From: from, To: to, Whole: whole, When: among}}
	case ast.AllFields:
		return t.allFields(e)
	case ast.Name, ast.Field:
		if e.Kind == ast.Field && e.X.Unparenthesized().Kind == ast.Slice {
			owner, among := t.objects(e.X)
			return t.fieldLocations(owner, t.meaning(e).Field, among)
		}
		if p := t.place(e); p.field != nil {
			return t.fieldLocations(p.object, p.field, term.True)
		}
		return nil
	}
	t.wrong(e.Span, "`%s` is not a location", t.text(e.Span))
	return nil
}

func (t *translator) allFields(e *ast.Expr) (found []rules.Location) {
	class := t.meaning(e.X).Class
	static := class != nil
	owner, among := value{Term: term.Null}, term.True
	if static {
		owner.Type = class.Raw()
	} else {
		// The declared type gives the same fields to the callers and to every override.
		owner, among = t.objects(e.X)
		if class = t.info.Of(e.X).Type.Upper().Class; class == nil {
			t.unsupported(e.Span, "the fields of a %s", owner.Type)
		}
	}
	for _, super := range class.Ancestors() {
		for _, f := range super.Fields() {
			if f.IsStatic() == static && !f.Modifiers.Has("final") && (!super.IsCompiled() || f.IsSpecOnly()) {
				found = append(found, t.fieldLocations(owner, f, among)...)
			}
		}
	}
	return found
}

// fieldLocations is a field, or all in a model field's data group.
func (t *translator) fieldLocations(owner value, f *types.Field, among *term.Term) (found []rules.Location) {
	if owner, among = t.singledOut(owner, among); !f.Modifiers.Has("model") {
		return []rules.Location{{Heap: t.Field(f), Object: owner.Term, When: among}}
	}
	if f.IsLibraryState() {
		return t.libraryState(owner.Term, f.Class, among)
	}
	t.again = true
	members := append(slices.Clone(t.Fields), f)
	for _, class := range owner.Type.Upper().Class.Ancestors() {
		members = append(members, class.Fields()...)
	}
	for i, member := range members {
		if slices.Index(members, member) != i {
			continue
		}
		if t.inGroup(member, f, 0) {
			found = append(found, rules.Location{Heap: t.groupOrField(member), Object: owner.Term, When: among})
		}
		for _, c := range ast.ClausesOf(member.Groups, "maps") {
			if slices.ContainsFunc(c.Exprs[1:],
				func(e *ast.Expr) bool { return t.inGroup(t.groupNamed(member, e), f, 0) }) {
				found = append(found, t.mapped(owner, member, f, c)...)
			}
		}
	}
	return found
}

func (t *translator) mapped(owner value, member, group *types.Field, c *ast.Clause) []rules.Location {
	if owner.Op == term.OpBound {
		t.unsupported(t.root.NameSpan, "the data group `%s` of several objects, with `maps`", group.Decl.Name)
	}
	if member.Class != group.Class {
		t.caveat("takes `" + member.Class.ShortName() + "." + member.Decl.Name + "` not to be shared with code that " +
			"sees only " + group.Class.ShortName() + "; declare the field and its `maps` there")
	}
	if t.depth > 2*deepestInlining {
		t.unsupported(t.root.NameSpan, "the recursive data group `%s`", group.Decl.Name)
	}
	defer t.scoped()()
	t.scope, t.this, t.bindings, t.depth = member.Scope, owner, nil, t.depth+1
	return t.locations(c.Exprs[0])
}

// groupOrField is a field's heap variable. For a model field it is a marker, so that frames can be compared.
func (t *translator) groupOrField(f *types.Field) *term.Term {
	if f.Modifiers.Has("model") {
		return t.Group(f)
	}
	return t.Field(f)
}

// groupNamed is the field that a name in a member's in or maps clause means, or nil.
func (t *translator) groupNamed(member *types.Field, name *ast.Expr) *types.Field {
	t.info.Field(member)
	return t.info.Of(name).Field
}

func (t *translator) inGroup(member, group *types.Field, depth int) bool {
	if member == nil || member == group || depth > 16 {
		return member == group
	}
	for _, c := range ast.ClausesOf(member.Groups, "in") {
		if slices.ContainsFunc(c.Exprs,
			func(e *ast.Expr) bool { return t.inGroup(t.groupNamed(member, e), group, depth+1) }) {
			return true
		}
	}
	return false
}
