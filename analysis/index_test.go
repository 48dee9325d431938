package analysis

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// An archive's first file is the home file. Its comment has lines "question Class[#member] [Receiver]: answer", and
// a line of the home file that ends with "// REACH answer" asks about its first call. What is declared in code is
// named for its place, as in A.m/new and A.m/fn.
func TestIndex(t *testing.T) {
	paths, _ := filepath.Glob("internal/index/testdata/*.txtar")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			folder := t.TempDir()
			if err != nil || txtar.Write(archive, folder) != nil {
				t.Fatal(err)
			}
			home, _ := NewWorkspace().Load(filepath.Join(folder, archive.Files[0].Name))
			program := func() *index.Program { return index.New(newLookup(home, Settings{}), home.syntax()) }
			for line := range strings.Lines(string(archive.Comment)) {
				if question, want, asks := strings.Cut(line, ":"); asks && line[0] != '#' {
					expectWords(t, question, askIndex(program(), question), want)
				}
			}
			for n := range len(home.lines()) {
				if code, want, asks := strings.Cut(home.syntax().Source(home.Line(n+1)), "// REACH"); asks {
					expectWords(t, code, describeReach(program(), home.Line(n+1)), want)
				}
			}
		})
	}
}

func expectWords(t *testing.T, question string, got []string, want string) {
	t.Helper()
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(strings.FieldsSeq(want))) {
		t.Errorf("%s\n got %v\nwant [%s]", strings.TrimSpace(question), got, strings.TrimSpace(want))
	}
}

func nameOfClass(c *types.Class) string {
	if c.Site == nil {
		if c.Outer != nil {
			return nameOfClass(c.Outer) + "." + c.Decl.Name
		}
		return c.Decl.Name
	}
	place := nameOfClass(c.Outer)
	if c.Site.Method != nil {
		place = nameOfMethod(c.Site.Method)
	}
	switch {
	case c.IsFunction():
		return place + "/fn"
	case c.IsAnonymous():
		return place + "/new"
	}
	return place + "/" + c.Decl.Name
}

func nameOfMethod(m *types.Method) string {
	switch {
	case m.Class.IsFunction():
		return nameOfClass(m.Class)
	case m.IsConstructor():
		return nameOfClass(m.Class) + ".new"
	}
	return nameOfClass(m.Class) + "." + m.Name
}

func named[T any](all []T, name func(T) string) (names []string) {
	for _, each := range all {
		names = append(names, name(each))
	}
	return names
}

func askIndex(p *index.Program, question string) (answer []string) {
	words := strings.Fields(question)
	find := p.ClassOf(p.Home(), p.Home().Classes[0]).Scope().FindClass
	name, member, _ := strings.Cut(words[1], "#")
	class, receiver := find(name), find(strings.Split(words[len(words)-1], "#")[0])
	switch words[0] {
	case "subtypes":
		answer = named(p.Subtypes(class), nameOfClass)
	case "implementations":
		answer = named(p.Implementations(class.Methods(member)[0], receiver)[1:], nameOfMethod)
	case "callers":
		answer = named(p.Callers(class.Methods(member)[0]), nameOfMethod)
	case "writers":
		answer = named(p.Writers(class.Field(member, true)), nameOfMethod)
	case "mentions":
		answer = named(p.Mentions(class.Field(member, true)), filepath.Base)
	case "never-null":
		answer = []string{fmt.Sprint(p.NeverNull(class.Field(member, false)))}
	}
	if p.Incomplete() {
		answer = append(answer, "incomplete")
	}
	return answer
}

func describeReach(p *index.Program, line Span) (words []string) {
	var call *ast.Expr
	p.Info.Around(p.Home(), line)
	for _, class := range p.Home().Classes {
		ast.Visitor{Expr: func(e *ast.Expr) bool {
			if call == nil && (e.Kind == ast.Call || e.Kind == ast.New) && ast.Within(e.Span, line) {
				call = e
			}
			return true
		}}.WalkClass(class)
	}
	made, isMade := p.CallOf(call)
	if !isMade {
		return []string{"unresolved"}
	}
	r := p.Reach(p.LibraryCallOf(made))
	if r.Anything {
		return []string{"anything"}
	}
	claims := map[string]bool{"quiet": r.Quiet, "deterministic": r.Deterministic, "nonnull": r.NeverNull}
	for _, element := range []*types.Type{
		types.Primitive(types.Byte), types.Primitive(types.Char), types.Primitive(types.Int), p.Lang("Object"),
	} {
		claims[element.String()+"[]"] = r.Arrays(element)
	}
	for claim, holds := range claims {
		if holds {
			words = append(words, claim)
		}
	}
	argument := func(i int) string { return fmt.Sprint("arg", i) }
	return slices.Concat(words, named(r.Arguments, argument), named(r.Callbacks(), nameOfMethod))
}

