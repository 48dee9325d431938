package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

var (
	intType     = types.Primitive(types.Int)
	bigintType  = types.Primitive(types.BigInt)
	booleanType = types.Primitive(types.Boolean)
	voidType    = types.Primitive(types.Void)
	zero, one   = term.Number(0), term.Number(1)
)

// current reads a heap variable in the state that the context names.
func (t *translator) current(heap *term.Term) *term.Term {
	return term.At(t.state.name, heap)
}

func (t *translator) read(heap, object *term.Term) *term.Term {
	if heap.Decl.Final && heap.Decl.Role == term.Field && (heap == t.Length() || heap == t.TypeOf()) {
		return term.Select(heap, object)
	}
	return term.Select(t.current(heap), object)
}

func (t *translator) lengthOf(array *term.Term) *term.Term { return t.read(t.Length(), array) }

func (t *translator) exists(object *term.Term) *term.Term {
	return term.Lt(object, term.At(t.state.name, t.Alloc))
}

func notNull(reference *term.Term) *term.Term { return term.Not(term.Eq(reference, term.Null)) }

// fact states what holds in every state.
func (t *translator) fact(holds *term.Term) {
	switch {
	case holds.IsTrue():
	case t.spec != nil:
		t.addPart(rules.Part{Term: holds})
	default:
		t.emit(&rules.Assume{Fact: holds, Ground: rules.Given})
	}
}

// wellTyped says what is known of a value from its type alone, beyond its range.
func (t *translator) wellTyped(v value) *term.Term {
	if !v.Type.IsReference() {
		return term.True
	}
	holds := t.exists(v.Term)
	if enum := v.Type.Upper().Class; enum != nil && enum.Decl.Kind == "enum" && (t.root.Class != enum || t.root.Kind == ast.Ordinary) { // one under construction is no constant yet
		first := t.enumConstants(enum)
		among := term.And(term.Le(term.Number(first), v.Term), term.Lt(v.Term, term.Number(first+int64(len(enum.Decl.Constants)))))
		holds = term.Or(term.Eq(v.Term, term.Null), among)
	}
	return holds
}

// readFrom states the type facts of a value read from an object. Nothing may be said of null,
// nor of objects that don't exist yet. The object is nil for a static field.
func (t *translator) readFrom(object *term.Term, v value, nonNull bool, more ...*term.Term) value {
	holds := term.And(append(more, t.wellTyped(v))...)
	if nonNull {
		complete := term.True
		for _, unfinished := range t.constructing {
			complete = term.And(complete, term.Not(term.Eq(orNull(object), unfinished.Term)))
		}
		holds = term.And(holds, term.Implies(complete, notNull(v.Term)))
	}
	if t.spec != nil && object != nil {
		if !object.IsConst() {
			holds = term.Implies(t.exists(object), holds)
		}
		holds = term.Implies(notNull(object), holds)
	}
	t.fact(holds)
	return v
}

func (t *translator) allocate(of *types.Type) value {
	object := t.temporary("new "+of.String(), of)
	defer t.assumeAll(t.changing(rules.Frame{}))
	t.emit(&rules.Allocate{Variable: object})
	t.emit(t.initializeType(object, of)...)
	return value{object, of}
}

func (t *translator) initialize(heap, object, v *term.Term) {
	t.emit(&rules.Initialize{Heap: heap, Object: object, Value: v})
}

// writeSite is the same for a callee's contract and for the writes in its body.
func (t *translator) writeSite(span ast.Span) rules.Site {
	if t.site != nil && *t.site == t.root.NameSpan { // a constructor that makes an input may be in another file
		return rules.Site{Span: *t.site, Text: t.root.Scope.File.OneLine(*t.site)}
	}
	if t.site != nil {
		return rules.Site{Span: *t.site, Text: t.program.Home().OneLine(*t.site)}
	}
	return rules.Site{Span: t.where(span), Text: t.scope.File.OneLine(span)}
}

func (t *translator) write(l rules.Location, v *term.Term, span ast.Span) {
	defer t.assumeAll(t.changing(rules.Frame{Locations: []rules.Location{l}}))
	t.emit(&rules.Write{Location: l, Value: v, Site: t.writeSite(span)})
	t.forgetDerived()
}

func (t *translator) forgetDerived() {
	if len(t.Derived) > 0 {
		t.emit(&rules.Forget{Variables: t.Derived})
	}
}

// forgetAfterCall forgets what a call may change outside any frame: the library's own fields too.
func (t *translator) forgetAfterCall() {
	t.forgetDerived()
	for _, f := range t.Fields {
		if f.IsForeign() {
			t.emit(&rules.Forget{Variables: []*term.Term{t.Field(f)}})
		}
	}
}

func (t *translator) havocEverything(span ast.Span) {
	everything := rules.Frame{Everything: term.True}
	t.emit(&rules.Havoc{Frame: everything, Site: t.writeSite(span)})
}
