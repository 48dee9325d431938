package typecheck_test

import (
	"archive/zip"
	"flag"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/classpath"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

var judged = flag.String("judged", "java.base/java/util java.base/java/time",
	"the folders of one module in src.zip that javac judges")

// verdict is what a compiler makes of an expression.
type verdict struct{ erasure, constant, target string }

// askJavac gives the verdicts by file and span.
func askJavac(t *testing.T, options, paths []string) map[string]map[ast.Span]verdict {
	t.Helper()
	launch := []string{
		"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "--add-exports",
		"jdk.compiler/com.sun.tools.javac.code=ALL-UNNAMED",
		"testdata/Judge.java", "-proc:none", "-nowarn", "-implicit:none",
	}
	javac := exec.CommandContext(t.Context(), filepath.Join(classpath.FindJDK(""), "bin", "java"),
		slices.Concat(launch, options, []string{"--"}, paths)...)
	var complaints strings.Builder
	javac.Stderr = &complaints
	output, err := javac.Output()
	if err != nil {
		t.Fatalf("javac: %v\n%s", err, &complaints)
	}
	all, path := map[string]map[ast.Span]verdict{}, ""
	for line := range strings.Lines(string(output)) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if fields[0] == "file" {
			path = fields[1]
			all[path] = map[ast.Span]verdict{}
			continue
		}
		start, _ := strconv.Atoi(fields[0])
		end, _ := strconv.Atoi(fields[1])
		all[path][ast.Span{Start: start, End: end}] = verdict{fields[2], fields[3], fields[4]}
	}
	return all
}

func className(c *types.Class) string {
	switch {
	case c.Site != nil:
		return "local " + c.Decl.Name
	case c.Outer != nil:
		return className(c.Outer) + "." + c.Decl.Name
	}
	return c.Name
}

func erasure(t *types.Type) string {
	var parts []string
	for _, bound := range t.Bounds() {
		switch bound.Kind {
		case types.Object:
			parts = append(parts, className(bound.Class))
		case types.Array:
			parts = append(parts, erasure(bound.Elem)+"[]")
		default:
			parts = append(parts, bound.Name)
		}
	}
	slices.Sort(parts)
	if parts = slices.Compact(parts); len(parts) > 1 {
		parts = slices.DeleteFunc(parts, func(part string) bool { return part == "java.lang.Object" })
	}
	return strings.Join(parts, "&")
}

func constant(value typecheck.Constant) string {
	switch v := value.(type) {
	case nil:
		return ""
	case bool:
		return map[bool]string{false: "0", true: "1"}[v]
	case float64:
		if math.IsNaN(v) {
			return "bits 9221120237041090560"
		}
		return fmt.Sprint("bits ", int64(math.Float64bits(v)))
	}
	return fmt.Sprint(value)
}

func target(m *types.Method) string {
	var params []string
	for _, param := range m.ParamTypes() {
		params = append(params, erasure(param.Erased()))
	}
	name := m.Name
	if m.IsConstructor() {
		name = "<init>"
	}
	return className(m.Class) + "#" + name + "(" + strings.Join(params, ",") + ")"
}

// ours is the checker's verdict. Where the two differ by design, it repeats javac's.
func ours(info *typecheck.Info, e *ast.Expr, javac verdict) verdict {
	r := info.Of(e)
	v := verdict{erasure: erasure(r.Type), constant: constant(r.Constant)}
	call := r.Call
	if e.Kind == ast.MethodRef && r.Function != nil {
		body, _ := r.Function.Method.Body()
		if call = info.Of(body.List[0].X).Call; body.List[0].X.Kind == ast.NewArray {
			v.target = javac.target
		}
	}
	switch {
	case call == nil:
	case call.Method == nil:
		if _, name, _ := strings.Cut(javac.target, "#"); strings.HasPrefix(name, e.Name+"(") {
			v.target = javac.target
		}
	case call.Method.Class.File.Package == "java.lang.invoke" && call.Method.Has("native") && call.Method.IsVariadic():
		v.target = target(call.Method) // javac makes up a method for the arguments
		if name, _, _ := strings.Cut(v.target, "("); strings.HasPrefix(javac.target, name+"(") {
			v.target = javac.target
		}
	case call.Method.Class.Name == "java.lang.Object" && target(call.Described) == javac.target:
		v.target = javac.target // since version 18, javac takes an interface's restatement
	default:
		v.target = target(call.Method)
	}
	return v
}

