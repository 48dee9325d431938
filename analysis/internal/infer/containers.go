package infer

import (
	"maps"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// container is an array, a text or a collection, as clauses speak of it.
type container struct {
	name, size  string
	open, close string // around an index
	element     *types.Type
}

func (s container) at(index string) string { return s.name + s.open + index + s.close }

// containerOf has no size if the type is none. A text's element is nil.
func containerOf(name string, of *types.Type) container {
	s := container{name: name, size: lengthOf(name, of)}
	switch upper := of.Upper(); {
	case s.size == "":
	case upper.Kind == types.Array:
		s.open, s.close, s.element = "[", "]", upper.Elem
	case len(upper.Class.Visible("charAt", false)) > 0:
		s.open, s.close = ".charAt(", ")"
	case len(upper.Args) != 1:
		s.size = ""
	case len(upper.Class.Visible("get", false)) > 0:
		s.open, s.close, s.element = ".get(", ")", upper.Args[0].Upper()
	default:
		s.open, s.close, s.element = ".elements[", "]", upper.Args[0].Upper()
	}
	return s
}

// written lists the sequences whose elements the loop may change.
func (l *loop) written() (all []container) {
	for _, name := range slices.Sorted(maps.Keys(l.types)) {
		isWritten := l.writesArrays || l.writesHeap && l.types[name].Kind != types.Array
		if s := containerOf(name, l.types[name]); s.element != nil && (isWritten || slices.Contains(l.links, name)) {
			all = append(all, s)
		}
	}
	return all
}

// filled lists the segments of a sequence that may be in use so far.
func (l *loop) filled(s container) []span {
	spans := []span{{"0", s.size}}
	for outer := l; outer != nil; outer = outer.outer {
		for _, a := range outer.actions {
			p := parse(a.target)
			if p.Expr == nil || p.Kind != ast.Index || p.part(p.X).String() != s.name {
				continue
			}
			index := p.arg(0).String()
			for _, part := range []span{{"0", index}, {"0", shifted(index, 1)}, {shifted(index, 1), s.size}} {
				if !slices.Contains(spans, part) {
					spans = append(spans, part)
				}
			}
		}
	}
	return spans
}

// shapes says that elements are not null, and how long the rows of a table are.
func (l *loop) shapes() (texts []string) {
	k := l.freshName()
	for _, s := range l.written() {
		if !s.element.IsReference() {
			continue
		}
		claims := []string{s.at(k) + " != null"}
		for _, width := range l.widths(s, k) {
			add(&claims, claims[0]+" && "+joined("==", s.at(k)+".length", width))
		}
		for _, part := range l.filled(s) {
			for _, claim := range claims {
				add(&texts, part.quantify(`\forall`, k, claim))
			}
		}
	}
	return texts
}

// widths lists the lengths that a table's row k may have.
func (l *loop) widths(table container, k string) (texts []string) {
	if table.element.Kind != types.Array {
		return nil
	}
	switch start := parse(l.startOf(table.name)); {
	case start.Expr != nil && start.Kind == ast.NewArray && len(start.Args) > 1:
		add(&texts, start.arg(1).String())
	case start.Name == `\old`:
		add(&texts, `\old(`+table.at(k)+".length)", table.at("0")+".length")
	}
	for outer := l; outer != nil; outer = outer.outer {
		for _, a := range outer.actions {
			row, made := parse(a.target), parse(a.value)
			if row.Expr == nil || made.Expr == nil || row.Kind != ast.Index {
				continue
			}
			if made.Kind == ast.NewArray && len(made.Args) > 0 {
				add(&texts, renamed(made.arg(0).String(), row.arg(0).String(), k))
			}
		}
	}
	return texts
}

// ranges bounds the elements that become indices.
func (l *loop) ranges() (texts []string) {
	k, indexing := l.freshName(), l.feeding(l.indexIn)
	for _, s := range l.written() {
		if !s.element.Unboxed().IsIntegral() || !slices.Contains(indexing, s.name) {
			continue
		}
		claims := []string{atMost("0", s.at(k)), atMost("-1", s.at(k))}
		for _, bound := range slices.Concat([]string{k, shifted(k, 1)}, l.changed, l.fixed) {
			add(&claims, below(s.at(k), bound), atMost(s.at(k), bound))
		}
		add(&claims, atMost(s.at(k), difference(s.size, k))) // the length of what starts there
		for _, part := range l.filled(s) {
			for _, claim := range claims {
				add(&texts, part.quantify(`\forall`, k, claim))
			}
		}
	}
	return texts
}

// stored says that the values of a counter which were put into an array lie behind it.
func (l *loop) stored() (texts []string) {
	k := l.freshName()
	for _, a := range l.actions {
		target, c := parse(a.target), l.counterNamed(a.value)
		if c == nil || !c.up || target.Expr == nil || target.Kind != ast.Index || target.arg(0).String() == c.name {
			continue
		}
		element := target.part(target.X).String() + "[" + k + "]"
		for _, end := range []string{target.arg(0).String(), shifted(target.arg(0).String(), 1)} {
			for _, claim := range []string{below(element, c.name), atMost("0", element)} {
				add(&texts, span{"0", end}.quantify(`\forall`, k, claim))
			}
		}
	}
	return texts
}

// sizeOfRead is the bound on the index of an element's access, or empty for any other expression.
func sizeOfRead(p phrase) string {
	switch {
	case p.Kind == ast.Index:
		return p.part(p.X).String() + ".length"
	case p.Kind != ast.Call || p.X == nil || len(p.Args) == 0:
	case p.Name == "charAt" || p.Name == "setCharAt" || p.Name == "substring":
		return p.part(p.X).String() + ".length()"
	case p.Name == "get" || p.Name == "set":
		return p.part(p.X).String() + ".size()"
	}
	return ""
}

// withinBounds says of each index that the loop moves that it is within its sequence, or just beyond.
func (l *loop) withinBounds() (texts []string) {
	for _, read := range l.reads {
		p := parse(read)
		index, size := p.arg(0), sizeOfRead(p)
		if index.mentions(l.changed...) && !index.has(isRead) {
			add(&texts, atMost("0", index.String()), atMost("-1", index.String()))
			add(&texts, below(index.String(), size), atMost(index.String(), size))
		}
	}
	return texts
}
