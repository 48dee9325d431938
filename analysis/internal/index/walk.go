package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// walk collects the Uses of some code.
type walk struct {
	*Program
	*Uses
	annotation bool
	isCode     bool      // it is a method's, whose expressions are placed
	assigned   *ast.Expr // the target of the plain assignment that is being walked
	caught     []*types.Type
	entered    []*types.Class // whose free invariants are being walked
}

func add[T comparable](list *[]T, element T) {
	if !slices.Contains(*list, element) {
		*list = append(*list, element)
	}
}

func (w *walk) visitor() ast.Visitor {
	return ast.Visitor{Stmt: w.visitStatement, Expr: w.visit, Variable: func(v *ast.Variable) { w.adopt(v, v.Init) }}
}

func (w *walk) place(e *ast.Expr, meaning *typecheck.Expr) {
	w.adopt(e, append([]*ast.Expr{e.X}, e.Args...)...)
	if e.Kind == ast.SwitchExpr {
		w.adopt(e, armValues(e.Body)...)
	}
	var symbol any
	switch {
	case !w.isCode:
		return
	case e.Kind == ast.This || e.Kind == ast.Super:
		w.This = append(w.This, e)
		return
	case meaning.Field != nil:
		symbol = meaning.Field
	case meaning.Local != nil:
		symbol = meaning.Local
	default:
		return
	}
	w.names[symbol] = append(w.names[symbol], e)
}

// armValues lists the expressions that stand after the arrows of a switch expression, and are its value.
func armValues(s *ast.Stmt) (values []*ast.Expr) {
	for _, arm := range s.Arms {
		if last := len(arm.Body) - 1; arm.Arrow && last >= 0 && arm.Body[last].Kind == ast.Evaluate {
			values = append(values, arm.Body[last].X)
		}
	}
	return values
}

func (w *walk) expression(exprs ...*ast.Expr) { w.visitor().WalkExpr(exprs...) }

func (w *walk) body(m *types.Method) {
	body, faults := m.Body()
	w.Faulty = w.Faulty || len(faults) > 0
	if body != nil {
		w.Info.Body(m)
		w.visitor().WalkStmt(body)
	}
}

func (w *walk) initializers(class *types.Class, static bool) {
	for _, f := range class.Fields() {
		if f.IsStatic() == static && f.Decl.Init != nil && !f.Modifiers.Has("model") {
			w.Info.Field(f)
			w.adopt(f.Decl, f.Decl.Init)
			w.within(f.IsSpecOnly(), func() { w.expression(f.Decl.Init) })
			w.Writes = append(w.Writes, Write{Location: Location{Field: f}, Value: f.Decl.Init})
		}
	}
	for _, block := range class.Methods("static") {
		if block.IsStatic() == static {
			w.body(block)
		}
	}
}

func (w *walk) within(annotation bool, body func()) {
	defer func(outer bool) { w.annotation = outer }(w.annotation)
	w.annotation = w.annotation || annotation
	body()
}

func (w *walk) visitStatement(s *ast.Stmt) bool {
	w.adopt(s, append([]*ast.Expr{s.X}, s.Update...)...)
	switch s.Kind {
	case ast.Specified:
		w.within(true, func() { w.visitor().WalkClauses(s.Clauses) })
		return false
	case ast.Block: // it has the clauses of its contract
		if len(s.Clauses) > 0 {
			w.visitor().WalkStmt(&ast.Stmt{List: s.List})
			w.within(true, func() { w.visitor().WalkClauses(s.Clauses) })
			return false
		}
	case ast.LocalClass:
		w.declare(w.Info.Class(s.Class))
		return false
	case ast.Loop:
		w.loop(s)
		return false
	case ast.Try:
		w.try(s)
		return false
	case ast.Throw:
		thrown := w.Info.Of(s.X).Type
		if !slices.ContainsFunc(w.caught, func(handler *types.Type) bool { return types.IsSubtype(thrown, handler) }) {
			w.Throws = append(w.Throws, thrown)
		}
		if !ast.AnyExpr(s.X, func(e *ast.Expr) bool { return e.Target() != nil }) {
			// Only a handler can see what is thrown, and that counts as making it.
			allocates, builds := w.Allocates, w.Builds
			w.expression(s.X)
			w.Allocates, w.Builds = allocates, builds
			return false
		}
	case ast.Assert:
		w.MayFail, w.Asserts = true, true
	case ast.Switch, ast.Synchronized:
		w.dereference(s.X)
	case ast.OtherStmt:
		w.Faulty = true
	}
	return true
}

