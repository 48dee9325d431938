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

func libraryFiles() (files []*ast.File) {
	for _, name := range slices.Sorted(slices.Values(library.Classes())) {
		if file := library.File(name); !slices.Contains(files, file) {
			files = append(files, file)
		}
	}
	return files
}

func TestLibraryParses(t *testing.T) {
	for _, file := range libraryFiles() {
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

func runOnJDK(t *testing.T, files []*ast.File) []runtimecheck.Outcome {
	t.Helper()
	var subjects []runtimecheck.Subject
	for _, file := range files {
		for _, class := range runtimecheck.Classes(file) {
			subjects = append(subjects, runtimecheck.Subject{Name: class.Name, Contracts: class, Methods: class.Decl.Methods})
		}
	}
	outcomes, err := runtimecheck.Run(t.Context(), subjects, nil, 400)
	if err != nil {
		t.Fatal(err)
	}
	return outcomes
}

func TestLibraryAgreesWithTheJDK(t *testing.T) {
	t.Parallel()
	outcomes, runs := runOnJDK(t, libraryFiles()), 0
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
	texts := map[*ast.File]string{library.File("java.util.Collection"): library.File("java.util.Collection").Text}
	for _, m := range mistakes {
		file := library.File(m.class)
		if texts[file] == "" {
			texts[file] = file.Text
		}
		texts[file] = strings.Replace(texts[file], m.right, m.wrong, 1)
	}
	files := []*ast.File{library.File("java.lang.CharSequence")}
	for file, text := range texts {
		files = append(files, java.Parse(file.Path, text))
	}
	outcomes := runOnJDK(t, files)
	for _, m := range mistakes {
		if !slices.ContainsFunc(outcomes, func(o runtimecheck.Outcome) bool { return o.Class == m.class && o.Member == m.member && o.Fault != "" }) {
			t.Errorf("%s: %q in place of %q is not caught", m.class, m.wrong, m.right)
		}
	}
}
