package assist

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// occurrence is a name in the source.
type occurrence struct {
	span      ast.Span
	name      string
	role      Kind    // Variable, Method or Type: each has names of its own
	symbol    *symbol // nil if none was found
	declares  bool
	qualified bool // its scope does not decide what it means
	faulty    bool // the type checker could not tell what it means, so the symbol is at best a guess
	isLength  bool // of an array
}

// occurrences are in source order.
type occurrences []occurrence

func (all occurrences) at(start int) (occurrence, bool) {
	i, found := slices.BinarySearchFunc(all, start, func(o occurrence, start int) int { return o.span.Start - start })
	if found {
		return all[i], true
	}
	return occurrence{}, false
}

// collector lists names, with what the type checker says of them.
type collector struct {
	*Document
	wanted func(ast.Span) bool // chooses the members and the bodies to check
	scope  types.Scope         // of the declaration that is being walked
	found  occurrences
}

func (d *Document) names(wanted func(ast.Span) bool) occurrences {
	c := &collector{Document: d, wanted: wanted}
	for _, decl := range d.file.Classes {
		if wanted(decl.Span) {
			c.class(decl, d.info.World.ClassOf(d.file, decl))
		}
	}
	// Declarators share their type, cases their clauses, and chained comparisons their operands.
	slices.SortStableFunc(c.found, func(x, y occurrence) int { return x.span.Start - y.span.Start })
	return slices.CompactFunc(c.found, func(x, y occurrence) bool { return x.span == y.span })
}

func (c *collector) note(o occurrence) {
	if o.span.Start < o.span.End {
		c.found = append(c.found, o)
	}
}

func (c *collector) declare(span ast.Span, role Kind, s *symbol) {
	c.note(occurrence{span: span, name: s.name, role: role, symbol: s, declares: true})
}

func (c *collector) class(decl *ast.Class, class *types.Class) {
	if class == nil {
		return
	}
	defer func(outer types.Scope) { c.scope = outer }(c.scope)
	c.scope = types.Scope{Class: class, File: c.file}
	if !class.IsAnonymous() {
		c.declare(decl.NameSpan, Type, classSymbol(class))
		c.typeNames(slices.Concat(decl.Implements, decl.Permits, []*ast.Type{decl.Extends})...)
		c.typeParams(decl.TypeParams)
	}
	for _, v := range slices.Concat(decl.Constants, decl.Fields) {
		c.field(v)
	}
	for _, clause := range decl.Clauses {
		if c.wanted(clause.Span) {
			c.info.Clause(types.ClassClause{Clause: clause, Scope: c.scope})
			c.clauses(clause)
		}
	}
	for _, m := range decl.Methods {
		if !m.Implicit && m.Claim == nil && c.wanted(m.Span) {
			c.method(m)
		}
	}
	for _, inner := range decl.Classes {
		if c.wanted(inner.Span) {
			c.class(inner, class.Nested(inner))
		}
	}
}

func (c *collector) field(v *ast.Variable) {
	isWanted := func(group *ast.Clause) bool { return c.wanted(group.Span) }
	if !c.wanted(v.Span) && !slices.ContainsFunc(v.Groups, isWanted) {
		return
	}
	if f := c.scope.Class.FieldOf(v); f != nil {
		c.info.Field(f)
		c.declare(v.NameSpan, Variable, fieldSymbol(f))
		c.typeNames(v.Type)
		c.visitor().WalkExpr(v.Init)
		c.clauses(v.Groups...)
	}
}

func (c *collector) method(decl *ast.Method) {
	m := c.scope.Class.MethodOf(decl)
	if m == nil {
		return
	}
	own := m.Declarations[slices.IndexFunc(m.Declarations, func(d types.Declaration) bool { return d.Method == decl })]
	defer func(outer types.Scope) { c.scope = outer }(c.scope)
	if c.scope = own.Scope; decl.Kind == ast.Ordinary {
		c.declare(decl.NameSpan, Method, methodSymbol(m))
	}
	c.info.Contract(own)
	for _, each := range decl.Cases {
		c.clauses(each.Clauses...)
	}
	if decl.Parse != nil && c.wanted(decl.BodySpan) {
		c.info.Body(m)
		body, _ := decl.Body()
		c.visitor().WalkStmt(body)
	}
	c.typeParams(decl.TypeParams)
	c.typeNames(append(slices.Clip(decl.Throws), decl.Result)...)
	for _, param := range decl.Params {
		c.variable(param)
	}
}

func (c *collector) visitor() ast.Visitor {
	return ast.Visitor{Stmt: c.statement, Expr: c.expression, Variable: c.variable}
}

func (c *collector) clauses(list ...*ast.Clause) {
	for _, clause := range list {
		c.typeNames(clause.Types...)
	}
	c.visitor().WalkClauses(list)
}

func (c *collector) variable(v *ast.Variable) {
	if local := c.info.Local(v); local != nil {
		c.declare(v.NameSpan, Variable, c.localSymbol(local))
		c.typeNames(v.Type)
	}
}

