package ast

import "loopscope/rules"

// ExprKind is the form of an expression.
type ExprKind uint8

// The expressions, with the fields that each uses.
const (
	Literal       ExprKind = iota // Name is its text
	Name                          // Name
	This                          // Type, if qualified
	Super                         // Type, if qualified
	Field                         // X.Name
	Index                         // X[Args[0]]
	Call                          // X.Name(Args); X may be nil; Name may be this or super, whose X is the outer object
	New                           // X.new Type(Args) Class
	NewArray                      // new Type[Args...] or new Type X
	ArrayInit                     // {Args}
	Unary                         // Name X
	Postfix                       // X Name
	Binary                        // Args[0] Name Args[1]
	Assignment                    // Args[0] Name Args[1]
	Conditional                   // X ? Args[0] : Args[1]
	Cast                          // (Type) X; Name may be non_null
	InstanceOf                    // X instanceof Type; if it has a pattern, that is Args[0]
	Paren                         // (X)
	SwitchExpr                    // Body
	Lambda                        // Vars -> Body, or Vars -> X
	MethodRef                     // X::Name, or Type::Name if the qualifier cannot be an expression; Name may be new
	ClassLiteral                  // Type.class
	TypePattern                   // Vars[0]; its Type is var if it is inferred, and its Name may be _
	RecordPattern                 // Type(Args)
	Builtin                       // \Name(Args), or \type(Type)
	Quantifier                    // \Name Vars; X; Args[0]; X may be nil
	Let                           // \let Vars; X
	Slice                         // X[Args[0] .. Args[1]]; either may be nil
	AllFields                     // X.*
	OtherExpr                     // Name says what it is
)

// Expr is a Java or JML expression.
type Expr struct {
	Kind           ExprKind
	Span, NameSpan Span
	Name           string
	X              *Expr
	Args           []*Expr
	Type           *Type
	Vars           []*Variable
	Body           *Stmt
	Class          *Class
	TypeArgs       []*Type // of a call, a creation or a method reference
}

// Unparenthesized strips parentheses.
func (e *Expr) Unparenthesized() *Expr {
	for e != nil && e.Kind == Paren {
		e = e.X
	}
	return e
}

// PatternType is the type that a pattern tests for.
func (e *Expr) PatternType() *Type {
	if e.Kind == TypePattern {
		return e.Vars[0].Type
	}
	return e.Type
}

// AsType reads a simple or qualified name as a type. It is nil for any other expression.
func (e *Expr) AsType() *Type {
	switch e.Kind {
	case Name:
		return &Type{Name: e.Name, Span: e.Span}
	case Field:
		if owner := e.X.AsType(); owner != nil {
			return &Type{Name: owner.Name + "." + e.Name, Span: e.Span}
		}
	}
	return nil
}

// IsOwnCall reports whether an expression is a call without a receiver, or on this or super.
func (e *Expr) IsOwnCall() bool {
	return e.Kind == Call && (e.X == nil || e.X.Kind == This || e.X.Kind == Super)
}

// StmtKind is the form of a statement.
type StmtKind uint8

// The statements, with the fields that each uses.
const (
	Block        StmtKind = iota // List; Bare if it has no braces
	Local                        // Vars
	Evaluate                     // X
	If                           // X, Body, Else
	Loop                         // Form, Labels, List (initialiser), Vars (element), X, Update, Body, Clauses
	Labeled                      // Labels, Body
	Break                        // Name
	Continue                     // Name
	Return                       // X
	Throw                        // X
	Yield                        // X
	Try                          // List (resources), Body, Arms, Else (finally)
	Switch                       // X, Arms
	Synchronized                 // X, Body
	Assert                       // Java's: X, Update (the message)
	Specified                    // a JML statement or loop clause: Clauses[0]
	Modified                     // JML modifiers for the next declaration: Clauses[0]
	LocalClass                   // Class
	OtherStmt                    // Name says what it is
)

// Stmt is a Java or JML statement.
type Stmt struct {
	Kind       StmtKind
	Span       Span
	Name       string
	X          *Expr
	Body, Else *Stmt
	List       []*Stmt
	Vars       []*Variable
	Arms       []*Arm
	Class      *Class
	Bare       bool
	Contract   *Contract // of a bare block; a loop has the one that stands before it

	Form    rules.LoopKind
	Labels  []string
	Update  []*Expr
	Clauses []*Clause
	// Labelled starts at a loop's first label; Annotated, at its first annotation.
	Labelled, Annotated int
}

// Arm is a group of a switch, or a catch clause.
type Arm struct {
	Head    Span
	Labels  []*Expr // constants, null and patterns
	Guard   *Expr   // after when
	Default bool
	Arrow   bool
	Caught  *Variable
	Types   []*Type
	Body    []*Stmt
}

// Visitor has a callback for each kind of node. A callback may be nil; one that returns false skips the node's children.
type Visitor struct {
	Stmt     func(*Stmt) bool
	Expr     func(*Expr) bool
	Variable func(*Variable)
	OwnCode  bool // it enters no lambda and no class
}

