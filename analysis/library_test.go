package analysis_test

import (
	"slices"
	"strings"
	"testing"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/testsupport/runtimecheck"
)

func TestLibraryParses(t *testing.T) {
	for _, file := range runtimecheck.Library() {
		faults := slices.Clone(file.Errors)
		for _, class := range file.All() {
			faults = append(faults, class.Errors...)
			for _, m := range class.Methods {
				_, inBody := m.Body()
				faults = slices.Concat(faults, m.Errors, inBody)
			}
		}
		for _, fault := range faults {
			t.Errorf("%s: %s at %q", file.Path, fault.Message, file.Source(fault.Span))
		}
		for _, class := range file.Classes {
			if library.File(file.Package+"."+class.Name) != file {
				t.Errorf("%s: %s is not in the index", file.Path, class.Name)
			}
		}
	}
}

// runOnJDK tries some files of a library.
func runOnJDK(t *testing.T, all, tried []*ast.File) []runtimecheck.Outcome {
	t.Helper()
	var subjects []runtimecheck.Subject
	for _, file := range tried {
		subjects = append(subjects, runtimecheck.Subject{File: file})
	}
	outcomes, err := runtimecheck.Try(t.Context(), all, subjects, 400)
	if err != nil {
		t.Fatal(err)
	}
	return outcomes
}

func TestLibraryAgreesWithTheJDK(t *testing.T) {
	t.Parallel()
	outcomes, runs := runOnJDK(t, runtimecheck.Library(), runtimecheck.Library()), 0
	for _, o := range outcomes {
		if runs += o.Runs; o.Fault != "" {
			t.Errorf("%s.%s: %s", o.Class, o.Member, o.Fault)
		} else if o.Idle > 0 {
			t.Errorf("%s.%s: no input meets the precondition of %d of its cases", o.Class, o.Member, o.Idle)
		}
	}
	if t.Logf("%d classes and methods, %d calls", len(outcomes), runs); runs == 0 {
		t.Error("nothing was run")
	}
}

func TestWrongLibraryContractsAreCaught(t *testing.T) {
	t.Parallel()
	mistakes := []struct{ class, right, wrong, member string }{
		{"java.lang.Math", "0 <= a || a == Integer.MIN_VALUE", "0 <= a", "abs[int]"},
		{"java.lang.Math", "E = 2.7", "E = 2.6", "class"},
		{"java.lang.Math", "long round(double", "int round(double", "round[double]"},
		{"java.lang.Math", "signals_only Arithmetic", "signals_only NullPointer", "addExact[int, int]"},
		{"java.lang.String", "CharSequence, Serializable", "Serializable", "class"},
		{"java.lang.Character", "toUpperCase(int", "toTitleCase(int", "toUpperCase[char]"},
		{"java.lang.System", "to + length - 1]", "to + length - 2]", "arraycopy[int[], int, int[], int, int]"},
		{"java.util.List", "also assignable size, elements, version", "also assignable size, elements", "add[java.lang.Object]"},
		{"java.util.Map", "(keys.has[own] ? 0 : 1)", "1", "put[java.lang.Object, java.lang.Object]"},
	}
	texts := map[*ast.File]string{}
	for _, m := range mistakes {
		file := library.File(m.class)
		if texts[file] == "" {
			texts[file] = file.Text
		}
		texts[file] = strings.Replace(texts[file], m.right, m.wrong, 1)
	}
	all, wrong := runtimecheck.Library(), []*ast.File{}
	for i, file := range all {
		if text, changed := texts[file]; changed {
			all[i] = java.Parse(file.Path, text)
			wrong = append(wrong, all[i])
		}
	}
	outcomes := runOnJDK(t, all, wrong)
	for _, m := range mistakes {
		if !slices.ContainsFunc(outcomes, func(o runtimecheck.Outcome) bool { return o.Class == m.class && o.Member == m.member && o.Fault != "" }) {
			t.Errorf("%s: %q in place of %q is not caught", m.class, m.wrong, m.right)
		}
	}
}
