package typecheck_test

import (
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/classpath"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/jml"
)

// Whatever is typed, each expression gets a record. Words are swapped, so that most of the code still parses.
func TestMangledCode(t *testing.T) {
	names, _ := filepath.Glob("testdata/both/*.java")
	token := regexp.MustCompile(`\\?\w+|\s+|.`)
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range append(names, "testdata/Language.java") {
		tokens := token.FindAllString(readCase(t, name), -1)
		for round := range 60 {
			mangled := slices.Clone(tokens)
			for range 1 + round%60 {
				to, from := random.IntN(len(tokens)), random.IntN(len(tokens))
				if round%4 == 0 || isWord(tokens[to]) && isWord(tokens[from]) {
					mangled[to] = tokens[from]
				}
			}
			file := java.Parse(name, strings.Join(mangled, ""))
			info, _, _ := checkWhole(t, file, []*classpath.Path{jdk(), jdk(), nil}[round%3])
			info.VisibleAt(file, random.IntN(len(file.Text)))
		}
	}
}

var isWord = regexp.MustCompile(`\w`).MatchString

// Each of these would take for ever if an argument or a lambda's body were checked once for each overload.
func TestDeepAndWideCalls(t *testing.T) {
	const depth, width = 60, 300
	var lambdas string
	for i := range depth {
		name := "x" + strings.Repeat("x", i)
		lambdas += "apply(1, " + name + " -> "
	}
	file := java.Parse("Deep.java", `import java.util.*; import java.util.function.*;
		class Deep {
			static <A, B> B apply(A a, Function<A, B> f) { return null; }
			static int over(IntSupplier s) { return 0; }
			static <T> T over(Supplier<T> s) { return null; }
			int a = `+lambdas+"1"+strings.Repeat(")", depth)+`;
			int b = `+strings.Repeat("over(() -> ", depth)+"1"+strings.Repeat(")", depth)+`;
			Object c = `+strings.Repeat("List.of(", depth)+"1"+strings.Repeat(")", depth)+`;
			Map<String, List<Integer>> d = Map.ofEntries(`+strings.Repeat(`Map.entry("", List.of(1)), `, width)+`null);
			Object e = Arrays.asList(`+strings.Repeat(`new ArrayList<>(), `, width/5)+`null);
			List<Function<String, Integer>> f = List.of(`+strings.Repeat(`s -> s.length(), `, width)+`null);
		}`)
	info, faults, _ := checkWhole(t, file, jdk())
	for _, f := range faults {
		t.Error(f.Message)
	}
	var got []string
	for _, field := range file.Classes[0].Fields {
		got = append(got, info.Of(field.Init).Type.String())
	}
	if want := "Integer int List Map List List"; strings.Join(got, " ") != want {
		t.Errorf("the types are %v, not %s", got, want)
	}
}

func TestClausesInAnotherText(t *testing.T) {
	file := java.Parse("A.java", "class A { void m(int n) { for (long i = 0; i < n; i++) { String s; } } }")
	info, _, _ := checkWhole(t, file, nil)
	body, _ := file.Classes[0].Methods[0].Body()
	loop := ast.Loops(body)[0]
	const text = `maintaining i <= \count + n && s != null;`
	clause := jml.Clause(text, 0)
	faults := info.LoopClauses(loop, []*ast.Clause{clause}, text)
	if len(faults) != 1 || faults[0].Message != "there is no variable `s` here" ||
		names(info.VisibleIn(loop).Locals) != "n i" {
		t.Errorf("at the loop, the faults are %v", faults)
	}
	inside := jml.Clause(text, 0).Exprs[0]
	if r := info.Detached(file, loop.Body.Span.End-1, inside.Args[1].Args[0], text); r.Type.String() != "String" {
		t.Errorf("in its body, s is a %s", r.Type)
	}
}
