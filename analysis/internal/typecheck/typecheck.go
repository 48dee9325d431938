// Package typecheck finds what code and annotations mean: each name's symbol, each expression's type, constant and
// conversion, and each call's target. It records them once, and no later stage looks up a name or works out a type.
//
// A declaration is checked when it is first asked for. A fault costs the expressions that depend on it, and no more.
package typecheck

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// Info is what has been checked in one world. It is not safe for concurrent use.
type Info struct {
	World *types.World
}

// New has checked nothing yet.
func New(world *types.World) *Info { return &Info{World: world} }

// Expr is the meaning of an expression.
type Expr struct {
	// Type is never nil. It is Unknown where a fault hides it. A poly expression has the type that its context gives it.
	Type *types.Type
	// Converted is the type to which the context converts the value: by assignment, return, argument passing, numeric
	// promotion, or as a condition, an index, a selector, or an arm of a conditional or a switch. That may box, unbox,
	// widen, or narrow a constant. It is nil where the value is used as it is: a receiver, the operand of a cast, of
	// instanceof or of parentheses, of a concatenation or of a comparison of references. The target of a compound
	// assignment, an increment or a decrement has the type in which the operation is done.
	Converted *types.Type
	// Constant is the value of a constant expression (JLS 15.29), of Type. Where an annotation's arithmetic is
	// unbounded, an operation that would wrap round in Java has none.
	Constant Constant

	// A name or a field access has one of these, or is an array's length, or a package.
	Local *Local
	Field *types.Field
	Class *types.Class // the expression is the name of a class, and no value

	// Instance is the class around the code whose this is meant: by this or super, by an instance member without a
	// qualifier, or as the enclosing instance of a new inner object or of super(…). It is never a function's class.
	Instance *types.Class

	Call     *Call     // of a call, of this(…) and super(…), and of a creation; nil if the class is Unknown
	Function *Function // of a lambda or a method reference
	Fault    *Fault
}

// Constant is nil, a bool, a *big.Int, a float64, or the UTF-16 units of a string as a []uint16.
type Constant any

// Local is a parameter, a local variable, or a variable that a pattern or an annotation binds.
type Local struct {
	Decl     *ast.Variable
	Type     *types.Type
	Constant Constant      // of a constant variable (JLS 4.12.4)
	Owner    *types.Method // in whose code or contract it is declared; nil in a field's initialiser or a class's clause
	Assigned bool          // somewhere after its declaration; settled once the code around it is checked
}

// Call is a resolved call.
type Call struct {
	// Method is the target, as javac has it; nil for an array's clone and an enum's values and valueOf. That of an
	// anonymous class's creation is a supplied constructor, whose body hands its parameters to super(…).
	Method *types.Method
	// Described is the method whose contract applies: Method, or one that a .jml file adds for it (IsAdded).
	Described *types.Method
	Params    []*types.Type // of Described, with the type arguments of this call
	Spread    bool          // the trailing arguments make an array
	Unchecked bool          // an argument needs an unchecked conversion
}

// Function is a lambda or a method reference, as the only method of a class that implements the target type.
// That of a method reference has supplied parameters and a supplied body, which are checked like any others.
type Function struct {
	Method *types.Method
	// Receiver holds the value of the x of x::m, which is evaluated where the reference stands; otherwise it is nil.
	Receiver *Local
}

// FaultKind tells whose fault it is that an expression has no meaning.
type FaultKind uint8

// The kinds of fault.
const (
	Wrong      FaultKind = iota // the author's: an annotation error, or Java that does not compile
	Missing                     // a declaration is not found; the message is a noun phrase
	Unmodelled                  // ours: the checker lacks the construct; the message is a noun phrase
)

// Fault is why an expression has no meaning. The expressions around it that lose theirs share it.
type Fault struct {
	ast.Error
	Kind         FaultKind
	InAnnotation bool
}

