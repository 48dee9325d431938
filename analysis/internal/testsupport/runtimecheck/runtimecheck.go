// Package runtimecheck lets tests evaluate JML contracts on the JVM, against real runs on seeded inputs.
// It shares only the parser and name resolution with the prover, so that it can judge the prover.
package runtimecheck

import (
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/analysis/internal/testsupport/jvmtest"
)

//go:embed java
var checker embed.FS

// Subject is a class on the JVM, with the contracts that it must keep.
type Subject struct {
	Name      string
	Contracts *resolve.Class
	Methods   []*ast.Method // those to run
}

// Outcome is what the JVM showed of a method, or of a class's own declaration.
type Outcome struct {
	Class, Member string
	Runs          int    // on inputs that met the precondition
	Idle          int    // cases whose precondition no input met
	Fault         string // empty if the contract was kept
}

// Classes resolves a file's classes against the library alone.
func Classes(file *ast.File) (classes []*resolve.Class) {
	world := resolve.NewWorld(noFiles{}, file)
	for _, decl := range file.All() {
		classes = append(classes, world.ClassOf(file, decl))
	}
	return classes
}

type noFiles struct{}

func (noFiles) File(string) *ast.File             { return nil }
func (noFiles) Declaring(string, string) []string { return nil }
func (noFiles) Extending(string, string) []string { return nil }
func (noFiles) Roots(*ast.File) []string          { return nil }

// Run compiles sources, which are keyed by file name, and tries each method of each subject on so many inputs.
// A subject from the library is also compared with the JDK's declarations.
func Run(ctx context.Context, subjects []Subject, sources map[string]string, tries int) (outcomes []Outcome, err error) {
	all := map[string]string{"Main.java": mainClass(subjects, tries)}
	maps.Copy(all, sources)
	names, _ := fs.Glob(checker, "java/*.java") // the pattern is well formed
	for _, name := range names {
		text, _ := checker.ReadFile(name)
		all[path.Base(name)] = string(text)
	}
	output, err := jvmtest.Run(ctx, all, "Main")
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(output) {
		var o Outcome
		if err := json.Unmarshal([]byte(line), &o); err != nil {
			return nil, fmt.Errorf("the checker printed %q: %w", line, err)
		}
		outcomes = append(outcomes, o)
	}
	return outcomes, nil
}

// mainClass passes the contracts in pieces, as a string constant is limited to 64 KiB.
func mainClass(subjects []Subject, tries int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "class Main { public static void main(String[] none) throws Exception { Checker.run(%d", tries)
	for _, s := range subjects {
		for line := range strings.Lines(subject(s)) {
			fmt.Fprintf(&text, ",\n%q", line)
		}
	}
	return text.String() + "); } }\n"
}