// tally counts the expressions, or the calls, that javac has a verdict on.
type tally struct{ same, refused, different int }

func (n tally) share() float64 { return 100 * float64(n.same) / float64(n.same+n.refused+n.different) }

func (n tally) String() string {
	return fmt.Sprintf("%d the same (%.3f%%), %d refused, %d different", n.same, n.share(), n.refused, n.different)
}

func judge(t *testing.T, options, paths []string) (exprs, calls tally) {
	t.Helper()
	for path, verdicts := range askJavac(t, options, paths) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		file := java.Parse(path, string(text))
		where := func(at ast.Span) string {
			source := file.Source(at)
			return fmt.Sprintf("%s:%d: `%.100s`", filepath.Base(path), 1+strings.Count(file.Text[:at.Start], "\n"),
				strings.Join(strings.Fields(source), " "))
		}
		info, faults, all := checkWhole(t, file, jdk())
		for _, f := range faults {
			t.Logf("%s is refused: %s", where(f.Span), f.Message)
		}
		for _, e := range all {
			span := e.Span
			span.End = span.Start + len(strings.TrimRight(file.Source(span), "; "))
			if e.Kind == ast.New && e.Type.Span.Start == span.Start { // javac leaves out an enum constant's name
				span.Start = span.End - len(strings.TrimLeft(file.Text[e.Type.Span.End:span.End], " \n"))
			}
			want, known := verdicts[span]
			if delete(verdicts, span); !known {
				continue
			}
			got := ours(info, e, want)
			for _, n := range map[bool][]*tally{false: {&exprs}, true: {&exprs, &calls}}[want.target != ""] {
				switch {
				case info.Of(e).Fault != nil:
					n.refused++
				case got == want:
					n.same++
				default:
					n.different++
				}
			}
			if got != want && info.Of(e).Fault == nil {
				t.Errorf("%s is %v, but for javac %v", where(span), got, want)
			}
		}
		for span, missed := range verdicts {
			if missed.target != "" {
				calls.refused++
				t.Logf("%s is no call here", where(span))
			}
		}
	}
	t.Logf("expressions: %v\ncalls: %v", exprs, calls)
	return exprs, calls
}

func TestLanguageAsJavac(t *testing.T) {
	exprs, calls := judge(t, nil, []string{"testdata/Language.java"})
	if exprs.refused+calls.refused > 0 || calls.same == 0 {
		t.Error("some are refused")
	}
}

func TestJDKSourcesAsJavac(t *testing.T) {
	archive, err := zip.OpenReader(filepath.Join(classpath.FindJDK(""), "lib", "src.zip"))
	if err != nil {
		t.Fatalf("the JDK's sources are needed: %v", err)
	}
	defer archive.Close()
	root, module := t.TempDir(), strings.Split(*judged, "/")[0]
	for _, folder := range strings.Fields(*judged) {
		sources, err := fs.Sub(archive, folder)
		if err == nil {
			err = os.CopyFS(filepath.Join(root, folder), sources)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	var paths []string
	_ = filepath.WalkDir(root, func(path string, _ fs.DirEntry, _ error) error {
		if strings.HasSuffix(path, ".java") && !strings.HasSuffix(path, "-info.java") {
			paths = append(paths, path)
		}
		return nil
	})
	exprs, calls := judge(t, []string{"--patch-module", module + "=" + filepath.Join(root, module)}, paths)
	if !(exprs.share() >= 99.5 && calls.share() >= 99.5) {
		t.Errorf("too few are as javac has them")
	}
}
