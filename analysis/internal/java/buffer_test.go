package java_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
)

// twins compares two trees in all their exported fields, and in which nodes they share.
type twins struct{ left, right map[any]any }

// difference is the path to where the trees differ, or "".
func (t twins) difference(a, b reflect.Value) string {
	switch a.Kind() {
	case reflect.Pointer:
		x, y := a.Interface(), b.Interface()
		if a.IsNil() && b.IsNil() || t.left[x] == y {
			return ""
		}
		if a.IsNil() || b.IsNil() || t.left[x] != nil || t.right[y] != nil {
			return " is another node"
		}
		t.left[x], t.right[y] = y, x
		return t.difference(a.Elem(), b.Elem())
	case reflect.Struct:
		for i := range a.NumField() {
			if a.Field(i).CanInterface() {
				if path := t.difference(a.Field(i), b.Field(i)); path != "" {
					return "." + a.Type().Field(i).Name + path
				}
			}
		}
	case reflect.Slice:
		if a.Len() != b.Len() {
			return " has another length"
		}
		for i := range a.Len() {
			if path := t.difference(a.Index(i), b.Index(i)); path != "" {
				return fmt.Sprint("[", i, "]", path)
			}
		}
	case reflect.Func:
	default:
		if !a.Equal(b) {
			return fmt.Sprintf(" is %v, not %v", a, b)
		}
	}
	return ""
}

func editedSources(t *testing.T) (sources []string) {
	t.Helper()
	read := func(path string) string {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	for _, text := range strings.Split(read("testdata/contracts.txt"), "\n\n") {
		contract, _, _ := strings.Cut(text, arrow)
		method := contract + "\nint f() { // @ assert x;\n/*@ assert y; */ }\n"
		sources = append(sources, "class A {\n"+method+method+"}")
	}
	paths, _ := filepath.Glob("../../../testdata/jml/*.java")
	if len(paths) == 0 {
		t.Fatal("there are no cases")
	}
	for _, path := range paths {
		sources = append(sources, read(path))
	}
	return sources
}

func TestBufferGivesWhatParseGives(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	typed := []string{"", " ", "x", "{", "}", ";", "/*", "*/", "//@", "\n", `"`, `\`, "/*@ pure */", "void g() {}"}
	for _, source := range editedSources(t) {
		var buffer java.Buffer
		versions := []string{source, "\n" + source}
		for range 3 {
			at := random.IntN(len(source))
			rest := source[min(len(source), at+random.IntN(3)):]
			versions = append(versions, source[:at]+typed[random.IntN(len(typed))]+rest, source)
		}
		for _, text := range versions {
			got, want := reflect.ValueOf(buffer.Parse("A.java", text)), reflect.ValueOf(java.Parse("A.java", text))
			if path := (twins{map[any]any{}, map[any]any{}}).difference(got, want); path != "" {
				t.Fatalf("file%s, in\n%s", path, text)
			}
		}
	}
}

func TestBufferKeepsAContractThatHasNotMoved(t *testing.T) {
	var buffer java.Buffer
	contract := func(body string) *ast.Case {
		file := buffer.Parse("A.java", "class A { /*@ requires x; */ void f() {"+body+"} }")
		return file.Classes[0].Methods[0].Cases[0]
	}
	if before, after := contract(""), contract("return;"); before != after {
		t.Error("the contract was parsed again")
	}
}
