package typecheck_test

import (
	"slices"
	"testing"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/classpath"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// libraryClasses lists the classes with contracts of ours, and their member classes.
func libraryClasses(world *types.World) (all []*types.Class) {
	for _, name := range slices.Sorted(slices.Values(library.Classes())) {
		all = append(all, world.Named(name))
	}
	for i := 0; i < len(all); i++ {
		for _, member := range contractsOf(all[i]).Decl.Classes {
			all = append(all, all[i].Nested(member))
		}
	}
	return all
}

func contractsOf(class *types.Class) types.Part { return class.Parts[len(class.Parts)-1] }

func TestLibraryHasNoFault(t *testing.T) {
	for mode, path := range map[string]*classpath.Path{"with a JDK": jdk(), "without": nil} {
		info := typecheck.New(types.NewWorld(compiledOnly{path}, &ast.File{}))
		for _, class := range libraryClasses(info.World) {
			part := contractsOf(class)
			var faults []*typecheck.Fault
			for _, clause := range part.Decl.Clauses {
				faults = append(faults, info.Clause(types.ClassClause{Clause: clause, Scope: types.Scope{Class: class,
					File: part.File}})...)
			}
			for _, f := range class.Fields() {
				faults = append(faults, info.Field(f)...)
			}
			for _, decl := range part.Decl.Methods {
				m := class.MethodOf(decl)
				faults = slices.Concat(faults, info.Contract(m.Declarations[len(m.Declarations)-1]), info.Body(m))
			}
			for _, f := range faults {
				t.Errorf("%s, %s: `%s`: %s", mode, class.Name, part.File.Source(f.Span), f.Message)
			}
		}
	}
}

// describes reports whether an added method is a real one, for the same or narrower arguments.
func describes(added, actual *types.Method) bool {
	narrower := func(own, other *types.Type) bool {
		return types.IsSubtype(own, other) || !own.IsReference() && own.Kind == other.Kind
	}
	return added.IsStatic() == actual.IsStatic() && slices.EqualFunc(added.ParamTypes(), actual.ParamTypes(), narrower)
}

func TestLibraryLiesOverTheJDK(t *testing.T) {
	world := types.NewWorld(compiledOnly{jdk()}, &ast.File{})
	for _, class := range libraryClasses(world) {
		part := contractsOf(class)
		if !class.IsCompiled() || len(class.Parts) != 2 || len(part.Decl.TypeParams) != len(class.TypeParams()) {
			t.Errorf("%s is no such class of the JDK", class.Name)
			continue
		}
		scope := types.Scope{Class: class, File: part.File}
		for _, super := range append([]*ast.Type{part.Decl.Extends}, part.Decl.Implements...) {
			if super != nil && !new(types.Relation).Subtype(class.This(), scope.Type(super)) {
				t.Errorf("%s is no %s", class.Name, super.Name)
			}
		}
		for _, f := range class.Fields() {
			if f.Scope.File == part.File && !f.IsSpecOnly() {
				t.Errorf("%s has no field %s", class.Name, f.Decl.Name)
			}
		}
		for _, decl := range part.Decl.Methods {
			m := class.MethodOf(decl)
			described := func(actual *types.Method) bool { return !actual.IsAdded() && describes(m, actual) }
			switch own := m.Declarations[len(m.Declarations)-1]; {
			case m.Has("model"):
			case m.IsAdded() &&
				!slices.ContainsFunc(slices.Concat(class.Callable(m.Name, false), class.Methods("new")), described):
				t.Errorf("%s has no method that %s describes", class.Name, m.Signature())
			case decl.Modifiers.Has("static") != m.Modifiers.Has("static"),
				decl.Result != nil && own.Scope.Type(decl.Result).Erasure() != m.ResultType().Erasure():
				t.Errorf("%s.%s is declared otherwise in the JDK", class.Name, m.Signature())
			}
		}
	}
}
