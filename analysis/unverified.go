package analysis

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/resolve"
)

// refusal reports a claim that is no method of a named class as an unsupported one, so that it is not passed over.
func refusal(class *resolve.Class, name string, at Span, what string) *Method {
	return &Method{
		Class: class.ShortName(), Name: name, Span: at, NameSpan: at, Status: Unsupported,
		Obligations: []Obligation{{Kind: string(report.KindUnsupported), Span: at, Text: what, Status: Unsupported, Message: "not supported: " + what}},
	}
}

// unverifiedClaims finds the code in a skipped member that implements a contract without a named class.
// Without a member it looks at the fields, and finds KeY's dependency contracts too.
func unverifiedClaims(world *resolve.World, class *resolve.Class, skipped *ast.Method) (methods []*Method) {
	implements := func(local *ast.Class) {
		for _, written := range append([]*ast.Type{local.Extends}, local.Implements...) {
			for _, decl := range local.Methods {
				if written != nil && hasSpecified(class.Scope().Type(written).Class, decl.Name) {
					methods = append(methods, refusal(class, decl.Name, decl.NameSpan, "a method with an inherited contract in a local or anonymous class"))
				}
			}
		}
	}
	declared := map[*ast.Expr]*ast.Type{}
	visitor := ast.Visitor{
		Variable: func(v *ast.Variable) {
			if isFunction(v.Init) {
				declared[v.Init] = v.Type
			}
		},
		Stmt: func(s *ast.Stmt) bool {
			if s.Class != nil {
				implements(s.Class)
			}
			return true
		},
		Expr: func(e *ast.Expr) bool {
			if e.Class != nil {
				implements(e.Class)
			} else if isFunction(e) && mayImplementContract(world, class, e, declared[e]) {
				methods = append(methods, refusal(class, "lambda", e.Span, "a lambda or method reference that may implement a method with a contract"))
			}
			return true
		},
	}
	if skipped != nil {
		visitor.WalkMethod(skipped)
		return methods
	}
	for _, v := range slices.Concat(class.Decl.Constants, class.Decl.Fields) {
		visitor.Variable(v)
		visitor.WalkExpr(v.Init)
	}
	for _, clause := range ast.ClausesOf(class.Decl.Clauses, jml.Dependency) {
		methods = append(methods, refusal(class, clause.Word, clause.WordSpan, "a dependency contract; no proof relies on it"))
	}
	for _, m := range class.MetByLibrary() {
		methods = append(methods, refusal(class, m.Name, class.Decl.NameSpan, "the contract of "+m.Class.ShortName()+"."+m.Name+" for a method inherited from the library"))
	}
	return methods
}

func isFunction(e *ast.Expr) bool {
	return e != nil && (e.Kind == ast.Lambda || e.Kind == ast.MethodRef || e.Name == "a method reference")
}

func hasSpecified(class *resolve.Class, name string) bool {
	return class != nil && slices.ContainsFunc(class.Visible(name, false), func(m *resolve.Method) bool { return !m.Class.IsLibrary() && m.IsSpecified() })
}

// mayImplementContract looks at the function's declared type, or without one at the interfaces that the file and its methods declare.
func mayImplementContract(world *resolve.World, in *resolve.Class, function *ast.Expr, declared *ast.Type) bool {
	var candidates []*resolve.Class
	if declared != nil {
		candidates = append(candidates, in.Scope().Type(declared).Class)
	} else {
		for _, decl := range world.Home().All() {
			class := world.ClassOf(world.Home(), decl)
			candidates = append(candidates, class)
			for _, m := range decl.Methods {
				for _, of := range append(slices.Clone(class.MethodOf(m).ParamTypes()), class.MethodOf(m).ResultType()) {
					candidates = append(candidates, of.Class)
				}
			}
		}
	}
	return slices.ContainsFunc(candidates, func(c *resolve.Class) bool {
		if c == nil || !c.IsInterface() {
			return false
		}
		abstract := slices.DeleteFunc(slices.Clone(c.Decl.Methods), func(m *ast.Method) bool { return m.Parse != nil || m.Modifiers.Has("model") })
		return len(abstract) == 1 && (function.Kind != ast.Lambda || len(function.Vars) == len(abstract[0].Params)) && hasSpecified(c, abstract[0].Name)
	})
}
