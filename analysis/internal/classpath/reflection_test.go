package classpath_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/classpath"
)

func run(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	var complaints strings.Builder
	command := exec.CommandContext(t.Context(), program, arguments...)
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", program, err, output, &complaints)
	}
	return string(output)
}

func TestJavaBaseIsReadAsReflectionSeesIt(t *testing.T) {
	t.Parallel()
	sections := strings.Split(run(t, "java", "-XX:TieredStopAtLevel=1", "testdata/Reflect.java"), "\n# ")
	path, compared := classpath.Open(sections[0], nil), 0
	for _, section := range sections[1:] {
		lines := strings.Split(section, "\n")
		dot := strings.LastIndexByte(lines[0], '.')
		file := path.Class(lines[0][:dot], lines[0][dot+1:])
		if file == nil {
			t.Fatalf("%s is not found: %v", lines[0], path.Problems())
		}
		want := map[string][]string{}
		for _, line := range lines[1:] {
			owner, rest, _ := strings.Cut(line, " ")
			want[owner] = append(want[owner], rest)
		}
		for owner, members := range want {
			class := file.Classes[0]
			for _, name := range strings.Split(owner, "$")[1:] {
				if class = class.Nested(name); class == nil {
					t.Fatalf("%s is not found", owner)
				}
			}
			slices.Sort(members)
			if diff := cmp.Diff(members, slices.Sorted(slices.Values(describe(class)))); diff != "" {
				t.Errorf("%s (-reflection +ours):\n%s", owner, diff)
			}
			compared++
		}
	}
	if len(path.Problems()) > 0 || compared < 1000 {
		t.Errorf("compared %d classes: %v", compared, path.Problems())
	}
	t.Logf("read %d top-level classes, and compared %d classes", len(sections)-1, compared)
}

// describe writes a class as Reflect.java does.
func describe(c *ast.Class) []string {
	words := func(m ast.Modifiers) string { return strings.Join(m, " ") }
	lines := []string{
		c.Kind + " " + words(c.Modifiers) + typeParams(c.TypeParams) + typeName(c.Extends) + typeList(c.Implements),
	}
	for _, f := range c.Constants {
		lines = append(lines, "constant "+words(f.Modifiers)+" "+typeName(f.Type)+" "+f.Name)
	}
	for _, f := range c.Fields {
		lines = append(lines, "field "+words(f.Modifiers)+" "+typeName(f.Type)+" "+f.Name)
	}
	for _, m := range c.Methods {
		result, dots, params := typeName(m.Result), "", []*ast.Type{}
		if m.Kind == ast.Constructor {
			result = "new"
		}
		for _, p := range m.Params {
			if params = append(params, p.Type); p.Variadic {
				dots = "..."
			}
		}
		lines = append(lines, result+" "+m.Name+" "+words(m.Modifiers)+typeParams(m.TypeParams)+
			typeList(params)+dots+typeList(m.Throws))
	}
	return lines
}

func joined[T any](list []T, text func(T) string) string {
	var parts []string
	for _, each := range list {
		parts = append(parts, text(each))
	}
	return strings.Join(parts, ", ")
}

func typeParams(params []ast.TypeParam) string {
	return "<" + joined(params, func(p ast.TypeParam) string { return p.Name + typeList(p.Bounds) }) + ">"
}

func typeList(types []*ast.Type) string { return "(" + joined(types, typeName) + ")" }

func typeName(t *ast.Type) string {
	if t == nil {
		return ""
	}
	name := t.Name
	switch {
	case name == "?" && t.Super:
		return "? super " + typeName(t.Args[0])
	case name == "?" && t.Args != nil:
		return strings.TrimSuffix("? extends "+typeName(t.Args[0]), " extends java.lang.Object")
	case t.Outer != nil:
		name = typeName(t.Outer) + "$" + strings.TrimPrefix(name, t.Outer.Name+".")
	case t.Absolute:
		name = t.Package + "." + strings.ReplaceAll(name, ".", "$")
	}
	if t.Args != nil {
		name += "<" + joined(t.Args, typeName) + ">"
	}
	return name + strings.Repeat("[]", t.Dims)
}
