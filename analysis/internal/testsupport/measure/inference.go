package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"loopscope/analysis"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
)

// withoutLoopAnnotations blanks the loops' clauses, so that all else keeps its offset.
func withoutLoopAnnotations(path, text string) string {
	blanked := []byte(text)
	visitor := ast.Visitor{Stmt: func(s *ast.Stmt) bool {
		for _, clause := range s.Clauses {
			for i := clause.Span.Start; i < clause.Span.End && s.Kind == ast.Loop; i++ {
				if rest := text[i:]; strings.HasPrefix(rest, "//@") || strings.HasPrefix(rest, "/*@") || strings.HasPrefix(rest, "@*/") {
					i += 2
				} else if strings.HasPrefix(rest, "*/") {
					i++
				} else if text[i] != '\n' && text[i] != '\r' {
					blanked[i] = ' '
				}
			}
		}
		return true
	}}
	for _, class := range java.Parse(path, text).Classes {
		visitor.WalkClass(class)
	}
	return string(blanked)
}

// trial is the inference for the methods that were proved with their loop annotations, and are not without.
type trial struct {
	prover   *analysis.Prover
	times    []time.Duration
	regained int
}

func measureInference(ctx context.Context, paths []string) error {
	prover, err := analysis.NewProver(analysis.SolverOptions{})
	if err != nil {
		return err
	}
	defer prover.Close()
	files, faults := analysis.JavaFiles(paths)
	t := &trial{prover: prover}
	for _, path := range files {
		faults = append(faults, t.file(ctx, path))
	}
	fmt.Printf("%d of %d methods verify again (%.0f%%); median %.2fs\n",
		t.regained, len(t.times), 100*float64(t.regained)/float64(max(1, len(t.times))), median(t.times).Seconds())
	return errors.Join(faults...)
}

func (t *trial) file(ctx context.Context, path string) error {
	workspace := analysis.NewWorkspace()
	original, err := workspace.Load(path)
	if err != nil {
		return err
	}
	project, err := analysis.ProjectOf(original.Path())
	text := withoutLoopAnnotations(original.Path(), original.Text())
	if err != nil || text == original.Text() {
		return err
	}
	options := analysis.CheckOptions{Settings: project.Apply(analysis.DialectDefaults())}
	before, err := t.prover.Check(ctx, original, options)
	if err != nil {
		return err
	}
	for i, method := range before.Methods {
		if method.Status != analysis.Proved || text[method.Span.Start:method.Span.End] == original.Text()[method.Span.Start:method.Span.End] {
			continue
		}
		stripped := workspace.Open(original.Path(), original.Text()[:method.Span.Start]+text[method.Span.Start:method.Span.End]+original.Text()[method.Span.End:])
		began := time.Now()
		inference, err := t.prover.Infer(ctx, stripped, method.NameSpan.Start, options.Settings, analysis.DefaultBudget)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		took := time.Since(began)
		if len(inference.Edits) == 0 && inference.Method.Status == analysis.Proved {
			continue
		}
		after, err := t.prover.Check(ctx, workspace.Open(original.Path(), stripped.Edited(inference.Edits)), options)
		if err != nil {
			return err
		}
		if t.times = append(t.times, took); after.Methods[i].Status == analysis.Proved {
			t.regained++
		}
		fmt.Printf("%6.2fs  %-7s  %s %s\n", took.Seconds(), after.Methods[i].Status, filepath.Base(path), method.Name)
		if os.Getenv("VERBOSE") != "" {
			for _, edit := range inference.Edits {
				fmt.Print(edit.Text)
			}
			fmt.Println("   ", inference.Message)
		}
	}
	return nil
}
