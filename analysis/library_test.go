package analysis_test

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/testsupport/runtimecheck"
)

var libraryFiles = flag.String("library-files", "", "try on the JDK only the contracts in the files that match this")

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
	outcomes, err := runtimecheck.Try(t.Context(), all, subjects, 240)
	if err != nil {
		t.Fatal(err)
	}
	for i, o := range outcomes {
		for _, misfit := range o.Misfits {
			if s := misfit.Situation; isClaimed(misfit) {
				outcomes[i].Fault += fmt.Sprintf("\n%s#%s: %s", s.Maker.Ancestry[0], s.Maker.Name, misfit.Fault)
			}
		}
	}
	return outcomes
}

// isClaimed reports whether the prover would use the contract in the situation in which it was not kept.
func isClaimed(misfit runtimecheck.Misfit) bool {
	s := misfit.Situation
	has, needs := s.Maker.Gives(s.Natural)|library.Readable, s.Called.Needs()
	if strings.HasPrefix(s.Maker.Name, "new") {
		has |= s.Maker.All()
	}
	if misfit.Fault == "holds null" {
		return has.Has(library.NoNull)
	}
	if s.IsView {
		has &^= library.Growable
	}
	if s.IsDisturbed {
		needs |= s.Called.Watches()
	}
	if s.IsDisturbed && s.Called.Facts().Has(library.View) && s.Called.Ancestry[0] == "java.util.Map" {
		needs |= library.Modifiable // for the identity of its views
	}
	isAboutOrder := strings.Contains(misfit.Fault, "its frame") || strings.Contains(misfit.Fault, "version")
	if s.Called.Facts().Has(library.Reorders) && isAboutOrder {
		needs |= library.Steady // only iterating shows the order, and that is watched
	}
	if isAboutComparing(misfit) {
		return false
	}
	if s.PassesNull && strings.Contains(misfit.Fault, "NullPointerException") {
		needs |= s.Called.ForNull()
	}
	return has.Has(needs)
}

// isAboutComparing reports whether a call has thrown on elements that have no order, which is a caveat.
func isAboutComparing(misfit runtimecheck.Misfit) bool {
	s := misfit.Situation
	compares := s.Called.Facts().Has(library.Compares) || s.Maker.Facts().Has(library.Compares)
	isNullInOrder := s.Called.Facts()&(library.Compares|library.Unwraps) == library.Compares &&
		strings.Contains(misfit.Fault, "NullPointerException")
	return isNullInOrder || compares && !s.Natural && strings.Contains(misfit.Fault, "ClassCastException")
}

// checkTraitsMatter shows that the trials have teeth: for each trait, some contract fails where it is missing.
func checkTraitsMatter(t *testing.T, outcomes []runtimecheck.Outcome) {
	t.Helper()
	var missed library.Traits
	for _, o := range outcomes {
		for _, misfit := range o.Misfits {
			s := misfit.Situation
			needs := s.Called.Needs() | s.Called.Watches() | s.Called.ForNull()
			if misfit.Fault != "holds null" {
				missed |= needs &^ (s.Maker.Gives(s.Natural) | s.Maker.All())
			}
		}
	}
	if idle := library.Ordinary &^ missed; idle != 0 {
		t.Errorf("no container was seen to fail to %q", idle.Phrases())
	}
}

func TestPreconditionsNameNoGhostField(t *testing.T) {
	var ghosts, conditions []string
	for _, file := range runtimecheck.Library() {
		for _, class := range file.All() {
			for _, f := range class.Fields {
				if f.Modifiers.Has("ghost") && class.Name != "Enum" && f.Name != "value" {
					ghosts = append(ghosts, f.Name)
				}
			}
			for _, m := range class.Methods {
				conditions = append(conditions, demandsOf(file, m)...)
			}
		}
	}
	ghost := regexp.MustCompile(`\b(` + strings.Join(ghosts, "|") + `)\b($|[^(])`)
	for _, condition := range conditions {
		// A field is followed by an operator or by nothing, and a word of a sentence by another.
		words := library.InWords(condition, "it")
		if ghost.MatchString(regexp.MustCompile(`the \w+ [a-z]+`).ReplaceAllString(words, "")) {
			t.Errorf("%q is told as %q", condition, words)
		}
	}
	if len(conditions) < 100 {
		t.Errorf("only %d preconditions were found", len(conditions))
	}
}

// demandsOf lists the conditions that a call may be told to have failed, with the parameters' names masked.
func demandsOf(file *ast.File, m *ast.Method) (conditions []string) {
	for _, c := range m.Cases {
		for _, clause := range ast.ClausesOf(c.Clauses, "requires") {
			if c.Behavior == "exceptional_behavior" || c.Behavior == "behavior" {
				continue
			}
			for _, e := range append(ast.Conjuncts(clause.Exprs[0]), clause.Exprs[0]) {
				text := file.OneLine(e.Span)
				for _, param := range m.Params {
					text = regexp.MustCompile(`\b`+param.Name+`\b`).ReplaceAllString(text, "x")
				}
				conditions = append(conditions, text)
			}
		}
	}
	return conditions
}

func TestLibraryAgreesWithTheJDK(t *testing.T) {
	t.Parallel()
	tried := slices.DeleteFunc(runtimecheck.Library(), func(f *ast.File) bool {
		return !regexp.MustCompile(*libraryFiles).MatchString(f.Path)
	})
	outcomes, runs := runOnJDK(t, runtimecheck.Library(), tried), 0
	for _, o := range outcomes {
		if runs += o.Runs; o.Fault != "" {
			t.Errorf("%s.%s: %s", o.Class, o.Member, o.Fault)
		} else if o.Idle > 0 {
			t.Errorf("%s.%s: no input meets the precondition of %d of its cases", o.Class, o.Member, o.Idle)
		}
	}
	checkTraitsMatter(t, outcomes)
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
		{"java.util.Queue", "this instanceof Deque ==> elements", "elements", "add[java.lang.Object]"},
		{"java.lang.StringBuilder", "append(/*@ nullable @*/ String", "append(String", "append[java.lang.String]"},
		{"java.util.Arrays", "requires from > below", "requires from > below + 1", "fill[int[], int, int, int]"},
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
