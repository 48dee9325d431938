package runtimecheck_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/testsupport/runtimecheck"
)

// The header of each program in testdata has a line for each run: "verdict events: statements". The events are all that
// the run shows, each as kind@label, where the line of the clause ends with "// label". Without a label it is the kind
// alone. Every method counts as verified unless its name starts with "plain".
var (
	runLine  = regexp.MustCompile(`(?m)^(kept|excused|broken)([^:\n]*): (.*)$`)
	label    = regexp.MustCompile(`// (\w+)$`)
	verdicts = map[runtimecheck.Verdict]string{
		runtimecheck.Kept: "kept", runtimecheck.Excused: "excused", runtimecheck.Broken: "broken",
	}
)

type sample struct {
	name  string
	runs  [][]string
	files map[string]*ast.File
}

func readSample(t *testing.T, path string) (sample, runtimecheck.Program) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	s := sample{filepath.Base(path), runLine.FindAllStringSubmatch(string(archive.Comment), -1), map[string]*ast.File{}}
	program := runtimecheck.Program{MustNotWrap: func(at runtimecheck.Place) bool { return s.label(at) == "@wraps" }}
	for _, file := range archive.Files {
		s.files[file.Name] = java.Parse(file.Name, string(file.Data))
		program.Files = append(program.Files, s.files[file.Name])
	}
	for i, run := range s.runs {
		const driver = "class Run%d { public static void main(String[] none) throws Exception { %s } }"
		program.Drivers = append(program.Drivers, runtimecheck.Driver{
			Class: fmt.Sprint("Run", i), Source: fmt.Sprintf(driver, i, run[3]), Assertions: true,
		})
	}
	return s, program
}

// rest is the line from a place on; it is empty in the library.
func (s sample) rest(at runtimecheck.Place) (line string) {
	if file := s.files[at.Path]; file != nil {
		line, _, _ = strings.Cut(file.Text[at.Span.Start:], "\n")
	}
	return line
}

func (s sample) label(at runtimecheck.Place) string {
	if match := label.FindStringSubmatch(s.rest(at)); match != nil {
		return "@" + match[1]
	}
	return ""
}

func (s sample) summary(run runtimecheck.Run) []string {
	events := map[string]bool{}
	for _, e := range run.Events {
		events[e.Kind+s.label(e.Clause)] = true
	}
	if run.Stopped {
		events["stopped"] = true
	}
	verdict, _ := run.Judge(func(method runtimecheck.Place) bool {
		return s.rest(method) != "" && !strings.HasPrefix(s.rest(method), "plain")
	})
	return append([]string{verdicts[verdict]}, slices.Sorted(maps.Keys(events))...)
}

func TestWatch(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	samples, programs := make([]sample, len(paths)), make([]runtimecheck.Program, len(paths))
	for i, path := range paths {
		samples[i], programs[i] = readSample(t, path)
	}
	runs, err := runtimecheck.Watch(t.Context(), programs)
	if err != nil || len(runs) == 0 {
		t.Fatal("nothing was run:", err)
	}
	for i, s := range samples {
		for j, run := range runs[i] {
			if run.Error != "" {
				t.Errorf("%s: %s", s.name, run.Error)
				break
			}
			want := append([]string{s.runs[j][1]}, slices.Sorted(strings.FieldsSeq(s.runs[j][2]))...)
			if got := s.summary(run); !cmp.Equal(want, got) {
				t.Errorf("%s: %s\n\tgot %v: %+v", s.name, s.runs[j][0], got, run)
			}
		}
	}
}