func (c *collector) statement(s *ast.Stmt) bool {
	for _, clause := range s.Clauses {
		c.typeNames(clause.Types...)
	}
	for _, arm := range s.Arms {
		c.typeNames(arm.Types...)
		for _, label := range arm.Labels {
			if meaning := c.info.Of(label); label.Kind == ast.Name && meaning != nil && meaning.Constant == nil {
				c.name(label, meaning, true) // an enum's constant, which is found by the selector's type
			}
		}
	}
	if s.Class != nil {
		c.class(s.Class, c.info.Class(s.Class))
	}
	return s.Class == nil
}

func (c *collector) expression(e *ast.Expr) bool {
	c.typeNames(e.Type)
	c.typeNames(e.TypeArgs...)
	switch meaning := c.info.Of(e); {
	case meaning == nil:
	case e.Kind == ast.Name, e.Kind == ast.Field:
		c.name(e, meaning, e.Kind == ast.Field)
	case (e.Kind == ast.Call || e.Kind == ast.MethodRef) && !slices.Contains([]string{"this", "super", "new"}, e.Name):
		c.call(e, meaning)
	}
	if e.Class != nil {
		c.visitor().WalkExpr(append(slices.Clip(e.Args), e.X)...)
		c.class(e.Class, c.info.Class(e.Class))
	}
	return e.Class == nil
}

func (c *collector) name(e *ast.Expr, meaning *typecheck.Expr, qualified bool) {
	o := occurrence{span: e.NameSpan, name: e.Name, role: Variable, qualified: qualified}
	switch o.symbol = c.variableOf(meaning); {
	case meaning.Class != nil:
		o.role, o.symbol = Type, classSymbol(meaning.Class)
	case meaning.Local == nil && meaning.Field == nil:
		o.faulty, o.isLength = meaning.Fault != nil, meaning.Type.Kind == types.Int
	case meaning.Field != nil && meaning.Fault == nil:
		o.symbol.typ = meaning.Type
	}
	c.note(o)
}

func (c *collector) call(e *ast.Expr, meaning *typecheck.Expr) {
	o := occurrence{span: e.NameSpan, name: e.Name, role: Method, qualified: e.X != nil || e.Kind == ast.MethodRef}
	if meaning.Function != nil {
		e = c.referenced(e)
		meaning = c.info.Of(e)
	}
	switch call := meaning.Call; {
	case call != nil && call.Described != nil:
		if o.symbol = methodSymbol(call.Described); meaning.Fault == nil && len(call.Params) == len(o.symbol.params) {
			o.symbol.typ, o.symbol.params = meaning.Type, call.Params
		}
	case meaning.Guess != nil && len(meaning.Guess.Overloads) > 0:
		o.symbol, o.faulty = likeliest(meaning.Guess.Overloads, len(e.Args))
	default:
		o.faulty = meaning.Fault != nil
	}
	c.note(o)
}

// referenced is the call that a method reference stands for.
func (c *collector) referenced(reference *ast.Expr) *ast.Expr {
	found := reference
	body, _ := c.info.Of(reference).Function.Method.Body()
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if found == reference && e.Kind == ast.Call && c.info.Of(e) != nil {
			found = e
		}
		return found == reference
	}}.WalkStmt(body)
	return found
}

// likeliest is the first overload that takes so many arguments. It is a guess if there are others.
func likeliest(overloads []*types.Method, arguments int) (_ *symbol, isGuess bool) {
	fitting := slices.DeleteFunc(slices.Clone(overloads), func(m *types.Method) bool {
		return len(m.Params) != arguments && !m.IsVariadic()
	})
	if len(fitting) == 0 {
		fitting = overloads
	}
	return methodSymbol(fitting[0]), len(fitting) > 1
}

func (c *collector) typeParams(params []ast.TypeParam) {
	for _, param := range params {
		c.typeNames(param.Bounds...)
	}
}

func (c *collector) typeNames(list ...*ast.Type) {
	for _, written := range list {
		if written == nil || written.Name == "var" {
			continue
		}
		meaning := c.info.Type(written)
		if meaning == nil { // it stands in a header, which is the class model's to read
			meaning = c.scope.Type(written)
		}
		c.typeName(written, meaning)
		c.typeNames(written.Args...)
		c.typeNames(written.Outer)
	}
}

// typeName notes the last name of a written type, and the classes that qualify it.
func (c *collector) typeName(written *ast.Type, meaning *types.Type) {
	for meaning.Kind == types.Array {
		meaning = meaning.Elem
	}
	isNamed := meaning.Kind == types.Object || meaning.Kind == types.Variable || meaning.Kind == types.Unknown
	if !isNamed || !strings.HasPrefix(c.file.Source(written.Span), written.Name) {
		return
	}
	class, end := meaning.Class, written.Span.Start+len(written.Name)
	names := strings.Split(written.Name, ".")
	for i, name := range slices.Backward(names) {
		o := occurrence{span: ast.Span{Start: end - len(name), End: end}, name: name, role: Type, qualified: i > 0}
		if class != nil && class.Decl.Name == name {
			o.symbol, class = classSymbol(class), class.Outer
		} else if i < len(names)-1 {
			return
		}
		c.note(o)
		end = o.span.Start - 1
	}
}
