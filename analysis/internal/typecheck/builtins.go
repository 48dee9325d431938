package typecheck

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/types"
)

// builtinRule checks a backslash word with its arguments, and gives its type.
type builtinRule func(c *checker, e *ast.Expr, r *Expr) *types.Type

// builtins is filled in by init, since its rules check expressions, which consults it.
var builtins map[string]builtinRule

func init() {
	builtins = map[string]builtinRule{
		`\result`:    available("in the postcondition of a method with a result", (*checker).resultType),
		`\exception`: available("in a signals clause", (*checker).thrownType),
		`\count`:     available("in a loop or its annotations", (*checker).countType),
		`\index`:     available("in a loop or its annotations", (*checker).countType),
		`\values`:    available("in an enhanced for or its annotations", (*checker).visitedType),
		`\inv`:       (*checker).ownInvariant,

		`\invariant_free_for`: (*checker).ofReferences,
		`\at`:                 (*checker).atHeap,

		`\static_invariant_for`: (*checker).ofClass,

		`\old`:             (*checker).old,
		`\before`:          (*checker).before,
		`\pre`:             (*checker).old,
		`\not_modified`:    (*checker).notModified,
		`\java_math`:       (*checker).sole,
		`\safe_math`:       (*checker).sole,
		`\bigint_math`:     (*checker).sole,
		`\fresh`:           (*checker).fresh,
		`\not_assigned`:    (*checker).ofLocations,
		`\only_assigned`:   (*checker).ofLocations,
		`\is_initialized`:  (*checker).ofClass,
		jml.Informal:       (*checker).informal,
		`\nonnullelements`: (*checker).ofReferences,
		`\invariant_for`:   (*checker).ofReferences,
		`\type`:            (*checker).typeValue,
		`\typeof`:          (*checker).typeValue,
		`\elemtype`:        (*checker).typeValue,
	}
}

func (c *checker) builtin(e *ast.Expr, r *Expr) *types.Type {
	if rule := builtins[e.Name]; rule != nil {
		return rule(c.inFormula(), e, r)
	}
	if word, isKnown := setWords[e.Name]; isKnown {
		return c.inFormula().setWord(word, e, r)
	}
	if t := c.word(e, r); t != nil {
		return t
	}
	return c.giveUp(e, c.unmodelled(e.Span, "`%s`", e.Name))
}

// available is the rule of a word that stands for a value in some places.
func available(where string, typeAt func(*checker) *types.Type) builtinRule {
	return func(c *checker, e *ast.Expr, _ *Expr) *types.Type {
		switch t := typeAt(c); {
		case t == nil:
			return c.giveUp(e, c.wrong(e.Span, "`%s` can stand only %s", e.Name, where))
		case len(e.Args) > 0:
			return c.giveUp(e, c.unmodelled(e.Span, "`%s` with arguments", e.Name))
		default:
			return t.Capture()
		}
	}
}

func (c *checker) resultType() *types.Type { return c.result }
func (c *checker) thrownType() *types.Type { return c.thrown }

func (c *checker) countType() *types.Type {
	if c.inLoop {
		return intType
	}
	return nil
}

func (c *checker) ownInvariant(e *ast.Expr, r *Expr) *types.Type {
	return available("where `this` can", func(*checker) *types.Type {
		if c.static {
			return nil
		}
		r.Instance = c.scope.Class
		return booleanType
	})(c, e, r)
}

func (c *checker) ofClass(e *ast.Expr, r *Expr) *types.Type {
	r.blame(c.modelled(c.typeOf(e.Type), e.Type.Span))
	return booleanType
}

// sole is the rule of a word that has the type of its one argument.
func (c *checker) sole(e *ast.Expr, _ *Expr) *types.Type {
	if len(e.Args) != 1 {
		return c.giveUp(e, c.wrong(e.Span, "`%s` takes one expression in parentheses", e.Name))
	}
	return c.value(e.Args[0]).Type
}