// WalkStmt visits a statement, its annotations and all in it, in source order.
func (v Visitor) WalkStmt(s *Stmt) {
	if s == nil || v.Stmt != nil && !v.Stmt(s) {
		return
	}
	for _, inner := range s.List {
		v.WalkStmt(inner)
	}
	v.walkVariables(s.Vars)
	v.WalkClauses(s.Clauses)
	v.WalkExpr(s.X)
	v.WalkExpr(s.Update...)
	v.WalkStmt(s.Body)
	for _, arm := range s.Arms {
		v.WalkExpr(arm.Labels...)
		v.WalkExpr(arm.Guard)
		if arm.Caught != nil {
			v.walkVariables([]*Variable{arm.Caught})
		}
		for _, inner := range arm.Body {
			v.WalkStmt(inner)
		}
	}
	v.WalkStmt(s.Else)
	v.WalkClass(s.Class)
}

// WalkExpr visits expressions and all in them.
func (v Visitor) WalkExpr(exprs ...*Expr) {
	for _, e := range exprs {
		if e == nil || v.Expr != nil && !v.Expr(e) || v.OwnCode && e.Kind == Lambda {
			continue
		}
		v.walkVariables(e.Vars)
		v.WalkExpr(e.X)
		v.WalkExpr(e.Args...)
		v.WalkStmt(e.Body)
		v.WalkClass(e.Class)
	}
}

// WalkClauses visits the expressions of clauses.
func (v Visitor) WalkClauses(clauses []*Clause) {
	for _, c := range clauses {
		v.walkVariables(c.Vars)
		v.WalkExpr(c.Exprs...)
		v.WalkClauses(c.Parts)
	}
}

// WalkMethod visits a method's parameters, contract and body.
func (v Visitor) WalkMethod(m *Method) {
	v.walkVariables(m.Params)
	for _, c := range m.Cases {
		v.WalkClauses(c.Clauses)
	}
	body, _ := m.Body()
	v.WalkStmt(body)
}

// WalkClass visits all the code and annotations of a class.
func (v Visitor) WalkClass(c *Class) {
	if c == nil || v.OwnCode {
		return
	}
	v.walkVariables(c.Constants)
	v.walkVariables(c.Fields)
	v.WalkClauses(c.Clauses)
	for _, m := range c.Methods {
		v.WalkMethod(m)
	}
	for _, inner := range c.Classes {
		v.WalkClass(inner)
	}
}

func (v Visitor) walkVariables(variables []*Variable) {
	for _, variable := range variables {
		if v.Variable != nil {
			v.Variable(variable)
		}
		v.WalkExpr(variable.Init)
	}
}

// AnyExpr reports whether some expression in e satisfies test.
func AnyExpr(e *Expr, test func(*Expr) bool) (found bool) {
	Visitor{Expr: func(e *Expr) bool {
		found = found || test(e)
		return !found
	}}.WalkExpr(e)
	return found
}

// Target is what an assignment, an increment or a decrement changes; nil for any other expression.
func (e *Expr) Target() *Expr {
	switch {
	case e.Kind == Assignment:
		return e.Args[0].Unparenthesized()
	case (e.Kind == Unary || e.Kind == Postfix) && (e.Name == "++" || e.Name == "--"):
		return e.X.Unparenthesized()
	}
	return nil
}

// Loops lists the loops in a statement, outer ones first.
func Loops(s *Stmt) []*Stmt { return loopsIn(s, false) }

// OwnLoops is like Loops, without those of the lambdas and classes in the statement.
func OwnLoops(s *Stmt) []*Stmt { return loopsIn(s, true) }

func loopsIn(s *Stmt, own bool) (loops []*Stmt) {
	Visitor{OwnCode: own, Stmt: func(s *Stmt) bool {
		if s.Kind == Loop {
			loops = append(loops, s)
		}
		return true
	}}.WalkStmt(s)
	return loops
}

// ClausesOf lists the clauses with a keyword.
func ClausesOf(clauses []*Clause, keyword string) (found []*Clause) {
	for _, c := range clauses {
		if c.Keyword == keyword {
			found = append(found, c)
		}
	}
	return found
}

// Conjuncts splits at && and through parentheses, so that the failing one can be marked.
func Conjuncts(e *Expr) []*Expr {
	if inner := e.Unparenthesized(); inner.Kind == Binary && inner.Name == "&&" {
		return append(Conjuncts(inner.Args[0]), Conjuncts(inner.Args[1])...)
	}
	return []*Expr{e}
}

// Returns lists the return statements of a body, but for those of the functions and classes in it.
func Returns(body *Stmt) (returns []*Stmt) {
	Visitor{
		Stmt: func(s *Stmt) bool {
			if s.Kind == Return {
				returns = append(returns, s)
			}
			return s.Kind != LocalClass
		},
		Expr: func(*Expr) bool { return false },
	}.WalkStmt(body)
	return returns
}