func (w *walk) loop(s *ast.Stmt) {
	w.Loops = append(w.Loops, s)
	w.within(true, func() { w.visitor().WalkClauses(s.Clauses) })
	code := *s
	code.Kind, code.Clauses = ast.Block, nil
	w.visitor().WalkStmt(&code)
	if s.Form != rules.ForEach {
		return
	}
	w.dereference(s.X)
	isUnboxed := w.ElementType(w.Info.Of(s.X).Type).IsReference() && !w.Info.Local(s.Vars[0]).Type.IsReference()
	w.MayFail = w.MayFail || isUnboxed && !w.annotation
	switch over, supplied := w.Info.Of(s.X).Type.Upper(), w.Info.Supplied(s); {
	case over.Kind == types.Array:
		add(&w.Reads, ElementsOf(over.Elem))
		w.Allocates = w.Allocates || !over.Elem.IsReference() && w.Info.Local(s.Vars[0]).Type.IsReference()
	case supplied == nil:
		w.Faulty = true
	case w.IteratesModel(s):
		for _, name := range []string{"size", "elements", "version"} {
			add(&w.Reads, Location{Field: over.Class.Field(name, true)})
		}
		if supplied.Iterator != nil && len(w.declaredSubtypes(over.Class)) > 0 { // it may run the program's code
			w.expression(supplied.Iterator.Init)
		}
	case supplied.Iterator != nil:
		w.expression(supplied.Iterator.Init)
		for _, e := range []*ast.Expr{supplied.HasNext, supplied.Next} {
			call, isMade := w.IterationCall(e)
			if w.Faulty = w.Faulty || !isMade; isMade {
				w.Calls = append(w.Calls, call)
			}
		}
	}
	w.handle(w.Info.Local(s.Vars[0]).Type)
}

func (w *walk) try(s *ast.Stmt) {
	outer, v := w.caught, w.visitor()
	w.Allocates = w.Allocates || len(s.Arms) > 0 // what it catches, the JVM may have made
	w.Builds = w.Builds || len(s.Arms) > 0
	for _, arm := range s.Arms {
		for _, written := range arm.Types {
			w.caught = append(slices.Clip(w.caught), w.Info.Type(written))
		}
	}
	for _, resource := range s.List {
		v.WalkStmt(resource)
		if supplied := w.Info.Supplied(resource); supplied != nil {
			w.expression(supplied.Close)
		}
	}
	v.WalkStmt(s.Body)
	w.caught = outer
	v.WalkStmt(&ast.Stmt{Arms: s.Arms, Else: s.Else})
}

func (w *walk) declare(class *types.Class) {
	if class != nil {
		add(&w.Declares, class)
	}
}

func (w *walk) handle(of *types.Type) {
	for _, bound := range of.Bounds() {
		if bound.Kind == types.Object {
			add(&w.Types, bound.Class)
		}
	}
}

func (w *walk) dereference(e *ast.Expr) {
	if e = e.Unparenthesized(); e == nil || w.annotation || e.Kind == ast.This || e.Kind == ast.Super {
		return
	}
	switch meaning := w.Info.Of(e); {
	case meaning.Class != nil || !meaning.Type.IsReference():
	case w.IsPlainlyNonNull(e):
		w.Followed = append(w.Followed, e)
	default:
		w.MayFail = true
	}
}

