package ast

// Moved is a span some bytes later. The zero span, which stands for none, stays.
func Moved(s Span, by int) Span {
	if s == (Span{}) {
		return s
	}
	return Span{Start: s.Start + by, End: s.End + by}
}

// Moved is the comment some bytes later.
func (c Comment) Moved(by int) Comment { return Comment{Moved(c.Span, by), Moved(c.Body, by)} }

// Mover copies contracts to other offsets. A node that is shared stays so, since nodes are told apart by address.
type Mover struct {
	by     int
	copies map[any]any
}

// Cases copies cases that hold no statement and no class to some bytes later.
func (m *Mover) Cases(cases []*Case, by int) []*Case {
	if m.by = by; m.copies == nil {
		m.copies = map[any]any{}
	}
	defer clear(m.copies)
	return movedAll(m, cases, func(m *Mover, c *Case) { c.Clauses = movedAll(m, c.Clauses, (*Mover).clause) })
}

func moved[T any](m *Mover, node *T, move func(*Mover, *T)) *T {
	if node == nil {
		return nil
	}
	if known, isCopied := m.copies[node].(*T); isCopied {
		return known
	}
	twin := *node
	m.copies[node] = &twin
	move(m, &twin)
	return &twin
}

func movedAll[T any](m *Mover, nodes []*T, move func(*Mover, *T)) []*T {
	if len(nodes) == 0 {
		return nodes
	}
	twins := make([]*T, len(nodes))
	for i, node := range nodes {
		twins[i] = moved(m, node, move)
	}
	return twins
}

func (m *Mover) clause(c *Clause) {
	c.Span, c.WordSpan = Moved(c.Span, m.by), Moved(c.WordSpan, m.by)
	c.Exprs, c.Vars = movedAll(m, c.Exprs, (*Mover).expr), movedAll(m, c.Vars, (*Mover).variable)
	c.Types, c.Parts = movedAll(m, c.Types, (*Mover).typeName), movedAll(m, c.Parts, (*Mover).clause)
}

func (m *Mover) expr(e *Expr) {
	e.Span, e.NameSpan = Moved(e.Span, m.by), Moved(e.NameSpan, m.by)
	e.X, e.Args = moved(m, e.X, (*Mover).expr), movedAll(m, e.Args, (*Mover).expr)
	e.Type, e.TypeArgs = moved(m, e.Type, (*Mover).typeName), movedAll(m, e.TypeArgs, (*Mover).typeName)
	e.Vars = movedAll(m, e.Vars, (*Mover).variable)
}

func (m *Mover) variable(v *Variable) {
	v.Span, v.NameSpan = Moved(v.Span, m.by), Moved(v.NameSpan, m.by)
	v.Type, v.Init = moved(m, v.Type, (*Mover).typeName), moved(m, v.Init, (*Mover).expr)
}

func (m *Mover) typeName(t *Type) {
	t.Span = Moved(t.Span, m.by)
	t.Args, t.Outer = movedAll(m, t.Args, (*Mover).typeName), moved(m, t.Outer, (*Mover).typeName)
}
