package analysis_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/testsupport/jvmtest"
	"loopscope/analysis/internal/testsupport/runtimecheck"
	"loopscope/rules"
)

var (
	plainCode    = flag.String("plain-code", "../testdata/plain/Safety.java", "the plain Java to mutate")
	plainMutants = flag.Int("plain-mutants", 40, "how many mutants of plain methods to take")
)

// plainMutant is a file in which one static method is changed.
type plainMutant struct {
	original    *ast.File
	method      *ast.Method
	text, about string
}

var simpleType = regexp.MustCompile(`^(final )?(int|long|double|byte|char|boolean|String)(\[\])* \w+(\[\])*$`)

// canBeTried reports whether Crashes.java can find a method and make its inputs.
func canBeTried(file *ast.File, class *ast.Class, m *ast.Method) bool {
	body, _ := m.Body()
	isOverload := func(other *ast.Method) bool { return other != m && other.Name == m.Name }
	isOdd := func(p *ast.Variable) bool { return !simpleType.MatchString(file.OneLine(p.Span)) }
	return m.Kind == ast.Ordinary && m.Modifiers.Has("static") && len(m.Params) > 0 && len(ast.Loops(body)) > 0 &&
		!slices.ContainsFunc(class.Methods, isOverload) && !slices.ContainsFunc(m.Params, isOdd)
}

var offByOneOrSkipped = regexp.MustCompile(`^\s*(<=?|>=?|\{\}|\(-?\d+\))\s*$`)

func plainMutantsOf(file *ast.File) (all []plainMutant) {
	for _, class := range file.Classes[:min(1, len(file.Classes))] {
		for _, m := range class.Methods {
			if !canBeTried(file, class, m) {
				continue
			}
			isOther := func(c runtimecheck.Mutation) bool { return !offByOneOrSkipped.MatchString(c.Text) }
			changes := slices.DeleteFunc(runtimecheck.Mutations(file, m), isOther)
			body, _ := m.Body()
			for _, loop := range ast.Loops(body) {
				if len(loop.Update) == 1 {
					changes = append(changes, runtimecheck.Mutation{Span: loop.Update[0].Span})
				}
			}
			for _, c := range changes {
				line := 1 + strings.Count(file.Text[:c.Span.Start], "\n")
				about := fmt.Sprintf("%s:%d: %q for %q", file.Path, line, c.Text, file.Source(c.Span))
				all = append(all, plainMutant{file, m, c.Apply(file), about})
			}
		}
	}
	return all
}

// counted lets Crashes.java count the iterations, and tell what is thrown on purpose.
func counted(path, text string) string {
	file := analysis.NewWorkspace().Open(path, text)
	var edits []analysis.Fix
	around := func(span ast.Span, before, after string) {
		edits = append(edits, analysis.Fix{Span: ast.Span{Start: span.Start, End: span.Start}, Text: before},
			analysis.Fix{Span: ast.Span{Start: span.End, End: span.End}, Text: after})
	}
	ast.Visitor{Stmt: func(s *ast.Stmt) bool {
		if s.Kind == ast.Loop && s.Form != rules.ForEach {
			around(s.Body.Span, "{ crashes.Crashes.step(); ", "}")
		} else if s.Kind == ast.Throw {
			around(s.X.Span, "crashes.Crashes.onPurpose(", ")")
		}
		return true
	}}.WalkClass(java.Parse(path, text).Classes[0])
	return file.Edited(edits)
}

// onTheJVM gives the answer of Crashes.java for each mutant.
func onTheJVM(t *testing.T, mutants []plainMutant) []string {
	harness, err := os.ReadFile("testdata/Crashes.java")
	files := map[string]string{"Crashes.java": string(harness)}
	for i, m := range mutants {
		source := fmt.Sprintf("m%d/source.txt", i)
		class := strings.TrimPrefix(m.original.Package+"."+m.original.Classes[0].Name, ".")
		files[source] = counted(m.original.Path, m.text)
		files["jobs.txt"] += fmt.Sprintln(source, class, m.method.Name)
	}
	output, runErr := jvmtest.Run(t.Context(), files, "crashes.Crashes")
	answers := strings.Split(strings.TrimSpace(output), "\n")
	if err != nil || runErr != nil || len(answers) != len(mutants) {
		t.Fatal(err, runErr, output)
	}
	return answers
}

func TestPlainMutantsThatFailOnTheJVMAreNotProved(t *testing.T) {
	prover, settings := startProver(t), analysis.DefaultSettings()
	settings.All = true
	verdict := func(m plainMutant, text string) *analysis.Method {
		path, _ := filepath.Abs(m.original.Path)
		file := analysis.NewWorkspace().Open(path, text)
		return prover.VerdictAt(t.Context(), file, m.method.NameSpan.Start, settings)
	}
	var all, mutants []plainMutant
	paths, _ := analysis.JavaFiles(strings.Fields(*plainCode))
	for _, path := range paths {
		all = append(all, plainMutantsOf(java.Parse(path, load(t, path).Text()))...)
	}
	isProved := map[*ast.Method]bool{}
	var originals []plainMutant
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(len(all)) {
		m := all[i]
		if _, known := isProved[m.method]; !known && len(mutants) < *plainMutants {
			isProved[m.method] = verdict(m, m.original.Text).Status == analysis.Proved
			if isProved[m.method] {
				originals = append(originals, plainMutant{m.original, m.method, m.original.Text, m.about})
			}
		}
		if isProved[m.method] && len(mutants) < *plainMutants {
			mutants = append(mutants, m)
		}
	}
	for i, answer := range onTheJVM(t, originals) {
		if strings.HasPrefix(answer, "crash") {
			t.Errorf("the method of %s is proved, but the JVM shows: %s", originals[i].about, answer)
		}
		if answer != "fine" { // it needs other files, or more steps than a run may take
			mutants = slices.DeleteFunc(mutants, func(m plainMutant) bool { return m.method == originals[i].method })
		}
	}
	count := map[string]int{}
	isRefuted := func(o analysis.Obligation) bool { return o.Status == analysis.Refuted }
	for i, answer := range onTheJVM(t, mutants) {
		kind, _, _ := strings.Cut(answer, " ")
		if count[kind]++; kind != "crash" && kind != "endless" {
			continue
		}
		switch v := verdict(mutants[i], mutants[i].text); {
		case v.Status == analysis.Proved:
			t.Errorf("%s is proved, but the JVM shows: %s", mutants[i].about, answer)
		case slices.ContainsFunc(v.Obligations, isRefuted):
			count["refuted"]++
		}
	}
	if t.Log(len(mutants), "mutants:", count); count["crash"] == 0 || count["endless"] == 0 || count["refuted"] == 0 {
		t.Error("some mutants must crash, some must not end, and some must be refuted")
	}
}