func (w *walk) visit(e *ast.Expr) bool {
	meaning := w.Info.Of(e)
	if meaning == nil {
		return false
	}
	w.place(e, meaning)
	w.Faulty = w.Faulty || meaning.Fault != nil
	if e.Kind != ast.This && e.Kind != ast.Super && meaning.Class == nil {
		w.handle(meaning.Type)
	}
	if to := meaning.Converted; to != nil && to.IsReference() != meaning.Type.IsReference() {
		w.Allocates = w.Allocates || to.IsReference() && !w.annotation
		w.dereference(e)
	}
	if target := e.Target(); target != nil {
		w.write(e, target)
		w.Allocates = w.Allocates || e.Name != "=" && meaning.Type.IsReference() && !w.annotation
	}
	if local := meaning.Local; local != nil && local.Constant == nil && !w.annotation {
		add(&w.Locals, local)
	}
	w.Instance = w.Instance || meaning.Instance != nil && meaning.Constant == nil && !w.annotation
	w.noteUnchecked(e, meaning)
	if meaning.Operation != nil {
		w.operation(meaning.Operation)
		return true
	}
	switch e.Kind {
	case ast.Name, ast.Field, ast.Index, ast.Slice:
		if l, onHeap := w.LocationOf(e); onHeap && e != w.assigned {
			add(&w.Reads, l)
		}
		w.dereference(e.X)
		w.MayFail = w.MayFail || e.Kind == ast.Index && !w.annotation
	case ast.Call, ast.New:
		w.call(e, meaning)
		w.expression(e.X)
		w.expression(e.Args...)
		return false
	case ast.Lambda, ast.MethodRef:
		if w.Allocates, w.Builds = true, true; meaning.Function != nil {
			w.declare(meaning.Function.Method.Class)
			if meaning.Function.Receiver != nil {
				w.dereference(e.X)
				w.expression(e.X)
			}
		}
		return false
	case ast.NewArray, ast.ArrayInit:
		w.Allocates, w.MayFail = true, w.MayFail ||
			e.Kind == ast.NewArray && slices.ContainsFunc(e.Args, w.mayBeNegative)
	case ast.Cast:
		from := w.Info.Of(e.X).Type
		w.Allocates = w.Allocates || !from.IsReference() && meaning.Type.IsReference() && !w.annotation
		w.MayFail = w.MayFail || from.IsReference() && !types.IsSubtype(from, meaning.Type) && !w.annotation
	case ast.Binary, ast.Assignment:
		w.operator(e, meaning)
	case ast.RecordPattern:
		for _, component := range w.Info.Components(e) {
			w.Calls = append(w.Calls, Call{
				Method: component.Accessor, Receiver: meaning.Type, Expr: e, Exact: true, Annotation: w.annotation,
			})
		}
	case ast.Builtin:
		w.AnyObject = w.AnyObject || e.Name == `\invariant_for` && slices.ContainsFunc(e.Args, w.mayBeAnyObject)
		w.builtin(e, meaning)
	case ast.ClassLiteral:
		if class := w.Info.Type(e.Type).Class; class != nil && !w.annotation {
			add(&w.Mirrors, class)
		}
	case ast.Quantifier:
		w.Ranges = w.Ranges || slices.ContainsFunc(e.Vars, func(v *ast.Variable) bool {
			return w.Info.Local(v) != nil && w.Info.Local(v).Type.IsReference()
		})
	case ast.OtherExpr:
		w.Faulty = true
	}
	return true
}

// builtin notes what a word reads beyond its operands.
func (w *walk) builtin(e *ast.Expr, meaning *typecheck.Expr) {
	switch {
	case e.Name == `\nonnullelements`:
		for _, arg := range e.Args {
			for of := w.Info.Of(arg).Type; of.Kind == types.Array && of.Elem.IsReference(); of = of.Elem {
				add(&w.Reads, ElementsOf(of.Elem))
			}
		}
	case e.Name == `\invariant_free_for`:
		for _, arg := range e.Args {
			w.freeInvariants(w.Info.Of(arg).Type.Upper().Class)
		}
	case e.Name == `\invariant_for`:
		for _, arg := range e.Args {
			w.Invariants = append(w.Invariants, w.Info.Of(arg).Type)
		}
	case e.Name == `\static_invariant_for`:
		w.Invariants = append(w.Invariants, w.Info.Type(e.Type))
	case e.Name == `\inv` && meaning.Instance != nil:
		w.Invariants = append(w.Invariants, meaning.Instance.This())
	}
}

func (w *walk) freeInvariants(class *types.Class) {
	if class == nil || slices.Contains(w.entered, class) {
		return
	}
	inner := &walk{Program: w.Program, Uses: w.Uses, annotation: true, entered: append(slices.Clip(w.entered), class)}
	for _, c := range class.FreeInvariants() {
		w.Info.Clause(c)
		inner.expression(c.Exprs...)
	}
}

