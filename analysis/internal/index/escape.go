package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// Flow is where a reference may go from the expressions that yield it.
type Flow struct {
	Escapes bool   // it may be stored, returned or captured, or go to code that is not known
	Loans   []Call // the calls that get it, and keep it no longer than they run
}

// placement is where the expressions of the code that has been walked stand.
type placement struct {
	parents map[*ast.Expr]any   // an expression, a statement or a variable
	names   map[any][]*ast.Expr // of each field and local variable
}

func (c placement) adopt(parent any, children ...*ast.Expr) {
	for _, child := range children {
		if c.parents[child] == nil {
			c.parents[child] = parent
		}
	}
}

// tracer follows one reference.
type tracer struct {
	*Program
	Flow
	seen    map[any]bool
	view    bool      // it is a view of the object, which no caller would know to be one
	entries bool      // it is, or may hold, entries through which the object can be changed
	allowed *ast.Expr // a use that does not count
}

func (p *Program) tracer() *tracer { return &tracer{Program: p, seen: map[any]bool{}} }

// FlowOfField follows the values of a private field.
func (p *Program) FlowOfField(f *types.Field) Flow {
	t := p.tracer()
	t.Escapes = slices.ContainsFunc(p.Users(f), func(m *types.Method) bool { return p.Uses(m).Faulty })
	for _, e := range p.names[f] {
		t.follow(e)
	}
	return t.Flow
}

// GoesOnlyTo reports whether a variable's object escapes nowhere but at one of its uses.
func (p *Program) GoesOnlyTo(variable *typecheck.Local, use *ast.Expr) bool {
	t := p.tracer()
	if t.allowed = use; variable.Owner == nil {
		return false
	}
	t.variable(variable)
	return !t.Escapes
}

// MayEscape reports whether an expression's value may be kept by other code.
func (p *Program) MayEscape(e *ast.Expr) bool {
	t := p.tracer()
	t.follow(e)
	return t.Escapes
}

// LetsOutReceiver reports whether a call may leave its receiver where other code can find it.
func (p *Program) LetsOutReceiver(call Call) bool { return p.FlowOfReceiver(call).Escapes }

// FlowOfReceiver follows the receiver of a call.
func (p *Program) FlowOfReceiver(call Call) Flow {
	t := p.tracer()
	t.receiver(call)
	return t.Flow
}

func (t *tracer) isNew(key any) bool {
	isNew := !t.seen[key] && !t.Escapes
	t.seen[key] = true
	t.Escapes = t.Escapes || len(t.seen) > mostMethods
	return isNew
}

func (t *tracer) follow(e *ast.Expr) {
	if e == t.allowed || t.Escapes {
		return
	}
	switch parent := t.parents[e].(type) {
	case *ast.Variable:
		if local := t.Info.Local(parent); local != nil && !local.Assigned && !parent.Modifiers.Has("ghost") {
			t.variable(local)
		} else {
			t.Escapes = true
		}
	case *ast.Stmt:
		t.inStatement(e, parent)
	case *ast.Expr:
		t.inExpression(e, parent)
	}
}

func (t *tracer) inStatement(e *ast.Expr, s *ast.Stmt) {
	switch s.Kind {
	case ast.Loop:
		if t.entries && s.X == e && s.Form == rules.ForEach {
			entry := t.Info.Local(s.Vars[0])
			t.Escapes = entry.Assigned
			t.variable(entry)
		}
		if supplied := t.Info.Supplied(s); s.X == e && supplied != nil && supplied.Iterator != nil {
			call, isMade := t.CallOf(supplied.Iterator.Init)
			if t.Escapes = t.Escapes || !isMade; isMade {
				t.receiver(call)
				t.Loans = append(t.Loans, call)
			}
		}
	case ast.Evaluate:
		if resource := t.Info.Supplied(s); resource != nil {
			t.follow(resource.Close.X)
		}
	case ast.Synchronized, ast.If:
	default:
		t.Escapes = true
	}
}

