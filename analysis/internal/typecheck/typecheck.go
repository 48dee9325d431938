// Package typecheck finds what code and annotations mean: each name's symbol, each expression's type, constant and
// conversion, and each call's target. It records them once, and no later stage looks up a name or works out a type.
//
// A declaration is checked when it is first asked for. A fault costs the expressions that depend on it, and no more.
//
// Each expression is checked once, in two steps. The first does all that needs no target type, and gives an operand:
// names are found, overloads chosen, and an explicit lambda's body is checked but for its results. The second finishes
// the operand for its target. Overload resolution only reads operands, so nothing is ever checked on trial: an implicit
// lambda's body waits until the inference of the chosen method gives its parameters their types.
package typecheck

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// Info is what has been checked in one world. It is not safe for concurrent use.
type Info struct {
	World *types.World

	exprs      map[*ast.Expr]*Expr
	locals     map[*ast.Variable]*Local
	written    map[*ast.Type]*types.Type
	classes    map[*ast.Class]*types.Class
	supplied   map[*ast.Stmt]*Supplied
	superCalls map[*types.Method]*ast.Expr
	components map[*ast.Expr][]Component

	units    map[any]*unit             // by the method, declaration, field, clause or expression that they check
	causes   map[*types.Type]*Fault    // why each hidden type is
	closures map[*types.Class]*closure // of the classes in code
	sites    map[*types.Class]*checker // where each class in code is declared
	bodies   map[types.Scope]*checker  // directly inside each class
	loops    map[*ast.Stmt]*checker    // at the clauses of each loop
	regions  map[*ast.File][]region
}

// New has checked nothing yet.
func New(world *types.World) *Info {
	return &Info{
		World:      world,
		exprs:      map[*ast.Expr]*Expr{},
		locals:     map[*ast.Variable]*Local{},
		written:    map[*ast.Type]*types.Type{},
		classes:    map[*ast.Class]*types.Class{},
		supplied:   map[*ast.Stmt]*Supplied{},
		superCalls: map[*types.Method]*ast.Expr{},
		components: map[*ast.Expr][]Component{},
		units:      map[any]*unit{},
		causes:     map[*types.Type]*Fault{},
		closures:   map[*types.Class]*closure{},
		sites:      map[*types.Class]*checker{},
		bodies:     map[types.Scope]*checker{},
		loops:      map[*ast.Stmt]*checker{},
		regions:    map[*ast.File][]region{},
	}
}

// Expr is the meaning of an expression.
type Expr struct {
	// Type is never nil. It is Unknown where a fault hides it.
	// A poly expression has the type that its context gives it.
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

	// Call is that of a call, of this(…) and super(…), and of a creation. Without a fault, it is nil only for a
	// constructor of an Unknown class, or for one that a sketch leaves out.
	Call     *Call
	Function *Function // of a lambda or a method reference
	// Operation is set for one on mathematical values. A call that has it has no Call.
	Operation *Operation
	// Fault may stand beside a known Type: that of a comparison, say, or of a value that its context cannot take.
	Fault *Fault
	Guess *Guess // of a simple name or a call that has no meaning

	whenTrue, whenFalse []*Local // the variables that its patterns bind
}

// Guess is what a faulty name may have been meant as. It is for an editor to show, and no proof may rest on it.
type Guess struct {
	// What the name means unless a supertype that is not known has it too; both may be nil.
	Local *Local
	Field *types.Field

	Overloads []*types.Method // of which none could be chosen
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

	depth   int  // of the closure that declares it
	inState bool // code declares it, after the method's entry; not so a parameter or a bound variable
}

// Call is a resolved call.
type Call struct {
	// Method is the target, as javac has it; nil for an array's clone and an enum's values and valueOf. That of an
	// anonymous class's creation is a supplied constructor, whose body hands its parameters to super(…).
	Method *types.Method
	// Described is the method whose contract applies: Method, one that a .jml file adds for it (IsAdded), or another
	// that the receiver inherits with its signature (Restated).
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

// Of is the meaning of an expression in a checked declaration. It is nil only for any other, and for the label of \old.
func (i *Info) Of(e *ast.Expr) *Expr { return i.exprs[e] }

// Local is the variable of a checked declaration.
func (i *Info) Local(v *ast.Variable) *Local { return i.locals[v] }

// Type is the meaning of a type that is written in a checked declaration, or nil.
func (i *Info) Type(written *ast.Type) *types.Type { return i.written[written] }

// Class is the class of a declaration in checked code, or nil.
func (i *Info) Class(decl *ast.Class) *types.Class { return i.classes[decl] }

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
func (i *Info) Supplied(s *ast.Stmt) *Supplied { return i.supplied[s] }

// SuperCall is the super() that a checked constructor makes without saying so, or nil if it makes none.
func (i *Info) SuperCall(constructor *types.Method) *ast.Expr { return i.superCalls[constructor] }

// Component is a part of a record pattern: the accessor that is called, and the type of its result there.
type Component struct {
	Accessor *types.Method
	Type     *types.Type
}

// Components lists the parts of a checked record pattern.
func (i *Info) Components(pattern *ast.Expr) []Component { return i.components[pattern] }

// Visible is what can be named at a place.
type Visible struct {
	Scope  types.Scope
	Method *types.Method // or nil
	Static bool
	Locals []*Local // the outermost first, without those that are hidden
}
