package typecheck

import (
	"slices"

	"loopscope/analysis/internal/types"
)

// signature is a method as one call sees it: with the receiver's type arguments, and new variables for those to infer.
type signature struct {
	method    *types.Method // nil for one that the language supplies
	site      *types.Type   // of which it is a member
	variables []*types.Type
	params    []*types.Type
	result    *types.Type
	bindings  types.Bindings
	static    bool
	variadic  bool
}

// instantiate adds a new variable for each type parameter to some bindings, which apply to their bounds too.
func instantiate(params []*types.Type, bindings types.Bindings) []*types.Type {
	var variables []*types.Type
	for _, param := range params {
		v := types.NewVariable(param.Name, func() *types.Type { return bindings.Apply(param.Var.Bound()) })
		variables, bindings[param.Var] = append(variables, v), v
	}
	return variables
}

func signatureOf(m *types.Method, site *types.Type, typeArgs []*types.Type) *signature {
	s := &signature{method: m, site: site, static: m.IsStatic(), variadic: m.IsVariadic(), bindings: types.Bindings{}}
	seen := site.AsSuper(m.Class)
	switch {
	case s.static || seen == nil:
	case seen.IsRaw():
		for _, param := range m.ParamTypes() {
			s.params = append(s.params, param.Erased())
		}
		s.result = m.ResultType().Erased()
		return s
	default:
		s.bindings = seen.Bindings()
	}
	if len(typeArgs) == len(m.TypeVars) {
		for i, variable := range m.TypeVars {
			s.bindings[variable.Var] = typeArgs[i]
		}
	} else {
		s.variables = instantiate(m.TypeVars, s.bindings)
	}
	for _, param := range m.ParamTypes() {
		s.params = append(s.params, s.bindings.Apply(param))
	}
	s.result = s.bindings.Apply(m.ResultType())
	return s
}

// paramAt is the type that the i-th argument must have.
func paramAt(params []*types.Type, i int, spread bool) *types.Type {
	if spread && i >= len(params)-1 {
		return params[len(params)-1].Elem
	}
	return params[i]
}

func (s *signature) takes(arity int, spread bool) bool {
	if spread {
		return s.variadic && arity >= len(s.params)-1 && s.params[len(s.params)-1].Kind == types.Array
	}
	return arity == len(s.params)
}

func (s *signature) mayTake(arity int) bool { return s.takes(arity, false) || s.takes(arity, true) }

// methodsOf lists the methods of a name that a value of a type has, or a class.
func (c *checker) methodsOf(receiver *types.Type, name string, typeArgs []*types.Type) (found []*signature) {
	sites := sitesOf(receiver)
	if upper := receiver.Upper(); upper.Kind == types.Array && name == "clone" {
		return []*signature{{site: upper, result: upper}}
	} else if upper.Kind == types.Array {
		sites = sitesOf(c.World.Lang("Object"))
	}
	for _, site := range sites {
		supplied := c.enumMethod(site, name)
		if supplied != nil {
			found = append(found, supplied)
		}
		for _, m := range site.Class.Callable(name, c.annotation) {
			s := signatureOf(m, site, typeArgs)
			if supplied != nil && slices.EqualFunc(s.params, supplied.params, types.Identical) {
				continue
			}
			if name == "getClass" && len(m.Params) == 0 {
				s.result = c.classOf(types.Extending(receiver.Erased()))
			}
			found = append(found, s)
		}
	}
	return found
}

// enumMethod is an enum's values or valueOf, or nil.
func (c *checker) enumMethod(site *types.Type, name string) *signature {
	enum := site.Class
	if enum.IsAnonymous() && enum.Superclass() != nil {
		enum = enum.Superclass()
	}
	switch {
	case enum.Decl.Kind != "enum":
	case name == "values":
		return &signature{site: site, static: true, result: types.ArrayOf(enum.Raw())}
	case name == "valueOf":
		return &signature{site: site, static: true, params: []*types.Type{c.World.Lang("String")}, result: enum.Raw()}
	}
	return nil
}

// constructorsOf lists those of a class type. For a diamond, the class's own arguments are inferred too.
func (c *checker) constructorsOf(of *types.Type, diamond bool, typeArgs []*types.Type) (found []*signature) {
	constructors := of.Class.Methods("new")
	if of.Class.IsInterface() {
		constructors = c.World.Lang("Object").Class.Methods("new")
	}
	for _, m := range constructors {
		if m.IsAdded() {
			continue
		}
		made := of
		var variables []*types.Type
		if diamond {
			made = &types.Type{Kind: types.Object, Class: of.Class, Outer: of.Outer}
			variables = instantiate(of.Class.TypeParams(), made.Bindings())
			made.Args = variables
		}
		s := signatureOf(m, made, typeArgs)
		s.variables, s.result = slices.Concat(variables, s.variables), made
		found = append(found, s)
	}
	return found
}

// accessible leaves out the methods that code may not call (JLS 6.6), unless it may call none of them.
// through is the type of the object, where that limits the use of a protected method.
func (c *checker) accessible(candidates []*signature, through *types.Type) []*signature {
	allowed := slices.DeleteFunc(slices.Clone(candidates), func(s *signature) bool {
		m := s.method
		switch {
		case m == nil || m.Class.IsSketch() || c.annotation && !m.IsBare():
			return false
		case !m.IsAccessibleFrom(c.scope.Class) && (!m.IsConstructor() || !m.Has("protected")):
			return true
		}
		return through != nil && m.Has("protected") && !s.static && !c.mayUseProtected(m, through)
	})
	if len(allowed) == 0 {
		return candidates
	}
	return allowed
}

func (c *checker) mayUseProtected(m *types.Method, through *types.Type) bool {
	for class := c.scope.Class; class != nil && !m.IsConstructor(); class = class.Outer {
		if class.Inherits(m.Class) && types.IsSubtype(through, class.Raw()) {
			return true
		}
	}
	return m.Class.File.Package == c.scope.Class.File.Package
}

// isSignaturePolymorphic reports whether a method's result has the type that its call is cast to (JLS 15.12.3).
func isSignaturePolymorphic(m *types.Method) bool {
	return m != nil && m.Class.File.Package == "java.lang.invoke" && m.Has("native") && m.IsVariadic() &&
		len(m.Params) == 1
}
