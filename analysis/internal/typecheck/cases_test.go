package typecheck_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/classpath"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// A case is a Java file with markers in its comments. Those in jdk/ are checked with a JDK, those in bare/ without
// one, and those in both/ either way. Each fault must have a marker on its line.
//
//	WRONG "part of the message", MISSING "…", UNMODELLED "…"
//	IS «expression» "what describe says of the first one with that text on the line"
//	SEES «text» "the variables that can be named where the text first stands on the line"
var marker = regexp.MustCompile(`(WRONG|MISSING|UNMODELLED|IS|SEES)(?: «(.*?)»)? "(.*?)"`)

var faultWords = [...]string{typecheck.Wrong: "WRONG", typecheck.Missing: "MISSING", typecheck.Unmodelled: "UNMODELLED"}

func spell(t *types.Type) string {
	var args []string
	for _, arg := range t.Args {
		args = append(args, spell(arg))
	}
	if t.Kind == types.Object && len(args) > 0 {
		return t.String() + "<" + strings.Join(args, ", ") + ">"
	}
	return t.String()
}

func names(locals []*typecheck.Local) string {
	var all []string
	for _, l := range locals {
		all = append(all, l.Decl.Name)
	}
	return strings.Join(all, " ")
}

func describe(info *typecheck.Info, r *typecheck.Expr) string {
	text := spell(r.Type)
	if r.Constant != nil {
		text += fmt.Sprint(" = ", r.Constant)
	}
	if r.Converted != nil && spell(r.Converted) != spell(r.Type) {
		text += " to " + spell(r.Converted)
	}
	if r.Field != nil {
		text += ", field of " + r.Field.Class.ShortName()
	}
	if r.Instance != nil {
		text += ", in " + r.Instance.ShortName()
	}
	if r.Call != nil && r.Call.Described != nil {
		m := r.Call.Described
		text += ", by " + m.Class.ShortName() + "." + strings.ReplaceAll(m.Signature(), "java.lang.", "")
	}
	if r.Function != nil {
		text += ", as " + r.Function.Method.Overridden()[0].Name
	}
	if class := classOf(r); class != nil && len(info.Captured(class)) > 0 {
		text += ", with " + names(info.Captured(class))
	}
	if r.Fault != nil {
		text += ", faulty"
	}
	return text
}

func classOf(r *typecheck.Expr) *types.Class {
	if r.Function != nil {
		return r.Function.Method.Class
	}
	return r.Type.Class
}

func checkCase(t *testing.T, file *ast.File, path *classpath.Path) {
	info, faults, exprs := checkWhole(t, file, path)
	start, number := 0, 0
	for line := range strings.Lines(file.Text) {
		number++
		onLine := func(at ast.Span) bool { return start <= at.Start && at.Start < start+len(line) }
		for _, m := range marker.FindAllStringSubmatch(line, -1) {
			word, text, want, got := m[1], m[2], m[3], "nothing"
			switch word {
			case "IS":
				if i := slices.IndexFunc(exprs, func(e *ast.Expr) bool {
					return onLine(e.Span) && file.Source(e.Span) == text
				}); i >= 0 {
					got = describe(info, info.Of(exprs[i]))
				}
			case "SEES":
				got = names(info.VisibleAt(file, start+strings.Index(line, text)).Locals)
			default:
				if i := slices.IndexFunc(faults, func(f *typecheck.Fault) bool {
					return onLine(f.Span) && faultWords[f.Kind] == word && strings.Contains(f.Message, want)
				}); i >= 0 {
					got, faults = want, slices.Delete(faults, i, i+1)
				}
			}
			if got != want {
				t.Errorf("line %d: %s, but got %s", number, m[0], got)
			}
		}
		start += len(line)
	}
	for _, f := range faults {
		t.Errorf("line %d: unexpected %s %s", 1+strings.Count(file.Text[:f.Span.Start], "\n"), faultWords[f.Kind],
			f.Message)
	}
}

func readCase(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestCases(t *testing.T) {
	for mode, path := range map[string]*classpath.Path{"jdk": jdk(), "bare": nil} {
		own, _ := filepath.Glob("testdata/" + mode + "/*.java")
		shared, _ := filepath.Glob("testdata/both/*.java")
		for _, name := range slices.Concat(own, shared) {
			t.Run(mode+"/"+filepath.Base(name),
				func(t *testing.T) { checkCase(t, java.Parse(name, readCase(t, name)), path) })
		}
	}
}