func (c *checker) old(e *ast.Expr, r *Expr) *types.Type {
	if len(e.Args) != 2 {
		t := c.sole(e, r)
		if len(e.Args) == 1 {
			r.blame(c.tooYoung(e.Args[0], c.oldLabel(e.Name)))
		}
		return t
	}
	t := c.value(e.Args[0]).Type
	switch fault, label := c.labelFault(e.Args[1]), e.Args[1].Name; {
	case fault != nil:
		r.blame(fault)
	case c.hasLabel(label):
		r.blame(c.tooYoung(e.Args[0], label))
	case label != "Here":
		r.blame(c.tooYoung(e.Args[0], ""))
	}
	return t
}

// atHeap checks \at(e, heap). The parser makes a label of a ghost variable that holds the heap.
func (c *checker) atHeap(e *ast.Expr, r *Expr) *types.Type {
	if len(e.Args) != 2 {
		return c.giveUp(e, c.wrong(e.Span, "`\\at` takes an expression and a heap"))
	}
	if heap := e.Args[1]; heap.Kind != ast.Name || !c.hasLabel(heap.Name) {
		r.blame(c.unmodelled(heap.Span, "`%s` as a heap", c.text(heap.Span)))
	}
	return c.value(e.Args[0]).Type
}

// hasLabel looks no further than the method or the lambda, whose entry is the earliest state.
func (c *checker) hasLabel(name string) bool {
	for b := c.names; b != nil && b.label != functionEntry; b = b.outer {
		if b.label == name {
			return true
		}
	}
	return false
}

// functionEntry is the label at the start of a lambda, which no annotation can spell.
const functionEntry = "the entry"

// tooYoung refuses a variable on its own that is younger than a label, or than the entry: it would mean its present
// value, as the i of \old(a[i]) does.
func (c *checker) tooYoung(e *ast.Expr, label string) *Fault {
	name := e.Unparenthesized()
	if name.Name == `\count` || name.Name == `\index` {
		return c.unmodelled(e.Span, "the old value of `%s`", name.Name)
	}
	l := c.exprs[name].Local
	if c.scope.Class.Language().KeY { // which means just that
		return nil
	}
	for b := c.names; l != nil && l.inState && b != nil; b = b.outer {
		switch {
		case b.local == l:
			return c.wrong(e.Span, "`%s` is declared after the state that `\\old` means, so it has no value there",
				name.Name)
		case b.local == nil && (b.label == label || b.label == functionEntry):
			return nil
		}
	}
	return nil
}

func (c *checker) notModified(e *ast.Expr, r *Expr) *types.Type {
	for _, arg := range e.Args {
		c.value(arg)
		r.blame(c.tooYoung(arg, c.oldLabel(e.Name)))
	}
	return booleanType
}

func (c *checker) ofLocations(e *ast.Expr, r *Expr) *types.Type {
	for _, arg := range e.Args {
		if c.location(arg); e.Name == `\not_assigned` && c.exprs[arg.Unparenthesized()].Local != nil {
			r.blame(c.unmodelled(arg.Span, "`%s` of a local variable", e.Name))
		}
	}
	return booleanType
}

// informal finds the names in what was written, though it means nothing.
func (c *checker) informal(e *ast.Expr, _ *Expr) *types.Type {
	c.apart(c.unit.text).value(e.X)
	return c.condition(e.Args[0]).Type
}

func (c *checker) ofReferences(e *ast.Expr, r *Expr) *types.Type {
	for _, arg := range e.Args {
		if t := c.value(arg).Type; !t.IsReference() && (t.Kind != types.LocSet || e.Name != `\fresh`) {
			r.blame(c.wrong(arg.Span, "`%s` needs a reference, but `%s` is a %s", e.Name, c.text(arg.Span), t))
		}
	}
	return booleanType
}

// typeValue is the rule of \type, \typeof and \elemtype. The last takes an array, or its type.
func (c *checker) typeValue(e *ast.Expr, r *Expr) *types.Type {
	if e.Type != nil {
		r.blame(c.modelled(c.typeOf(e.Type), e.Type.Span))
		return types.Primitive(types.Tag)
	}
	if len(e.Args) == 1 {
		if t := c.value(e.Args[0]).Type; t.IsReference() || t.Kind == types.Tag && e.Name == `\elemtype` {
			return types.Primitive(types.Tag)
		}
	}
	return c.giveUp(e, c.unmodelled(e.Span, "this use of `%s`", e.Name))
}
