package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A function, and an instance of a class that is declared in code, is an object with a final copy of each variable
// that it captures. Its methods are verified on their own, knowing what the code around them has established.

// functionValue creates the object of a lambda or a method reference. Its body runs when it is called.
func (t *translator) functionValue(e *ast.Expr, f *typecheck.Function) value {
	if t.spec != nil {
		t.unsupported(e.Span, "a lambda or a method reference in an annotation")
	}
	var receiver value
	if f.Receiver != nil {
		receiver = t.pinned(t.expression(e.X))
		t.dereference(receiver, e.X)
	}
	class := f.Method.Class
	object := t.allocate(class.Raw())
	if f.Receiver != nil {
		t.initialize(t.Captured(f.Receiver.Decl, f.Receiver.Type), object.Term, receiver.Term)
	}
	t.capture(class, object, e.Span)
	t.ledger.Made(t.object(object, "the function")) // no constructor gives it the invariants of its interface
	if t.Concrete || f.Receiver != nil || t.holdsValues(f.Method) {
		return object
	}
	shared := t.arbitrary("function", object.Type) // the JVM may give the same object each time
	t.keepStaticType(shared)
	t.fact(term.And(notNull(shared.Term), t.exists(shared.Term)))
	return shared
}

// holdsValues reports whether a function's object must hold something at run time, and so is new each time.
// Constants don't count, nor does what only its annotations mention.
func (t *translator) holdsValues(function *types.Method) bool {
	isCaptured := func(l *typecheck.Local) bool { return slices.Contains(t.info.Captured(function.Class), l) }
	needsCaptured := func(m *types.Method) bool { return slices.ContainsFunc(t.program.Uses(m).Locals, isCaptured) }
	uses := t.program.Uses(function)
	classes := slices.Clone(uses.Declares)
	for _, call := range uses.Calls {
		if call.Expr.Kind == ast.New && call.Method.Class.Site != nil && !call.Annotation {
			classes = append(classes, call.Method.Class)
		}
	}
	return uses.Instance || needsCaptured(function) || slices.ContainsFunc(classes, func(c *types.Class) bool {
		return slices.ContainsFunc(c.AllMethods(), needsCaptured)
	})
}

// capture gives a new object what its class, and each superclass, takes from the code around its declaration.
func (t *translator) capture(class *types.Class, object value, span ast.Span) {
	if class.IsAnonymous() {
		t.arrive(class)
	}
	for ; class != nil; class = class.Superclass() {
		if class.Site == nil {
			continue
		}
		for _, symbol := range t.info.Captured(class) {
			if !isReceiverOf(class, symbol) {
				v := t.loadLocal(t.local(symbol, span))
				t.initialize(t.Captured(symbol.Decl, symbol.Type), object.Term, v.Term)
			}
		}
		if class.IsInner() && t.this.Term != nil {
			if t.program.UsesThis(class) {
				t.letOut(t.this)
			}
			t.initialize(t.Outer(class), object.Term, t.instance(class.Outer, span).Term)
		}
	}
}

// isReceiverOf reports whether a variable holds the x of the class's own x::m, and so is declared inside it.
func isReceiverOf(class *types.Class, symbol *typecheck.Local) bool {
	return class.IsFunction() && ast.Within(symbol.Decl.Span, class.Decl.Span)
}

// captured reads a variable of the code around the current class.
func (t *translator) captured(symbol *typecheck.Local, span ast.Span) value {
	holder := t.enclosing(func(class *types.Class) bool {
		return class.Site != nil && (isReceiverOf(class, symbol) || slices.Contains(t.info.Captured(class), symbol))
	}, span)
	t.names[symbol.Decl.Name] = true
	v := value{term.Select(t.Captured(symbol.Decl, symbol.Type), holder.Term), symbol.Type}
	if isReceiverOf(holder.Type.Upper().Class, symbol) {
		t.fact(notNull(v.Term))
	}
	return t.readFrom(holder.Term, v, false)
}

// surroundings is the way from the entry of a method to the declaration of a class in its code.
type surroundings struct {
	class     *types.Class
	arrived   bool
	this      value
	variables *locals
}

// declaredInCode is the class around a method, or the method's own, that is declared in code; or nil.
func declaredInCode(m *types.Method) *types.Class {
	class := m.Class
	for class != nil && class.Site == nil {
		class = class.Outer
	}
	return class
}

// isVerified reports whether the obligations of a method around the root have a verdict of their own.
func (t *translator) isVerified(m *types.Method) bool {
	return m != nil && m.Kind != ast.Initializer && !m.Has("skipesc", "skip_esc") &&
		(m.Annotated || m.IsPlain() && !m.Class.IsFunction())
}

