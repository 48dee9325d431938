package types

import (
	"cmp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// Declaration is one declaration of a method: in Java, in a class file, or in a .jml file.
type Declaration struct {
	*ast.Method
	Scope Scope
	Owner *Method
}

// Method is a method, a constructor or an initialiser.
type Method struct {
	Declaration
	Class        *Class
	Declarations []Declaration
	TypeVars     []*Type // of its own type parameters
	params       []*Type
	result       *Type
	overridden   []*Method
	searched     bool
	nullTests    []*ast.Expr
}

// Methods lists the methods of a name that the class declares. Constructors have the name "new".
func (c *Class) Methods(name string) []*Method {
	if found, known := c.methods[name]; known {
		return found
	}
	var found []*Method
	for n, part := range c.Parts {
		for _, decl := range part.Decl.MethodsNamed(name) {
			scope := Scope{Class: c, File: part.File}
			m := &Method{Class: c}
			m.Method, m.Owner = decl, m
			m.Scope, m.TypeVars = scope.declare(decl.TypeParams)
			d := m.Declaration
			sameAs := func(known *Method) bool { return n > 0 && known.Signature() == m.Signature() }
			if i := slices.IndexFunc(found, sameAs); i >= 0 {
				d = Declaration{decl, scope.alias(decl.TypeParams, found[i].TypeVars), found[i]}
			} else {
				found = append(found, m)
			}
			d.Owner.Declarations = append(d.Owner.Declarations, d)
		}
	}
	if c.methods == nil {
		c.methods = map[string][]*Method{}
	}
	c.methods[name] = found
	return found
}

// AllMethods lists the methods, constructors and initialisers that the class declares.
func (c *Class) AllMethods() (all []*Method) {
	listed := map[string]bool{}
	for _, part := range c.Parts {
		for _, decl := range part.Decl.Methods {
			if name := decl.MemberName(); !listed[name] {
				listed[name], all = true, append(all, c.Methods(name)...)
			}
		}
	}
	for _, m := range c.supplied {
		if !listed[m.MemberName()] {
			all = append(all, m)
		}
	}
	return all
}

// MethodOf resolves a member that the class declares.
func (c *Class) MethodOf(decl *ast.Method) *Method {
	for _, m := range c.Methods(decl.MemberName()) {
		if slices.ContainsFunc(m.Declarations, func(d Declaration) bool { return d.Method == decl }) {
			return m
		}
	}
	return nil
}

// Visible lists the declared and inherited methods of a name, without those that are overridden.
func (c *Class) Visible(name string, inAnnotation bool) []*Method {
	return c.visible(name, inAnnotation, true)
}

type callableKey struct {
	name         string
	inAnnotation bool
}

// Callable is Visible as a compiler has it, without the methods that a .jml file adds. The list must not be changed.
func (c *Class) Callable(name string, inAnnotation bool) []*Method {
	key := callableKey{name, inAnnotation}
	if _, known := c.callable[key]; !known {
		if c.callable == nil {
			c.callable = map[callableKey][]*Method{}
		}
		c.callable[key] = c.visible(name, inAnnotation, false)
	}
	return c.callable[key]
}

func (c *Class) visible(name string, inAnnotation, withAdded bool) (visible []*Method) {
	for _, owner := range c.Ancestors() {
		for _, m := range owner.Methods(name) {
			if !c.hasMember(m, inAnnotation) || !withAdded && m.IsAdded() {
				continue
			}
			if i := slices.IndexFunc(visible, func(below *Method) bool { return below.matches(m, c) }); i < 0 {
				visible = append(visible, m)
			} else if m.supersedes(visible[i], c, !withAdded) {
				visible[i] = m
			}
		}
	}
	return visible
}

// Restated is the declaration that says most of a callable method in this class. It is another only where the class
// inherits two with one signature, which run the same code.
func (c *Class) Restated(m *Method) *Method {
	for _, other := range c.Visible(m.Name, true) {
		if !other.IsAdded() && !m.IsStatic() && other.IsAbstract() && other.matches(m, c) && !m.Overrides(other) &&
			(other.Overrides(m) || other.HasContract()) {
			return other
		}
	}
	return m
}

// hasMember reports whether a method of an ancestor is a member of the class, unless it is overridden.
func (c *Class) hasMember(m *Method, inAnnotation bool) bool {
	switch {
	case m.Has("model"):
		return inAnnotation
	case m.Class != c && m.Class.IsInterface() && m.IsStatic():
		return false
	case c.IsInterface() && !m.Class.IsInterface() && m.Has("protected"):
		return false
	}
	return inAnnotation && !m.Class.IsCompiled() || c.inheritsFrom(m.Class, m.Modifiers)
}

// supersedes reports whether a class has a method rather than one with its signature from an earlier ancestor.
// javac takes the later of two abstract ones, and Object's own method before an interface's restatement of it.
func (m *Method) supersedes(earlier *Method, in *Class, asJavac bool) bool {
	switch {
	case m.Overrides(earlier):
		return !asJavac || earlier.Class.IsInterface()
	case earlier.Overrides(m) || !m.IsAbstract() || !earlier.IsAbstract():
		return false
	}
	own, other := in.This().Member(m.Class, m.ResultType()), in.This().Member(earlier.Class, earlier.ResultType())
	if own.Erasure() == other.Erasure() {
		return asJavac && m.Class.IsInterface()
	}
	return IsSubtype(own, other)
}

// matches compares the parameter types of two methods as members of a class.
func (m *Method) matches(other *Method, in *Class) bool {
	if len(m.Params) != len(other.Params) {
		return false
	}
	own, theirs := in.inheritedBindings(m.Class), in.inheritedBindings(other.Class)
	return m.Class != other.Class && slices.EqualFunc(m.ParamTypes(), other.ParamTypes(), func(a, b *Type) bool {
		return a.Erasure() == b.Erasure() || own.erasure(a) == theirs.erasure(b)
	})
}

// ParamTypes lists the declared types of the parameters.
func (m *Method) ParamTypes() []*Type {
	if m.params == nil {
		for _, p := range m.Params {
			m.params = append(m.params, m.Scope.Type(p.Type))
		}
	}
	return m.params
}

// ResultType is void for a constructor.
func (m *Method) ResultType() *Type {
	switch {
	case m.result != nil:
	case m.Result == nil:
		m.result = Primitive(Void)
	default:
		m.result = m.Scope.Type(m.Result)
	}
	return m.result
}

// Signature is the name and the erased parameter types.
func (m *Method) Signature() string {
	var names []string
	for _, t := range m.ParamTypes() {
		names = append(names, t.Erasure())
	}
	return m.Name + "(" + strings.Join(names, ", ") + ")"
}

// Has reports whether a declaration of the method has one of the modifiers.
func (m *Method) Has(words ...string) bool {
	return slices.ContainsFunc(m.Declarations, func(d Declaration) bool { return d.Modifiers.Has(words...) })
}

// Inherits reports whether the method, or one that it overrides, has one of the modifiers.
func (m *Method) Inherits(words ...string) bool {
	return m.Has(words...) || slices.ContainsFunc(m.Overridden(), func(o *Method) bool { return o.Has(words...) })
}

// IsAccessibleFrom reports whether Java code in a class may call the method (JLS 6.6).
func (m *Method) IsAccessibleFrom(from *Class) bool {
	switch {
	case m.Has("private"):
		return m.Class.TopLevel() == from.TopLevel()
	case m.Has("public") || m.Class.IsInterface() || m.Class.File.Package == from.File.Package:
		return true
	}
	for ; from != nil && m.Has("protected"); from = from.Outer {
		if from.Inherits(m.Class) {
			return true
		}
	}
	return false
}

// TopLevel is the outermost class around this one, or itself.
func (c *Class) TopLevel() *Class {
	for c.Outer != nil {
		c = c.Outer
	}
	return c
}

// IsStatic reports whether the method has no receiver.
func (m *Method) IsStatic() bool { return m.Has("static") }

// IsConstructor reports whether the method is a constructor.
func (m *Method) IsConstructor() bool { return m.MemberName() == "new" }

// HasBody reports whether the method's code is known.
func (m *Method) HasBody() bool { return m.Parse != nil }

// IsVariadic reports whether the last parameter takes any number of arguments.
func (m *Method) IsVariadic() bool { return len(m.Params) > 0 && m.Params[len(m.Params)-1].Variadic }

// IsOverridable reports whether a call may run other code.
func (m *Method) IsOverridable() bool {
	return m.Kind == ast.Ordinary && !m.Has("static", "private", "final") && !m.Class.IsFinal()
}

// HeapFree are the modifiers of a method whose result depends on its arguments alone.
var HeapFree = []string{"no_state", "heap_free", "function"}

// IsPure reports whether the method may write nothing that existed before the call.
func (m *Method) IsPure() bool {
	return m.Inherits("pure", "strictly_pure", "spec_pure", "model") || m.Inherits(HeapFree...) ||
		m.Class.Has("pure") && m.Kind != ast.Initializer ||
		slices.ContainsFunc(m.Overridden(), func(o *Method) bool { return o.Class.Has("pure") })
}

// Overridden lists the methods that this one overrides, the nearest first.
func (m *Method) Overridden() []*Method {
	if m.searched || m.Kind != ast.Ordinary || m.Has("static", "private") {
		return m.overridden
	}
	m.searched = true
	for _, owner := range m.Class.Ancestors()[1:] {
		for _, other := range owner.Methods(m.Name) {
			if !other.Has("static", "private") && m.matches(other, m.Class) && m.reaches(other) {
				m.overridden = append(m.overridden, other)
			}
		}
	}
	return m.overridden
}

// reaches reports whether a method of a superclass is open to this one, itself or through one that it overrides.
func (m *Method) reaches(other *Method) bool {
	return other.Has("protected") || other.Class.Exports(other.Modifiers, m.Class.File) ||
		slices.ContainsFunc(m.overridden, func(between *Method) bool {
			return slices.Contains(between.Overridden(), other)
		})
}

// Overrides reports whether the method is the other, or overrides it.
func (m *Method) Overrides(other *Method) bool {
	return m == other || slices.Contains(m.Overridden(), other)
}

// Implementation is the method that a call of another runs on an object of exactly this class. It may be inherited
// from a superclass that knows nothing of the other, and is abstract only if the class is.
func (c *Class) Implementation(of *Method) *Method {
	if !of.IsOverridable() {
		return of
	}
	if c.implementations == nil {
		c.implementations = map[*Method]*Method{}
	}
	if c.implementations[of] == nil || c.IsFunction() { // its method is declared late
		c.implementations[of] = c.findImplementation(of)
	}
	return c.implementations[of]
}

func (c *Class) findImplementation(of *Method) *Method {
	var found *Method
	for _, owner := range c.Ancestors() {
		for _, m := range owner.Methods(of.Name) {
			meets := m.Overrides(of) || of.Class.IsInterface() && !m.Has("static", "private") && m.matches(of, c)
			switch {
			case !meets:
			case !owner.IsInterface():
				return m
			case found == nil || m.Overrides(found):
				found = m
			}
		}
	}
	return cmp.Or(found, of)
}

// IsAbstract reports whether the method has no code of its own.
func (m *Method) IsAbstract() bool {
	if m.Class.IsCompiled() {
		return m.Modifiers.Has("abstract")
	}
	return !m.HasBody() && !m.Has("native", "static", "default") && (m.Class.IsInterface() || m.Has("abstract"))
}

// IsBare reports whether only a class file speaks of the method.
func (m *Method) IsBare() bool {
	return len(m.Declarations) == 1 && m.Class.IsCompiled() && m.Scope.File == m.Class.File
}

// ParamName is a parameter's name in source or in a contract, since a class file may not have kept it.
func (m *Method) ParamName(i int) string {
	if described := m.described(); m.Class.IsCompiled() && len(described) > 0 {
		all := described[0].Declarations
		return all[len(all)-1].Params[i].Name
	}
	return m.Params[i].Name
}

// IsAdded reports whether a .jml file declares the method for a class file that lacks it. It then describes an
// inherited method for this class, or a method of the class for narrower arguments.
func (m *Method) IsAdded() bool {
	return m.Class.IsCompiled() && m.Scope.File != m.Class.File && !m.Has("model")
}

// Contracts lists the declarations of the method and of those that it overrides.
func (m *Method) Contracts() []Declaration {
	all := slices.Clone(m.Declarations)
	for _, overridden := range m.Overridden() {
		all = append(all, overridden.Declarations...)
	}
	return all
}

// HasContract reports whether the method has or inherits a specification case.
func (m *Method) HasContract() bool {
	return slices.ContainsFunc(m.Contracts(), func(d Declaration) bool { return len(d.Cases) > 0 })
}

// IsSpecified reports whether the method is verified without being asked for.
func (m *Method) IsSpecified() bool {
	written := func(c *Class) bool { return !c.IsLibrary() }
	if slices.ContainsFunc(m.Contracts(),
		func(d Declaration) bool { return d.Annotated && (d.Owner == m || written(d.Owner.Class)) }) {
		return true
	}
	if m.isMarked() {
		return true
	}
	if m.Kind == ast.Initializer {
		return m.IsStatic() && m.Class.specifiesInitialization()
	}
	if m.Implicit && !m.IsConstructor() { // an accessor changes nothing, which a constraint may forbid
		return slices.ContainsFunc(m.Overridden(), func(o *Method) bool {
			return !o.IsPure() && len(o.Class.Clauses("constraint")) > 0
		})
	}
	for _, keyword := range []string{"invariant", "constraint", "initially"} {
		if slices.ContainsFunc(m.Class.Clauses(keyword), func(c ClassClause) bool { return written(c.Scope.Class) }) {
			return true
		}
	}
	return m.Class.Has("pure") || slices.ContainsFunc(m.Overridden(), func(o *Method) bool {
		return written(o.Class) && o.Class.Has("pure")
	})
}

// isMarked reports whether Java annotations promise something of the method that verified callers trust.
// Many projects without any JML use @NonNull, and are left alone.
func (m *Method) isMarked() bool {
	isNonNull := func(v *ast.Variable) bool { return v.Modifiers.Has("non_null") }
	return !m.Implicit && slices.ContainsFunc(m.Contracts(), func(d Declaration) bool {
		saysNonNull := d.Modifiers.Has("non_null") || slices.ContainsFunc(d.Params, isNonNull)
		return !d.Owner.Class.IsLibrary() &&
			(d.Modifiers.Has("pure") || saysNonNull && len(d.Scope.File.Annotations) > 0)
	})
}

// specifiesInitialization reports whether a .jml file has a static invariant, or a contract that an enum's
// constants must meet; or a static field implies an invariant.
func (c *Class) specifiesInitialization() bool {
	isStatic := func(clause ClassClause) bool { return clause.Modifiers.Has("static") }
	return slices.ContainsFunc(c.elementInvariants(), isStatic) || slices.ContainsFunc(c.Parts[1:], func(p Part) bool {
		return slices.ContainsFunc(ast.ClausesOf(p.Decl.Clauses, "invariant"),
			func(clause *ast.Clause) bool { return clause.Modifiers.Has("static") }) ||
			len(c.Decl.Constants) > 0 && slices.ContainsFunc(p.Decl.Methods, func(m *ast.Method) bool {
				return m.Kind == ast.Constructor && m.Annotated
			})
	})
}

// described lists the method and those that it overrides, but for those of which only a class file speaks.
func (m *Method) described() []*Method {
	return slices.DeleteFunc(append([]*Method{m}, m.Overridden()...), (*Method).IsBare)
}

// ParamIsNonNull reports whether no caller may pass null, through this method or one that it overrides.
func (m *Method) ParamIsNonNull(i int) bool {
	described := m.described()
	for n, each := range described {
		var modifiers ast.Modifiers
		for _, d := range each.Declarations {
			modifiers = append(modifiers, d.Params[i].Modifiers...)
		}
		if !each.Class.nonNull(modifiers) && (!each.Class.IsPlain() || !each.needsObject(i)) &&
			(n == 0 || !each.Class.IsLibrary() || each.Class.Name == "java.lang.Object") {
			return false
		}
	}
	return len(described) > 0 && m.ParamTypes()[i].IsReference()
}

// ResultIsNonNull reports whether the method, or one that it overrides, promises a result that is not null.
func (m *Method) ResultIsNonNull() bool {
	return m.ResultType().IsReference() && slices.ContainsFunc(m.described(), (*Method).promisesNonNull)
}

func (m *Method) promisesNonNull() bool {
	isWritten := func(o *Method) bool { return o.Annotated && !o.Class.IsLibrary() }
	if m.Class.Language().KeY && !m.Annotated && slices.ContainsFunc(m.Overridden(), isWritten) {
		return false // KeY's defaults belong to a contract, and it has only those that it inherits
	}
	var modifiers ast.Modifiers
	for _, d := range m.Declarations {
		modifiers = append(modifiers, d.Modifiers...)
	}
	if m.IsPlain() {
		return modifiers.Has("non_null")
	}
	return m.Class.nonNull(modifiers) && !m.Class.IsFunction() // which has no place to say `nullable`
}

// Stand is an empty static method that stands in for code outside any method, such as a field's initialiser.
func (c *Class) Stand(at ast.Span) *Method {
	m := &Method{Class: c}
	m.Declaration = Declaration{&ast.Method{Span: at, NameSpan: at, Name: "initializer",
		Modifiers: ast.Modifiers{"static"}}, c.Scope(), m}
	m.Declarations = []Declaration{m.Declaration}
	return m
}
