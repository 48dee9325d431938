package analysis_test

import (
	"bytes"
	"flag"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"loopscope/analysis"
)

// notTopics are the folders of testdata that other tests read in their own way.
var notTopics = []string{"infer", "peel"}

// demo is the file of a program that shows its fault on the JVM. The checker does not see it.
const demo = "Demo.java"

// testCase is a .java file of testdata, or a .txtar file whose first line is "want: …".
type testCase struct {
	name  string // its path in testdata
	want  string // of a whole program; empty for a single file
	flags []string
	files []txtar.File
}

func testCases(t *testing.T) (cases []testCase) {
	t.Helper()
	testdata := os.DirFS("../testdata")
	err := fs.WalkDir(testdata, ".", func(name string, entry fs.DirEntry, err error) error {
		if slices.Contains(notTopics, name) {
			return fs.SkipDir
		} else if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(testdata, name)
		switch text := string(content); {
		case path.Ext(name) == ".java":
			first, _, _ := strings.Cut(text, "\n")
			file := txtar.File{Name: entry.Name(), Data: content}
			cases = append(cases, testCase{name, "", wordsAfter("// FLAGS", first), []txtar.File{file}})
		case path.Ext(name) == ".txtar" && strings.HasPrefix(text, "want: "): // the others are scripts
			archive := txtar.Parse(content)
			header := string(archive.Comment)
			cases = append(cases, testCase{name, strings.Fields(header)[1], wordsAfter("flags:", header),
				archive.Files})
		}
		return err
	})
	if err != nil || len(cases) == 0 {
		t.Fatal("no cases:", err)
	}
	return cases
}

// needsNewerJavac reports whether a case is beyond Java 17, which is all that the tests may ask of the JDK.
func (c testCase) needsNewerJavac() bool { return path.Base(path.Dir(c.name)) == "level21" }

// wordsAfter gives the rest of the line that starts with a prefix.
func wordsAfter(prefix, text string) []string {
	for line := range strings.Lines(text) {
		if rest, found := strings.CutPrefix(line, prefix); found {
			return strings.Fields(rest)
		}
	}
	return nil
}

// settings reads the case's flags, which are those of check.
func (c testCase) settings(t *testing.T) analysis.Settings {
	t.Helper()
	s := analysis.DialectDefaults()
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.StringVar(&s.Int, "int", s.Int, "")
	flags.StringVar(&s.Dialect, "dialect", s.Dialect, "")
	flags.BoolVar(&s.NullableByDefault, "nullable-by-default", s.NullableByDefault, "")
	flags.BoolVar(&s.All, "all", s.All, "")
	flags.IntVar(&s.Unwind, "unwind", s.Unwind, "")
	flags.Func("timeout", "", func(text string) error {
		seconds, err := strconv.ParseFloat(text, 64)
		s.Timeout = time.Duration(seconds * float64(time.Second))
		return err
	})
	if err := flags.Parse(c.flags); err != nil || flags.NArg() > 0 {
		t.Fatal("bad flags:", c.flags, err)
	}
	if s.All { // a plain method gets a share of the timeout, which other tests must not take from it
		s.Timeout *= 3
	}
	return s
}

// check verifies the case in a folder of its own, where it cannot see the classes of its neighbours.
func (c testCase) check(t *testing.T, prover *analysis.Prover) (reports []*analysis.Report) {
	t.Helper()
	folder := t.TempDir()
	for _, file := range c.files {
		if c.want != "" && file.Name == demo {
			continue
		}
		name := filepath.Join(folder, file.Name)
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, file.Data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	paths, faults := analysis.JavaFiles([]string{folder})
	if len(paths) == 0 || len(faults) > 0 {
		t.Fatal("no Java files:", faults)
	}
	workspace := analysis.NewWorkspace()
	for _, name := range paths {
		file, err := workspace.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		report, err := prover.Check(t.Context(), file, analysis.CheckOptions{Settings: c.settings(t)})
		if err != nil {
			t.Fatal(err)
		}
		reports = append(reports, report)
	}
	return reports
}

// isUnwatchable reports whether a case says that a watched run cannot show its failures.
func (c testCase) isUnwatchable() bool {
	return slices.ContainsFunc(c.files, func(f txtar.File) bool {
		return bytes.Contains(f.Data, []byte("// UNWATCHED"))
	})
}