// surround runs the code around a method up to its class's declaration, and then lets any time pass.
// It is nil if nothing may be taken from that code.
func (t *translator) surround(m *types.Method) *surroundings {
	class := declaredInCode(m)
	if t.Concrete && !t.Sampling && class != nil && !t.isCalledFreely(m) {
		t.noRealRun()
	}
	if class == nil || class != m.Class || m.IsStatic() || t.alone || t.Only != nil ||
		!t.isVerified(class.Site.Method) {
		return nil
	}
	if t.Concrete && len(t.info.Captured(class)) == 0 && !t.program.UsesThis(class) {
		return nil
	}
	root, context, way := t.root, t.context, &surroundings{class: class}
	defer t.within(t.env)()
	t.root = class.Site.Method
	steps := t.collect(func() {
		t.begin(&rules.Method{})
		t.context = way
		t.emit(t.body(t.root))
	})
	t.root, t.context = root, context
	t.emit(&rules.Context{Body: rules.Sequence(steps...)})
	t.lost = t.lost || !way.arrived || t.result.IsRefused()
	if !t.Concrete {
		t.havocEverything(m.NameSpan)
		t.finishConstruction(class.Site.Method, way, m.NameSpan)
	}
	return way
}

// finishConstruction forgets the final fields that a constructor around the root may set after the declaration.
func (t *translator) finishConstruction(around *types.Method, way *surroundings, span ast.Span) {
	if !around.IsConstructor() || !way.arrived {
		return
	}
	var frame rules.Frame
	for _, f := range around.Class.Fields() {
		if f.Modifiers.Has("final") && !f.IsStatic() && f.Decl.Init == nil && t.isAssignedAfter(f, around, way.class) {
			frame.Locations = append(frame.Locations, rules.Location{Heap: t.Field(f), Object: way.this.Term})
		}
	}
	t.emit(&rules.Havoc{Frame: frame, Site: t.writeSite(span)})
}

// isAssignedAfter reports whether a constructor may set a final field after it has declared a class.
func (t *translator) isAssignedAfter(f *types.Field, constructor *types.Method, class *types.Class) (later bool) {
	body, _ := constructor.Body()
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if e.Kind == ast.Assignment && e.Span.End >= class.Decl.Span.End {
			target := t.info.Of(e.Target())
			later = later || target == nil || target.Field == f
		}
		return !later
	}}.WalkStmt(body)
	return later
}

// isCalledFreely reports whether a method of a class in code can be called, at once, with any arguments.
// One that is handed to other code gets only what that code gives it, and one with fields may have a history.
func (t *translator) isCalledFreely(m *types.Method) bool {
	around, hasState := m.Class.Site, len(m.Class.Fields()) > 0 || !m.Class.Supers()[0].Is("java.lang.Object")
	if around == nil || hasState || m.IsConstructor() {
		return false
	}
	if around.Method == nil {
		return len(m.Params) == 0
	}
	isHanded := slices.ContainsFunc(t.program.Uses(around.Method).Calls, func(call index.Call) bool {
		return slices.ContainsFunc(call.Expr.Args, func(arg *ast.Expr) bool { return ast.Within(m.Span, arg.Span) })
	})
	isClosed := len(t.info.Captured(m.Class)) == 0 && !t.program.UsesThis(m.Class)
	if isHanded || m.Class.IsFunction() && !isReturned(m, around.Method) {
		return false
	}
	return isClosed || !t.alone && t.isVerified(around.Method)
}

// isReturned reports whether a function stands in a return statement. Any other is called only as its method sees fit.
func isReturned(function, around *types.Method) (returned bool) {
	body, _ := around.Body()
	ast.Visitor{Stmt: func(s *ast.Stmt) bool {
		returned = returned || s.Kind == ast.Return && s.X != nil && ast.Within(function.Span, s.X.Span)
		return !returned
	}}.WalkStmt(body)
	return returned
}

// arrive ends the way to the root's class, if this is its declaration. A later iteration may come here too.
func (t *translator) arrive(class *types.Class) {
	way := t.context
	if way == nil || way.class != class || t.depth > 0 {
		return
	}
	way.arrived, way.this, way.variables = true, t.this, t.variables
	now := term.True
	if !t.Concrete {
		now = t.arbitrary("declared", booleanType).Term
	}
	t.branch(now, func() { t.emit(&rules.Jump{Kind: rules.Arrive}) }, nil)
}

// inherit makes the variables and the receiver of the code around known to the root, whose receiver is set.
func (t *translator) inherit(way *surroundings) {
	if way == nil || !way.arrived {
		return
	}
	for _, symbol := range t.info.Captured(way.class) {
		if outer := way.variables.find(symbol); outer != nil {
			t.variables.declared[symbol] = outer
			t.initialize(t.Captured(symbol.Decl, symbol.Type), t.this.Term, outer.Term)
		}
	}
	if way.class.IsInner() && way.this.Term != nil {
		t.initialize(t.Outer(way.class), t.this.Term, way.this.Term)
	}
}
