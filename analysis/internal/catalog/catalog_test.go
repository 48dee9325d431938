package catalog

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func readText(path string) string {
	content, _ := os.ReadFile(path)
	return string(content)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	_ = os.MkdirAll(filepath.Dir(path), 0o700)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestWords(t *testing.T) {
	for _, c := range []struct{ text, has, lacks string }{
		{`/* a */ b // c` + "\n" + `"d" 'e' \u0066`, "b f", "a c d e @jml"},
		{"//@ ensures g(x);\n/*@ pure @*/ //@Override", "@jml g x pure", "Override"},
		{"f(x -> x); a - b > c", "-> @function", ":: @class"},
		{"f(A::b)", ":: @function", "->"},
		{"class A<T> extends p.B<T> implements @N({1}) C, D { E e; }", "<:B <:C <:D @class", "<:A <:E"},
		{"List<? extends A> a = f(new B(), new C<int[]>(new D(x)) {});", "<:C @class", "<:A <:B <:D"},
		{"x = new @N(1) A() { }; if (new B().c()) { }", "<:A", "<:B"},
		{"enum E { A { } }", "<:E", "<:A"},
		{"int a() { return b(); } List<T> c(int[] d) { x.e(); f(); } int[] g();", "a( c( g(", "b( e( f("},
	} {
		s := Summarize(c.text)
		for word := range strings.FieldsSeq(c.has + " " + c.lacks) {
			if want := slices.Contains(strings.Fields(c.has), word); s.Has(word) != want {
				t.Errorf("%s: has %s: %t", c.text, word, !want)
			}
		}
	}
}

func TestDeclarations(t *testing.T) {
	for text, want := range map[string]string{
		"@A package a . b; class C { class D {} Object o = C.class; } @interface E {}": "a.b [C E]",
		"/* class A */ record B(int record) {} enum\nC {}":                             " [B C]",
		"class A { void m() { } class B {}":                                            " [A B]",
	} {
		if s := Summarize(text); fmt.Sprint(s.Package, " ", s.Classes) != want {
			t.Errorf("%s: got %q %v", text, s.Package, s.Classes)
		}
	}
}

func TestWhichFilesCount(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{
		"A.java": "import p.B;", "A.jml": "", "Stray.java": "package s;", "A.txt": "", "pom.xml": "",
		"p/B.java": "package p; import q.*;", "p/Wrong.java": "package q;", "q/C.java": "package q;",
		"r/D.java": "package r;", "r/build/E.java": "package r.build;", "build/F.java": "package build;",
		".git/G.java": "", "no-name/H.java": "",
	} {
		write(t, filepath.Join(root, name), text+" word")
	}
	_ = os.Symlink(root, filepath.Join(root, "p", "loop"))
	for r, want := range map[Root]string{
		{Path: root}:                              "A.java A.jml B.java C.java D.java E.java",
		{Path: root, Guessed: true}:               "A.java A.jml B.java C.java",
		{Path: root, Guessed: true, Package: "s"}: "A.java A.jml Stray.java B.java C.java",
	} {
		paths, incomplete := New(readText).Mentioning([]Root{r}, "word")
		for i := range paths {
			paths[i] = filepath.Base(paths[i])
		}
		if got := strings.Join(paths, " "); got != want || incomplete {
			t.Errorf("%+v: got %s; incomplete: %t", r, got, incomplete)
		}
	}
}

func TestWalkIsBounded(t *testing.T) {
	root := t.TempDir()
	for i := range mostStrays + 10 {
		_ = os.Mkdir(filepath.Join(root, fmt.Sprint("f", i)), 0o700)
	}
	c := New(readText)
	if _, incomplete := c.Mentioning([]Root{{Path: root}}, "word"); !incomplete {
		t.Error("the walk is said to be complete")
	}
	if _, incomplete := c.Mentioning([]Root{{Path: root, Guessed: true}}, "word"); incomplete {
		t.Error("folders that nothing names were walked")
	}
}

// After each random change, at once, the answers are those of a new catalog. All texts in a folder have one size.
func TestFollowsChanges(t *testing.T) {
	for _, watched := range []bool{false, true} {
		above, elsewhere := t.TempDir(), filepath.Join(t.TempDir(), "Linked.java")
		root, random := filepath.Join(above, "project", "src"), rand.New(rand.NewPCG(1, 2))
		c, buffers := New(readText), map[string]*string{}
		if watched {
			defer c.Watch()()
		}
		packages := []string{"p", "q", "p/r"}
		answers := func(c *Catalog) (all string) {
			c.Sync()
			for _, class := range []string{"C0", "C1", "C2"} {
				all += fmt.Sprint(c.Mentioning([]Root{{Path: root}}, class))
				for _, pkg := range packages {
					all += fmt.Sprint(c.Declaring(filepath.Join(root, pkg), class))
				}
			}
			return all
		}
		for step := range 600 {
			pkg := packages[random.IntN(len(packages))]
			folder := filepath.Join(root, pkg)
			path := filepath.Join(folder, fmt.Sprint("F", random.IntN(3), ".java"))
			text := fmt.Sprintf("package %s; class C%d {}", strings.ReplaceAll(pkg, "/", "."), random.IntN(3))
			switch random.IntN(16) { // what cannot be done is left undone
			case 0:
				_ = os.Remove(path)
			case 1:
				_ = os.RemoveAll(folder)
			case 2:
				_ = os.Rename(folder, filepath.Join(root, packages[random.IntN(len(packages))]))
			case 3:
				_ = os.Rename(filepath.Dir(root), filepath.Join(above, fmt.Sprint(step)))
			case 4:
				buffers[path] = &text
				c.SetBuffer(path, &text)
			case 5, 6, 7:
				delete(buffers, path)
				c.SetBuffer(path, nil)
			case 8:
				_ = os.Symlink(elsewhere, filepath.Join(folder, "Link.java"))
			case 9:
				write(t, elsewhere, text)
			default:
				write(t, path, text)
			}
			fresh := New(readText)
			for path, text := range buffers {
				fresh.SetBuffer(path, text)
			}
			if got, want := answers(c), answers(fresh); got != want {
				t.Fatalf("watched: %t, step %d:\n got %s\nwant %s", watched, step, got, want)
			}
		}
	}
}

func TestOnlyWhatChangedIsRead(t *testing.T) {
	root := t.TempDir()
	path := func(i int) string { return filepath.Join(root, "p", fmt.Sprint("F", i, ".java")) }
	for i := range 20 {
		write(t, path(i), "package p;")
	}
	var reads atomic.Int32
	c := New(func(path string) string { reads.Add(1); return readText(path) })
	defer c.Watch()()
	if c.Version(path(0)); reads.Load() != 0 {
		t.Error("a file was read before any question")
	}
	if !c.folders[filepath.Dir(path(0))].watched {
		t.Skip("this file system is polled")
	}
	c.Mentioning([]Root{{Path: root}}, "word")
	write(t, path(0), "package p; word")
	c.Sync()
	found, _ := c.Mentioning([]Root{{Path: root}}, "word")
	if len(found) != 1 || reads.Load() != 21 || len(c.polled) > 1 {
		t.Errorf("found %v with %d reads, and %d folders are polled", found, reads.Load(), len(c.polled))
	}
}
