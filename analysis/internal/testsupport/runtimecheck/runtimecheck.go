// Package runtimecheck lets tests evaluate JML on the JVM. It shares only the parser with the prover, so that it can
// judge it: annotations travel as syntax trees, and the interpreter in java/ finds their names by reflection.
//
// That one interpreter is driven in two ways. Try calls methods from outside on seeded inputs, which needs no source.
// Watch adds hooks to a program's source, and lets drivers run it. A hook only tells what happens and with which
// values; no annotation is ever turned into Java.
package runtimecheck

import (
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/testsupport/jvmtest"
)

//go:embed java
var interpreter embed.FS

// Library lists the files with our contracts of the JDK.
func Library() (files []*ast.File) {
	for _, name := range slices.Sorted(slices.Values(library.Classes())) {
		if file := library.File(name); !slices.Contains(files, file) {
			files = append(files, file)
		}
	}
	return files
}

// interpret gives a tree to a main class of the interpreter, which answers with lines of JSON.
func interpret[Answer any](ctx context.Context, mainClass, tree string) (answers []Answer, err error) {
	const input = "input.tree"
	files := map[string]string{input: tree}
	names, _ := fs.Glob(interpreter, "java/*.java") // the pattern is well formed
	for _, name := range names {
		text, _ := interpreter.ReadFile(name)
		files[name] = string(text)
	}
	output, err := jvmtest.Run(ctx, files,
		"--add-opens=java.base/java.lang=ALL-UNNAMED", "--add-opens=java.base/java.util=ALL-UNNAMED",
		"-XX:-OmitStackTraceInFastThrow", "runtimecheck."+mainClass, input)
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(output) {
		var answer Answer
		if err := json.Unmarshal([]byte(line), &answer); err != nil {
			return nil, fmt.Errorf("the interpreter printed %q: %w", line, err)
		}
		answers = append(answers, answer)
	}
	return answers, nil
}
