package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// Location is a field, or the elements of all arrays of one kind. Arrays of references are all of one kind.
type Location struct {
	Field    *types.Field
	Elements types.Kind
}

// ElementsOf is the location of the elements of arrays with an element type.
func ElementsOf(element *types.Type) Location {
	if element.IsReference() {
		return Location{Elements: types.Object}
	}
	return Location{Elements: element.Kind}
}

// Write is an assignment to a location.
type Write struct {
	Location
	Target *ast.Expr // nil for a field's initialiser
	Whole  *ast.Expr // the assignment; nil for a field's initialiser or a record's parameter
	Value  *ast.Expr // nil if it is computed from the old value, or is a record's parameter
}

// Uses is what some code does itself. That of the functions and classes in it is theirs.
type Uses struct {
	Calls      []Call
	Reads      []Location
	Writes     []Write
	Throws     []*types.Type  // that its throw statements may let out
	Types      []*types.Class // of the values that it handles, but for this
	Declares   []*types.Class // the functions and classes that stand in it
	This       []*ast.Expr    // this and super
	Loops      []*ast.Stmt
	Locals     []*typecheck.Local // whose values it needs at run time
	Followed   []*ast.Expr        // that it dereferences or unboxes, and whose declarations say they are not null
	Mirrors    []*types.Class     // of its class literals
	Unchecked  []Unchecked
	Invariants []*types.Type // of the values whose invariants it asks for
	Instance   bool          // it needs this, or an instance around it, at run time
	Ranges     bool          // it quantifies over objects
	Allocates  bool
	Builds     bool // what it allocates may be of a class of the program
	MayFail    bool // the JVM checks something in it, such as an index or a cast
	Asserts    bool
	AnyObject  bool // it asks for the invariants of a value whose type says nothing of them
	// SpellsArray says that it joins an array to a string, which shows the array's identity.
	SpellsArray bool
	Faulty      bool // it has something whose meaning is not known
}

// Locations lists what is read or written.
func (u *Uses) Locations() []Location {
	all := slices.Clone(u.Reads)
	for _, w := range u.Writes {
		add(&all, w.Location)
	}
	return all
}

// Uses is what a method's code does. A constructor's includes the initialisers that it runs.
func (p *Program) Uses(m *types.Method) *Uses {
	if known := p.uses[m]; known != nil {
		return known
	}
	w := &walk{Program: p, Uses: &Uses{}, annotation: m.Has("model"), isCode: true}
	p.uses[m] = w.Uses
	if m.Kind == ast.Initializer && m.IsStatic() {
		w.initializers(m.Class, true)
		return w.Uses
	}
	w.body(m)
	if m.IsConstructor() && m.HasBody() && !Delegates(m) {
		w.expression(p.Info.SuperCall(m))
		w.initializers(m.Class, false)
	}
	if m.Kind == ast.CompactConstructor {
		for _, param := range m.Params {
			w.Writes = append(w.Writes, Write{Location: Location{Field: m.Class.Field(param.Name, false)}})
		}
	}
	return w.Uses
}

// UsesOf is what checked expressions do.
func (p *Program) UsesOf(annotation bool, exprs ...*ast.Expr) *Uses {
	w := &walk{Program: p, Uses: &Uses{}, annotation: annotation}
	w.expression(exprs...)
	return w.Uses
}

// ContractUses is what a method's own and inherited contracts mention.
func (p *Program) ContractUses(m *types.Method) *Uses {
	if known := p.contractUses[m]; known != nil {
		return known
	}
	w := &walk{Program: p, Uses: &Uses{}, annotation: true}
	p.contractUses[m] = w.Uses
	for _, d := range m.Contracts() {
		p.Info.Contract(d)
		for _, c := range d.Cases {
			w.visitor().WalkClauses(c.Clauses)
		}
	}
	return w.Uses
}

// Delegates reports whether a constructor calls this(…).
func Delegates(constructor *types.Method) bool {
	body, _ := constructor.Body()
	return body != nil && slices.ContainsFunc(body.List, func(s *ast.Stmt) bool {
		return s.Kind == ast.Evaluate && s.X.Kind == ast.Call && s.X.Name == "this"
	})
}