func (t *tracer) inExpression(e, parent *ast.Expr) {
	if meaning := t.Info.Of(parent); meaning != nil && meaning.Operation != nil || parent.Name == `\seq_def` {
		t.Escapes = meaning == nil || !slices.Contains(meaning.Operation.Contents(), e)
		return
	}
	switch parent.Kind {
	case ast.Paren, ast.Cast, ast.Conditional, ast.Let:
		t.follow(parent)
	case ast.Field, ast.Index, ast.Slice, ast.AllFields, ast.Quantifier:
	case ast.Binary:
		t.inOperation(e, parent)
	case ast.Builtin:
		if t.Info.Of(parent).Type.IsReference() {
			t.follow(parent)
		}
	case ast.InstanceOf:
		t.Escapes = len(parent.Args) > 0
	case ast.Assignment:
		if t.Escapes = parent.Args[0] != e && parent.Name == "="; parent.Name == "=" {
			t.follow(parent)
		} else {
			t.inOperation(e, parent)
		}
	case ast.Call, ast.New:
		t.inCall(e, parent)
	default:
		t.Escapes = true
	}
}

// inOperation follows an operand of a concatenation into its toString.
func (t *tracer) inOperation(e, parent *ast.Expr) {
	if call, isMade := t.ToString(e); isMade && (parent.Name == "+" || parent.Name == "+=") {
		t.receiver(call)
		t.Loans = append(t.Loans, call)
	}
}

func (t *tracer) inCall(e, parent *ast.Expr) {
	meaning := t.Info.Of(parent)
	call, isMade := t.CallOf(parent)
	switch {
	case !isMade:
		t.Escapes = meaning.Call == nil
		return
	case parent.X == e && parent.Kind == ast.Call && !call.Method.IsConstructor():
		t.receiver(call)
	case parent.X == e || meaning.Call.Spread && slices.Index(parent.Args, e) >= len(call.Method.Params)-1:
		t.Escapes = !call.Method.Class.IsLibrary() || !t.borrows(call, len(call.Method.Params)-1)
	default:
		t.argument(call, slices.Index(parent.Args, e))
	}
	t.Loans, t.Escapes = append(t.Loans, call), t.Escapes || t.view && !call.Method.Class.IsLibrary()
	if !call.Method.Class.IsLibrary() {
		return
	}
	defer func(view, entries bool) { t.view, t.entries = view, entries }(t.view, t.entries)
	if t.entries && !isEntry(call.Method.Class.Raw()) { // it may hand them to a function, or store them
		t.Escapes = t.Escapes || call.Plain && len(parent.Args) > 0
	} else {
		t.entries = !returnsElement(call) && meaning.Type.Mentions(isEntry)
	}
	isView := isModelledType(meaning.Type) && !returnsElement(call) && !copiesInto(call)
	if isView || t.entries && meaning.Type.IsReference() && !IsValue(meaning.Type) {
		t.view = true
		t.follow(parent) // it may be the object itself, or a view of it
	}
}

func isEntry(of *types.Type) bool { return of.Is("java.util.Map.Entry") }

func isModelledType(of *types.Type) bool {
	return of.Upper().Class != nil && isModelled(of.Upper().Class)
}

func returnsElement(call Call) bool { return call.Method.ResultType().Kind == types.Variable }

// copiesInto reports whether a call creates a collection, or the like, whose contract says what it holds.
func copiesInto(call Call) bool { return call.Method.IsConstructor() && !call.Plain }

// borrows reports whether a library method keeps nothing of an argument.
func (t *tracer) borrows(call Call, i int) bool {
	m := call.Method
	if call.Plain {
		return t.ReachOf(call).Borrows
	}
	of := m.ParamTypes()[i]
	if m.IsVariadic() && i == len(m.Params)-1 && isModelledType(m.ResultType()) {
		return false // they are its elements
	}
	isRead := of.Kind == types.Array || of.Kind == types.Object && (IsValue(of) || isModelledType(of) ||
		!isObject(of.Class) && methodFacts(m).Has(library.Borrows))
	givesValue := IsValue(m.ResultType()) || m.ResultType().Is("java.lang.StringBuilder") // which cannot hold it
	return isRead || givesValue && (m.IsPure() || m.WritesNothing()) && !m.IsConstructor()
}

