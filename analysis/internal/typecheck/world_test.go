package typecheck_test

import (
	"sync"
	"testing"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/classpath"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

var jdk = sync.OnceValue(func() *classpath.Path { return classpath.Open(classpath.FindJDK(""), nil) })

// compiledOnly has no sources. Without a path, it has no JDK either.
type compiledOnly struct{ path *classpath.Path }

func (compiledOnly) File(string) *ast.File             { return nil }
func (compiledOnly) Declaring(string, string) []string { return nil }
func (compiledOnly) Roots(*ast.File) []string          { return nil }

func (f compiledOnly) Compiled(pkg, name string) *ast.File {
	if f.path == nil {
		return nil
	}
	return f.path.Class(pkg, name)
}

func (compiledOnly) Language() types.Language { return types.Language{} }

func (f compiledOnly) ModulePackages(module string) []string {
	if f.path == nil {
		return nil
	}
	return f.path.Packages(module)
}

// checkWhole checks all of a file, and lists its expressions, each of which must have a record.
func checkWhole(t testing.TB, file *ast.File, path *classpath.Path) (*typecheck.Info, []*typecheck.Fault, []*ast.Expr) {
	t.Helper()
	info := typecheck.New(types.NewWorld(compiledOnly{path}, file))
	faults := info.Around(file, ast.Span{End: len(file.Text)})
	var exprs []*ast.Expr
	labels := map[*ast.Expr]bool{}
	visitor := ast.Visitor{Expr: func(e *ast.Expr) bool {
		if e.Kind == ast.Builtin && (e.Name == `\old` || e.Name == `\pre`) && len(e.Args) == 2 {
			labels[e.Args[1]] = true
		}
		if r := info.Of(e); r != nil && r.Type != nil {
			exprs = append(exprs, e)
		} else if !labels[e] {
			t.Errorf("%s: no record of `%s`", file.Path, file.Source(e.Span))
		}
		return !labels[e]
	}}
	visitor.Variable = func(v *ast.Variable) { visitor.WalkClauses(v.Groups) }
	for _, class := range file.Classes {
		visitor.WalkClass(class)
	}
	return info, faults, exprs
}
