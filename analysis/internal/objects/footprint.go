package objects

import (
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// Footprint is all that a subject's invariants read, in the methods that they call too.
type Footprint struct {
	Own     []*types.Field // of the object itself
	Statics []*types.Field
	Through []Path
	Methods []*types.Method // that they call, at any depth
	Classes []*types.Class  // of the objects that they mention
	Ranges  bool            // they quantify over objects, so a creation may change their value
	Unseen  []*types.Type   // of the library's objects whose state they read, and no contract models
	// Identifies says that they use the object itself as a value, so that they may not hold of a copy.
	Identifies bool
	Unknown    bool // a method that they call has something whose meaning is not known
	Unread     bool // one of them does not type-check, and so may read anything; nothing is assumed of it
}

// Path is a location that can change, in another object.
type Path struct {
	index.Location
	Holder *types.Type  // of that object
	Root   *types.Field // the subject's field that leads to it; nil if none does
	Direct bool         // the root holds that very object
}

// Reaches reports whether a write to a location may change what the invariants read in another object.
func (f *Footprint) Reaches(l index.Location) bool {
	return f.Unknown || f.Unread || slices.ContainsFunc(f.Through, func(p Path) bool { return p.Location == l })
}

// Reads reports whether the invariants read a location, in any object.
func (f *Footprint) Reads(l index.Location) bool {
	return f.Reaches(l) || slices.Contains(f.Own, l.Field) || slices.Contains(f.Statics, l.Field)
}

// readsOwn reports whether the invariants of a subject read a field of the object itself.
func (f *Footprint) readsOwn(s Subject, field *types.Field) bool {
	return slices.Contains(f.Own, field) || f.Unread && s.Class.Inherits(field.Class)
}

// readsStatic reports whether the invariants of a subject read a static field.
func (f *Footprint) readsStatic(s Subject, field *types.Field) bool {
	return slices.Contains(f.Statics, field) || f.Unread && s.Class.Inherits(field.Class)
}

// origin says how a value is reached from the subject: it is the object itself at depth 0.
type origin struct {
	root  *types.Field
	depth int // 2 stands for any greater one too
}

var elsewhere = origin{depth: 2}

func (o origin) further() origin { return origin{o.root, 2} }

// reading is one evaluation of a clause, or of a method that it calls.
type reading struct {
	*Theory
	*Footprint
	class  *types.Class // that this means
	this   origin
	locals map[*typecheck.Local]origin
	seen   map[string]bool
}

// Footprint is what a subject's invariants read.
func (t *Theory) Footprint(s Subject) *Footprint {
	if known := t.footprints[s]; known != nil {
		return known
	}
	r := reading{t, &Footprint{}, s.Class, origin{}, map[*typecheck.Local]origin{}, map[string]bool{}}
	t.footprints[s] = r.Footprint
	for _, c := range s.Clauses() {
		isFaulty, wasUnknown := len(t.Info.Clause(c)) > 0, r.Unknown
		if r.value(c.Exprs[0]); isFaulty {
			r.Unread, r.Unknown = true, wasUnknown
		}
	}
	return r.Footprint
}

func (r reading) visitor() ast.Visitor {
	return ast.Visitor{
		Stmt: func(s *ast.Stmt) bool {
			if s.Kind == ast.Loop && s.Form == rules.ForEach {
				r.contents(r.value(s.X), r.Info.Of(s.X).Type)
			}
			return true
		},
		Variable: r.declare,
		Expr: func(e *ast.Expr) bool {
			r.operand(e)
			return false
		},
	}
}

func (r reading) declare(v *ast.Variable) {
	if local := r.Info.Local(v); local != nil && v.Init != nil && !local.Assigned {
		r.locals[local] = r.value(v.Init)
	}
}

func (r reading) operand(e *ast.Expr) origin {
	from := r.value(e)
	r.Identifies = r.Identifies || from.depth == 0
	return from
}

// value notes what an expression reads, and says where its value comes from.
func (r reading) value(e *ast.Expr) origin {
	meaning := r.Info.Of(e)
	if meaning == nil {
		return elsewhere
	}
	r.Unknown = r.Unknown || meaning.Fault != nil
	if class := meaning.Type.Upper().Class; class != nil && meaning.Class == nil && !class.IsLibrary() {
		add(&r.Classes, class)
	}
	switch {
	case meaning.Local != nil:
		if from, known := r.locals[meaning.Local]; known {
			return from
		}
		return elsewhere
	case meaning.Field != nil:
		return r.field(meaning.Field, e)
	case meaning.Operation != nil:
		for _, operand := range meaning.Operation.Operands {
			if from := r.operand(operand); slices.Contains(meaning.Operation.Contents(), operand) {
				r.contents(from, r.Info.Of(operand).Type)
			}
		}
		return elsewhere
	}
	switch e.Kind {
	case ast.This, ast.Super:
		return r.receiver(&ast.Expr{}, meaning)
	case ast.Paren, ast.Cast:
		return r.value(e.X)
	case ast.Index, ast.Slice:
		from := r.value(e.X)
		r.visitor().WalkExpr(e.Args...)
		if l, onHeap := r.LocationOf(e); onHeap {
			r.read(from, r.Info.Of(e.X).Type, l)
		}
		return from.further()
	case ast.Call, ast.New:
		return r.call(e, meaning)
	}
	if (e.Name == `\reach` || e.Name == `\reachLocs`) && len(e.Args) > 1 {
		if link := r.Info.Of(e.Args[0]); link != nil && link.Field != nil {
			start := r.value(e.Args[1])
			r.read(start, link.Field.Class.Raw(), index.Location{Field: link.Field})
			r.read(start.further(), link.Field.Class.Raw(), index.Location{Field: link.Field})
		}
	}
	if e.Name == `\nonnullelements` {
		for _, arg := range e.Args {
			from := r.value(arg)
			for of := r.Info.Of(arg).Type.Upper(); of.Kind == types.Array &&
				of.Elem.IsReference(); of = of.Elem.Upper() {
				r.contents(from, of)
				from = from.further()
			}
		}
		return elsewhere
	}
	for _, v := range e.Vars {
		r.declare(v)
		r.Ranges = r.Ranges || e.Kind == ast.Quantifier && r.Info.Local(v).Type.IsReference()
	}
	r.visitor().WalkExpr(append([]*ast.Expr{e.X}, e.Args...)...)
	r.visitor().WalkStmt(e.Body)
	return elsewhere
}

func (r reading) receiver(e *ast.Expr, meaning *typecheck.Expr) origin {
	switch {
	case e.X != nil:
		return r.value(e.X)
	case meaning.Instance == r.class:
		return r.this
	}
	return elsewhere
}

func (r reading) field(f *types.Field, e *ast.Expr) origin {
	from := r.receiver(e, r.Info.Of(e))
	if f.Modifiers.Has("model") {
		r.represented(f, from)
		return from.further()
	}
	if f.IsForeign() {
		r.Unseen = append(r.Unseen, f.Class.Raw())
	}
	if f.IsStatic() {
		add(&r.Statics, f)
		return origin{f, 1}
	}
	holder := f.Class.Raw()
	if e.X != nil {
		holder = r.Info.Of(e.X).Type
	}
	if r.read(from, holder, index.Location{Field: f}); from.depth == 0 {
		return origin{f, 1}
	}
	return from.further()
}

func (r reading) read(from origin, holder *types.Type, l index.Location) {
	switch {
	case from.depth == 0:
		add(&r.Own, l.Field)
	case l.Field == nil || !l.Field.Modifiers.Has("final") || r.isSetInPublic(l.Field):
		path := Path{l, holder, from.root, from.depth == 1}
		if !slices.ContainsFunc(r.Through,
			func(p Path) bool { return p.Location == l && p.Root == path.Root && p.Direct == path.Direct }) {
			r.Through = append(r.Through, path)
		}
	}
}

// contents reads all that an array or one of the library's objects holds.
func (r reading) contents(from origin, of *types.Type) {
	if of = of.Upper(); of.Kind == types.Array {
		r.read(from, of, index.ElementsOf(of.Elem))
	}
	for _, f := range index.StateOf(of.Class) {
		r.read(from, of, index.Location{Field: f})
	}
}

// enter starts the reading of a declaration, unless that was done for values from the same places.
func (r reading) enter(key any, class *types.Class, this origin, args []origin) (inner reading, isNew bool) {
	id := fmt.Sprintf("%p %v %v", key, this, args)
	isNew, r.seen[id] = !r.seen[id], true
	r.class, r.this, r.locals = class, this, map[*typecheck.Local]origin{}
	return r, isNew
}

func (r reading) represented(f *types.Field, from origin) {
	for _, class := range append([]*types.Class{f.Class}, r.Subclasses(f.Class)...) {
		for _, c := range r.Representation(class, f) {
			if inner, isNew := r.enter(c.Clause, c.Scope.Class, from, nil); isNew {
				inner.visitor().WalkExpr(c.Exprs[1:]...)
			}
		}
	}
}

func (r reading) call(e *ast.Expr, meaning *typecheck.Expr) origin {
	receiver, result := elsewhere, elsewhere
	if e.Kind == ast.Call {
		receiver = r.receiver(e, meaning)
		result = receiver.further()
	}
	var args []origin
	for _, arg := range e.Args {
		args = append(args, r.operand(arg))
	}
	call, isMade := r.CallOf(e)
	if e.X != nil && (!isMade || call.Method.Class.IsLibrary()) {
		r.contents(receiver, r.Info.Of(e.X).Type)
	}
	if !isMade {
		return result
	}
	if call.Method.Class.IsLibrary() {
		r.Identifies = r.Identifies || receiver.depth == 0 && call.Method.Class.Name == "java.lang.Object"
		if e.X == nil && call.Receiver != nil {
			r.contents(receiver, call.Receiver)
		}
		for i, arg := range e.Args {
			r.contents(args[i], r.Info.Of(arg).Type)
		}
		callbacks, anything := r.Callbacks(call)
		for _, m := range callbacks {
			r.method(m, elsewhere, nil)
		}
		r.Unknown, r.Unseen = r.Unknown || anything, append(r.Unseen, r.UnseenOperands(call)...)
	}
	for _, m := range r.Targets(call) {
		if !m.Class.IsLibrary() {
			r.method(m, receiver, args)
		}
	}
	return result
}

func (r reading) method(m *types.Method, receiver origin, args []origin) {
	add(&r.Methods, m)
	inner, isNew := r.enter(m, m.Class, receiver, args)
	if !isNew {
		return
	}
	r.Unknown = r.Unknown || r.Uses(m).Faulty
	for _, d := range m.Contracts() {
		r.Info.Contract(d)
		for i, param := range d.Params[:min(len(d.Params), len(args))] {
			if local := r.Info.Local(param); local != nil && !local.Assigned && !param.Variadic {
				inner.locals[local] = args[i]
			}
		}
		inner.class = d.Owner.Class
		for _, c := range d.Cases {
			inner.visitor().WalkClauses(c.Clauses)
		}
	}
	inner.class = m.Class
	body, _ := m.Body()
	inner.visitor().WalkStmt(body)
}
