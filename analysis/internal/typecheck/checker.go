package typecheck

import (
	"iter"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// checker is a place in code: what can be named there, and where its faults go. It never changes once it is in use,
// so an operand can keep it until its target is known.
type checker struct {
	*Info
	unit    *unit
	scope   types.Scope
	method  *types.Method
	names   *binding // those declared inside the innermost class
	closure *closure
	context
}

// context is what the constructs around a place allow in it.
type context struct {
	static     bool
	early      bool // among the arguments of this(…) or super(…)
	annotation bool // ghost, model and private names are visible, and integers are unbounded
	formula    bool // nothing may be changed
	inLoop     bool
	inEnhanced bool        // some loop around is an enhanced for
	represents bool        // it defines a model field that is a set of locations
	result     *types.Type // of \result
	thrown     *types.Type // of \exception
	returns    *[]*operand // gathers a lambda's results
	yields     *[]*operand // gathers a switch expression's
}

// binding is a variable or a label, with those before it.
type binding struct {
	local *Local
	label string
	outer *binding
}

// fork is a copy to be changed before it is used.
func (c *checker) fork() *checker {
	inner := *c
	return &inner
}

func (c *checker) with(locals ...*Local) *checker {
	if len(locals) == 0 {
		return c
	}
	inner := c.fork()
	for _, l := range locals {
		inner.names = &binding{local: l, outer: inner.names}
	}
	return inner
}

func (c *checker) labelled(labels ...string) *checker {
	for _, label := range labels {
		c = c.fork()
		c.names = &binding{label: label, outer: c.names}
	}
	return c
}

// inFormula is the same place, inside an annotation's expression.
func (c *checker) inFormula() *checker {
	if c.formula && c.annotation {
		return c
	}
	inner := c.fork()
	inner.annotation, inner.formula = true, true
	return inner
}

// declare makes a variable, which is not yet in scope.
func (c *checker) declare(v *ast.Variable, of *types.Type) *Local {
	l := &Local{Decl: v, Type: of, Owner: c.method, depth: c.closure.nesting()}
	c.locals[v] = l
	return l
}

// inside is the place directly inside a class, in one of the files that declare it.
func (i *Info) inside(class *types.Class, file *ast.File) *checker {
	scope := types.Scope{Class: class, File: file}
	if known := i.bodies[scope]; known != nil {
		return known
	}
	c := &checker{Info: i, scope: scope}
	if around := c.around(); around != nil && around.unit != nil {
		c.unit, c.closure = around.unit, around.enclose(class)
	}
	i.bodies[scope] = c
	return c
}

// around is where the innermost class is declared, or nil.
func (c *checker) around() *checker {
	class := c.scope.Class
	if site := c.sites[class]; site != nil || class.Outer == nil {
		return site
	}
	return c.inside(class.Outer, c.scope.File)
}

// levels gives the place, and then that of each class around it, with whether its this can be reached.
func (c *checker) levels() iter.Seq2[*checker, bool] {
	return func(yield func(*checker, bool) bool) {
		reachable := true
		for level := c; level != nil; level = level.around() {
			if reachable = reachable && !level.static; !yield(level, reachable && !level.early) {
				return
			}
			class := level.scope.Class
			reachable = reachable && (class.IsInner() || class.Site != nil && class.Decl.Kind == "class")
		}
	}
}

// site is the place as that of a class.
func (c *checker) site() types.Site {
	return types.Site{Scope: c.scope, Method: c.method, Static: c.static || c.early}
}

// typeOf resolves and records a written type.
func (c *checker) typeOf(written *ast.Type) *types.Type {
	if written == nil {
		return types.Hidden()
	}
	if c.written[written] == nil {
		c.recordType(written, c.scope.Type(written))
	}
	return c.written[written]
}

func (c *checker) recordType(written *ast.Type, is *types.Type) {
	if written == nil {
		return
	}
	c.written[written] = is
	for _, arg := range written.Args {
		c.typeOf(arg)
	}
	c.typeOf(written.Outer)
}

func (c *checker) typesOf(written []*ast.Type) (all []*types.Type) {
	for _, each := range written {
		all = append(all, c.typeOf(each))
	}
	return all
}

// spelt supplies a written type with a given meaning.
func (c *checker) spelt(t *types.Type, at ast.Span) *ast.Type {
	written := &ast.Type{Name: t.String(), Span: at}
	c.written[written] = t
	return written
}

func isInferred(written *ast.Type) bool { return written == nil || written.Name == "var" }

var (
	voidType    = types.Primitive(types.Void)
	booleanType = types.Primitive(types.Boolean)
	intType     = types.Primitive(types.Int)
	bigintType  = types.Primitive(types.BigInt)
)

func isString(t *types.Type) bool { return t.Upper().Is("java.lang.String") }