// After each change the index has the right answer, and what rested on the last one is given up only if it must be.
func TestIndexFollowsChanges(t *testing.T) {
	folder, w, prover := t.TempDir(), NewWorkspace(), &Prover{}
	defer w.Watch()()
	save := func(name, text string) {
		_ = os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o700)
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	save("p/Op.java", "package p; public interface Op { int of(int n); }")
	save("p/User.java", "package p; class User { void m() { Home.take(n -> n); } }")
	var report *Report
	var cached fingerprint
	takes, body := "Op", ""
	for _, step := range []struct {
		name, file, text string // a file to save, or with no text to delete
		edit             func()
		want             string
		remembered       bool
	}{
		{name: "at first", want: "User.m/fn"},
		{name: "an ordinary edit", edit: func() { body = "int x = 1;" }, want: "User.m/fn", remembered: true},
		{name: "another function", edit: func() { body = "Runnable r = () -> {};" }, want: "User.m/fn"},
		{name: "its body", edit: func() { body = "Runnable r = () -> b();" }, want: "User.m/fn", remembered: true},
		{name: "it changes its type", edit: func() { body = "Op r = n -> 1;" }, want: "Home.b/fn User.m/fn"},
		{name: "an anonymous class", edit: func() { body = "new Op() {};" }, want: "Home.b/new User.m/fn"},
		{name: "an empty body", edit: func() { body = "" }, want: "User.m/fn"},
		{name: "unrelated", file: "q/Z.java", text: "package q; class Z {}", want: "User.m/fn", remembered: true},
		{name: "a subclass", file: "r/S.java", text: "package r; class S implements p.Op {}", want: "S User.m/fn"},
		{name: "its folder goes", file: "r", want: "User.m/fn"},
		{name: "a signature", edit: func() { takes = "java.util.function.IntUnaryOperator" }},
	} {
		switch {
		case step.edit != nil:
			step.edit()
		case step.text != "":
			save(step.file, step.text)
		case step.file != "":
			_ = os.RemoveAll(filepath.Join(folder, step.file))
		}
		text := "package p; class Home { static void take(" + takes + " f) {} void b() {" + body + "} }"
		home := w.Open(filepath.Join(folder, "p", "Home.java"), text)
		if step.file != "" && !step.remembered && !report.DependsOn(filepath.Join(folder, step.file)) {
			t.Errorf("%s: the report does not depend on it", step.name)
		}
		if step.file != "" && cached.matches(newLookup(home, Settings{})) != step.remembered {
			t.Errorf("%s: cached: %t", step.name, !step.remembered)
		}
		memory := prover.recollect(home, Settings{})
		if remembered := memory.recall(1) != nil; remembered != step.remembered {
			t.Errorf("%s: remembered: %t", step.name, remembered)
		}
		expectWords(t, step.name, askIndex(index.New(memory.lookup, home.syntax()), "subtypes Op"), step.want)
		memory.keep(home.members()[1].decl, &Method{Status: Proved}, nil)
		report = &Report{File: home, Uses: memory.lookup.paths(), searches: memory.lookup.searches()}
		cached = memory.lookup.fingerprint()
	}
}

func TestNamingAPackageAddsItToTheProgram(t *testing.T) {
	folder, w := t.TempDir(), NewWorkspace()
	w.Freeze()
	task := txtar.File{Name: "p/Task.java", Data: []byte("package p; public class Task extends Thread {}")}
	if err := txtar.Write(&txtar.Archive{Files: []txtar.File{task}}, folder); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct{ body, want string }{{"", ""}, {"new p.Task();", "Task"}, {"", ""}} {
		home := w.Open(filepath.Join(folder, "Home.java"), "class Home { void m() {"+step.body+"} }")
		p := index.New(newLookup(home, Settings{}), home.syntax())
		expectWords(t, step.body, askIndex(p, "subtypes Thread"), step.want)
	}
}
