package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// local is a variable of the code, or a name for a term.
type local struct {
	value
	decl  *ast.Variable
	order int // when it was declared; 0 if the name stands for a fixed term
}

// binding is a name for a term, or without a symbol a label for \old.
type binding struct {
	symbol *typecheck.Local
	value  value
	label  string
	state  label
	outer  *binding
}

// meaning is what the type checker has found. An expression with a fault abandons the current statement or clause.
func (t *translator) meaning(e *ast.Expr) *typecheck.Expr {
	m := t.info.Of(e)
	if m == nil {
		t.unsupported(e.Span, "this expression")
	}
	if m.Fault != nil {
		t.refuse(m.Fault)
	}
	return m
}

func (t *translator) bind(v *ast.Variable, to value) {
	t.bindings = &binding{symbol: t.info.Local(v), value: to, outer: t.bindings}
}

func (t *translator) declareLocal(v *ast.Variable) value {
	symbol := t.info.Local(v)
	d := t.declare(v.Name, symbol.Type, term.Local)
	if v.Modifiers.Has("ghost") ||
		t.mode == Unbounded && (symbol.Type.Kind == types.Int || symbol.Type.Kind == types.Long) {
		d.Range = term.Range{}
	}
	if d.Reference {
		d.Below = term.Symbol(t.Alloc.Decl)
	}
	t.names[v.Name] = true
	t.variables.declared[symbol] = &local{value{term.Var(d), symbol.Type}, v, t.counter}
	return t.variables.find(symbol).value
}

func (t *translator) local(symbol *typecheck.Local, span ast.Span) *local {
	for b := t.bindings; b != nil; b = b.outer {
		if b.symbol == symbol {
			return &local{value: b.value}
		}
	}
	if known := t.variables.find(symbol); known != nil {
		return known
	}
	if t.Only != nil && t.depth == 0 { // it is declared before the statement
		t.declareLocal(symbol.Decl)
		return t.variables.find(symbol)
	}
	return &local{value: t.captured(symbol, span)}
}

func (t *translator) findLabel(name string) (state label, found bool) {
	for b := t.bindings; b != nil; b = b.outer {
		if b.symbol == nil && b.label == name {
			return b.state, true
		}
	}
	return state, false
}

// isThis reports whether a term is, as written, the receiver of the current code.
func (t *translator) isThis(object *term.Term) bool {
	return t.this.Term != nil && term.Same(object, t.this.Term)
}

// enclosing is the innermost instance around the code for whose class test holds.
func (t *translator) enclosing(test func(*types.Class) bool, span ast.Span) value {
	v := t.this
	for class := t.scope.Class; v.Term != nil; class = class.Outer {
		if test(class) {
			if t.unborn && class == t.scope.Class && t.isThis(v.Term) {
				t.unsupported(span, "`%s` in the state before the constructor, in which its object does not exist", t.text(span))
			}
			return v
		}
		if !class.IsInner() {
			break
		}
		outer := value{term.Select(t.Outer(class), v.Term), class.Outer.This()}
		t.fact(term.Implies(t.exists(v.Term), term.And(notNull(outer.Term), t.exists(outer.Term))))
		v = outer
	}
	t.unsupported(span, "`%s`, whose enclosing instance is not known", t.text(span))
	return v
}

// instance is the this of a class around the code.
func (t *translator) instance(class *types.Class, span ast.Span) value {
	return t.enclosing(func(c *types.Class) bool { return c == class }, span)
}