// Body checks a method's parameters and code, with the annotations, functions and classes in it, and lists the faults.
// For a method that is itself declared in code it checks nothing more, and lists those inside it.
func (i *Info) Body(m *types.Method) []*Fault { panic("to do") }

// Contract checks the specification cases of one declaration of a method.
func (i *Info) Contract(d types.Declaration) []*Fault { panic("to do") }

// Field checks a field's initialiser, and its in and maps clauses.
func (i *Info) Field(f *types.Field) []*Fault { panic("to do") }

// Clause checks a clause of a class.
func (i *Info) Clause(c types.ClassClause) []*Fault { panic("to do") }

// LoopClauses checks further clauses, whose spans are in another text, as if they stood at a loop that is checked.
func (i *Info) LoopClauses(loop *ast.Stmt, clauses []*ast.Clause, text string) []*Fault {
	panic("to do")
}

// Around checks the declarations of a file that touch a span, their contracts too.
func (i *Info) Around(file *ast.File, span ast.Span) []*Fault { panic("to do") }

// Of is the meaning of an expression in a checked declaration. It is nil only for any other, and for the label of \old.
func (i *Info) Of(e *ast.Expr) *Expr { panic("to do") }

// Local is the variable of a checked declaration.
func (i *Info) Local(v *ast.Variable) *Local { panic("to do") }

// Type is the meaning of a type that is written in a checked declaration, or nil.
func (i *Info) Type(written *ast.Type) *types.Type { panic("to do") }

// Class is the class of a declaration in checked code, or nil.
func (i *Info) Class(decl *ast.Class) *types.Class { panic("to do") }

// Captured lists the variables of the code around a local class, an anonymous one or a function that it needs:
// those that it mentions, and those that the local classes which it creates or extends need.
func (i *Info) Captured(c *types.Class) []*Local { panic("to do") }

// FieldConstant is the value of a constant variable, or nil.
func (i *Info) FieldConstant(f *types.Field) Constant { panic("to do") }

// Supplied is the code that the language adds to a checked statement, as checked expressions over supplied variables.
type Supplied struct {
	// Of an enhanced for.
	Element  *types.Type   // what the array or the iterator gives, before it is converted to the variable's type
	Iterator *ast.Variable // over an Iterable: its Init is iterator(), called on Source
	HasNext  *ast.Expr
	Next     *ast.Expr
	Source   *ast.Variable // holds the value that the loop runs over, or that of a resource that is no declaration

	// Of a resource of a try: close(), called on its variable or on Source.
	Close *ast.Expr
}

// Supplied is what the language adds to an enhanced for, or to a resource in a try's List.
func (i *Info) Supplied(s *ast.Stmt) *Supplied { panic("to do") }

// SuperCall is the super() that a checked constructor makes without saying so, or nil if it makes none.
func (i *Info) SuperCall(constructor *types.Method) *ast.Expr { panic("to do") }

// Component is a part of a record pattern: the accessor that is called, and the type of its result there.
type Component struct {
	Accessor *types.Method
	Type     *types.Type
}

// Components lists the parts of a checked record pattern.
func (i *Info) Components(pattern *ast.Expr) []Component { panic("to do") }

// Visible is what can be named at a place.
type Visible struct {
	Scope  types.Scope
	Method *types.Method // or nil
	Static bool
	Locals []*Local // the outermost first, without those that are hidden
}

// VisibleAt is what can be named at an offset of a file, in code or in an annotation, even if that does not parse.
func (i *Info) VisibleAt(file *ast.File, offset int) Visible { panic("to do") }

// VisibleIn is what can be named in the clauses of a checked loop.
func (i *Info) VisibleIn(loop *ast.Stmt) Visible { panic("to do") }

// Detached checks an annotation's expression, whose spans are in another text, as if it stood at an offset of a file.
func (i *Info) Detached(file *ast.File, offset int, e *ast.Expr, text string) *Expr { panic("to do") }
