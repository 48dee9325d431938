package types

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// Descriptor is what a lambda or a method reference must implement for a type (JLS 9.9).
type Descriptor struct {
	Type   *Type // without wildcards
	Method *Method
	Params []*Type
	Result *Type
}

// Descriptor is nil unless the type is known to be a functional interface, or an intersection that amounts to one.
func (t *Type) Descriptor() *Descriptor {
	var found *Descriptor
	var grounded []*Type
	for _, part := range t.Parts() {
		if part.Is("java.lang.Object") {
			continue
		}
		if part.Kind != Object || !part.Class.IsInterface() {
			return nil
		}
		part = part.withoutWildcards()
		grounded = append(grounded, part)
		if m := part.Class.soleAbstract(); m != nil && (found == nil || m.Overrides(found.Method)) {
			found = &Descriptor{Method: m, Result: part.Member(m.Class, m.ResultType())}
			for _, param := range m.ParamTypes() {
				found.Params = append(found.Params, part.Member(m.Class, param))
			}
		}
	}
	if found != nil {
		found.Type = intersection(grounded)
	}
	return found
}

func (t *Type) withoutWildcards() *Type {
	if !t.HasWildcards() {
		return t
	}
	plain := &Type{Kind: Object, Class: t.Class, Args: slices.Clone(t.Args)}
	for i, arg := range t.Args {
		switch bound := t.Class.TypeParams()[i].Var.Bound(); {
		case !isWildcard(arg):
		case arg.wildLower() != nil:
			plain.Args[i] = arg.wildLower()
		case bound.MentionsAny(t.Class.TypeParams()), arg.wildUpper().Kind == Variable:
			plain.Args[i] = arg.wildUpper()
		default:
			plain.Args[i] = Glb(arg.wildUpper(), bound)
		}
	}
	return plain
}

// soleAbstract is the one abstract method of an interface that is not Object's, or nil.
func (c *Class) soleAbstract() *Method {
	if c.abstract == nil {
		c.abstract = []*Method{}
		for _, owner := range c.Ancestors() {
			for _, decl := range owner.Decl.Methods {
				if !owner.IsInterface() || decl.Modifiers.Has("static", "default", "private", "model") {
					continue
				}
				m := owner.MethodOf(decl)
				if m != nil && m.IsAbstract() && !m.restatesObject() && slices.Contains(c.Callable(m.Name, false), m) {
					c.abstract = append(c.abstract, m)
				}
			}
		}
	}
	if len(c.abstract) != 1 {
		return nil
	}
	return c.abstract[0]
}

func (m *Method) restatesObject() bool {
	return slices.ContainsFunc(m.Overridden(), func(o *Method) bool {
		return !o.Class.IsInterface() && o.Has("public")
	})
}

// Function makes the class of a lambda or a method reference, and gives its only method. A body may be checked
// before its interface is known, so the two are incomplete until Implement.
func (at Site) Function(decl *ast.Method) *Method {
	c := at.Local(&ast.Class{Span: decl.Span, NameSpan: decl.NameSpan, Kind: "function"})
	m := &Method{Class: c}
	m.Declaration = Declaration{decl, c.Scope(), m}
	m.Declarations = []Declaration{m.Declaration}
	return m
}

// Implement completes the method of a function, and its class. A descriptor without a method leaves it nameless.
func (m *Method) Implement(d *Descriptor) {
	c := m.Class
	c.supers, c.ancestors = append([]*Type{c.world.Lang("Object")}, d.Type.Parts()...), nil
	if m.params, m.result = d.Params, d.Result; d.Method != nil {
		m.Name, m.TypeVars = d.Method.Name, d.Method.TypeVars
	}
	c.methods, c.supplied = map[string][]*Method{m.Name: {m}}, []*Method{m}
}