func (t *tracer) argument(call Call, i int) {
	for _, m := range t.Targets(call) {
		switch {
		case m.Class.IsLibrary():
			t.Escapes = t.Escapes || !t.borrows(call, i)
			given, result := t.Info.Of(call.Expr.Args[i]).Type, t.Info.Of(call.Expr).Type
			t.calledBack(call, given)
			if result.IsReference() && given.IsReference() && types.MayBeSame(given, result) &&
				!PromisesFresh(m) {
				t.follow(call.Expr) // it may hand the object back
			}
		case m.Has("model"):
		case m.HasBody() && !t.Uses(m).Faulty && m.Kind != ast.CompactConstructor && !m.Implicit &&
			!m.Class.IsFunction():
			t.variable(t.Info.Local(m.Params[i]))
		default:
			t.Escapes = t.Escapes || !m.IsAbstract() || t.MayLeave(call)
		}
	}
}

// calledBack follows an argument of the library into the methods that the library may call on it, or with it.
func (t *tracer) calledBack(call Call, of *types.Type) {
	callbacks, _ := t.Callbacks(call)
	for _, m := range callbacks {
		if !m.HasBody() || m.Class.IsLibrary() {
			continue
		}
		if types.MayBeSame(of, m.Class.Raw()) && t.isNew(m) {
			t.this(m)
		}
		for i, param := range m.Params {
			if t.Uses(m); m.ParamTypes()[i].IsReference() && types.MayBeSame(of, m.ParamTypes()[i]) {
				t.variable(t.Info.Local(param))
			}
		}
	}
}

func (t *tracer) variable(local *typecheck.Local) {
	if !t.isNew(local) {
		return
	}
	if local.Owner != nil {
		t.Escapes = t.Escapes || slices.ContainsFunc(t.Uses(local.Owner).Declares, func(class *types.Class) bool {
			return slices.Contains(t.Info.Captured(class), local)
		})
	}
	for _, e := range t.names[local] {
		t.follow(e)
	}
}

// receiver follows this through the methods that a call may run.
func (t *tracer) receiver(call Call) {
	for _, m := range t.Targets(call) {
		switch {
		case m.Class.IsLibrary():
			if t.Escapes = t.Escapes || call.Plain && t.mayKeepReceiver(call); call.Receiver != nil {
				t.calledBack(call, call.Receiver)
			}
		case !m.HasBody():
			t.Escapes = t.Escapes || !m.Has("model") && (!m.IsAbstract() || t.MayLeave(call))
		case t.isNew(m):
			t.this(m)
		}
	}
}

func (t *tracer) this(m *types.Method) {
	uses := t.Uses(m)
	t.Escapes = uses.Faulty || slices.ContainsFunc(uses.Declares, t.UsesThis)
	for _, e := range uses.This {
		t.follow(e)
	}
	for _, call := range uses.Calls {
		switch class := call.Method.Class; {
		case call.Annotation:
		case call.Expr.Kind == ast.New:
			t.Escapes = t.Escapes || call.Expr.X == nil && t.UsesThis(class)
		case call.Expr.Kind == ast.Call && call.Expr.X == nil && !call.Method.IsStatic():
			t.receiver(call)
		}
	}
}

// mayKeepReceiver reports whether the library may keep an object of the program's, or show any to unknown code.
func (t *tracer) mayKeepReceiver(call Call) bool {
	reach := t.ReachOf(call)
	isProgram := call.Expr.IsOwnCall() || call.Receiver.Upper().Class != nil && !call.Receiver.Upper().Class.IsLibrary()
	return reach.Anything || isProgram && !reach.Borrows && !call.Method.IsConstructor()
}

// PromisesFresh reports whether a method's contract says that its result is a new object.
func PromisesFresh(m *types.Method) bool {
	isFreshResult := func(e *ast.Expr) bool {
		return e.Name == `\fresh` && len(e.Args) == 1 && e.Args[0].Name == `\result`
	}
	promises := func(clause *ast.Clause) bool {
		return slices.ContainsFunc(ast.Conjuncts(clause.Exprs[0]), isFreshResult)
	}
	return m.EveryCase(func(c *ast.Case) bool {
		ensures := ast.ClausesOf(c.Clauses, "ensures")
		return c.Behavior == "exceptional_behavior" || slices.ContainsFunc(ensures, promises)
	})
}