func (w *walk) operation(op *typecheck.Operation) {
	w.Ranges = w.Ranges || op.Name == "map.created"
	for _, operand := range op.Contents() {
		if array := w.Info.Of(operand).Type.Upper(); array.Kind == types.Array {
			add(&w.Reads, ElementsOf(array.Elem))
		}
	}
}

func (w *walk) mayBeAnyObject(e *ast.Expr) bool {
	class := w.Info.Of(e).Type.Upper().Class
	return class != nil && class.IsLibrary() && !class.IsFinal()
}

// LocationOf is the location that a checked expression names, if it is on the heap.
func (p *Program) LocationOf(e *ast.Expr) (l Location, onHeap bool) {
	if e.Kind == ast.Index || e.Kind == ast.Slice {
		if array := p.Info.Of(e.X).Type.Upper(); array.Kind == types.Array {
			return ElementsOf(array.Elem), true
		}
		return l, false
	}
	l.Field = p.Info.Of(e).Field
	return l, l.Field != nil
}

func (w *walk) write(e, target *ast.Expr) {
	if l, onHeap := w.LocationOf(target); onHeap {
		write := Write{Location: l, Target: target, Whole: e}
		if e.Name == "=" {
			write.Value, w.assigned = e.Args[1], target
		}
		w.Writes = append(w.Writes, write)
	}
}

func (w *walk) operator(e *ast.Expr, meaning *typecheck.Expr) {
	switch e.Name {
	case "/", "%", "/=", "%=":
		divisor := w.Info.Of(e.Args[1])
		w.MayFail = w.MayFail || meaning.Type.Unboxed().IsIntegral() && !w.annotation && !isNonZero(divisor.Constant)
	case "+", "+=":
		if meaning.Constant != nil || meaning.Type.Unboxed().IsNumeric() {
			return
		}
		w.Allocates = w.Allocates || !w.annotation
		for _, operand := range e.Args {
			w.SpellsArray = w.SpellsArray || w.Info.Of(operand).Type.Upper().Kind == types.Array
			if call, isMade := w.ToString(operand); isMade {
				call.Annotation = w.annotation
				w.Calls = append(w.Calls, call)
			}
		}
	}
}

// readConstants is what an enum's values and valueOf do, which starts its initialisation.
func (w *walk) readConstants(enum *types.Type) {
	if enum == nil || enum.Class == nil {
		return
	}
	for _, f := range enum.Class.Fields() {
		if f.Ordinal >= 0 {
			add(&w.Reads, Location{Field: f})
		}
	}
}

func (w *walk) call(e *ast.Expr, meaning *typecheck.Expr) {
	w.dereference(e.X)
	if e.Class != nil {
		w.declare(w.Info.Class(e.Class))
	}
	if meaning.Call == nil {
		w.Faulty = w.Faulty || !w.annotation
		return
	}
	call, isMade := w.CallOf(e)
	w.Allocates = w.Allocates || e.Kind == ast.New || meaning.Call.Spread || !isMade
	w.Builds = w.Builds || e.Kind == ast.New || !isMade
	for _, constant := range w.ConstantsReadBy(e) {
		add(&w.Reads, Location{Field: constant})
	}
	if call.Annotation = w.annotation; isMade {
		w.Calls = append(w.Calls, call)
	} else if e.Name == "valueOf" {
		w.Throws = append(w.Throws, w.Lang("IllegalArgumentException"))
		w.readConstants(meaning.Type)
	} else if e.Name == "values" {
		w.readConstants(meaning.Type.Elem)
	} else if e.X != nil && w.Info.Of(e.X).Type.Upper().Kind == types.Array {
		add(&w.Reads, ElementsOf(w.Info.Of(e.X).Type.Upper().Elem))
	}
}

// ConstantsReadBy lists an enum's constants, if a checked call is of its values or valueOf.
func (p *Program) ConstantsReadBy(e *ast.Expr) []*types.Field {
	meaning := p.Info.Of(e)
	if meaning.Call == nil || meaning.Call.Described != nil || e.Name != "values" && e.Name != "valueOf" {
		return nil
	}
	of := meaning.Type
	if of.Kind == types.Array {
		of = of.Elem
	}
	return slices.DeleteFunc(slices.Clone(of.Class.Fields()), func(f *types.Field) bool { return f.Ordinal < 0 })
}
