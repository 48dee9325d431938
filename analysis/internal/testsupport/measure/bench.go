package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// bench prints ratios, each of two things that it measures in the same run.
type bench struct {
	scratch string
	folders []string
	files   map[string][]string
	sample  []mutant
}

func row(name string, ratio float64, target string, details string, args ...any) {
	fmt.Printf("%-52s %6.3f  (target %s)  %s\n", name, ratio, target, fmt.Sprintf(details, args...))
}

func measureSpeed(ctx context.Context, paths []string) (err error) {
	b := &bench{}
	if b.folders, b.files, err = programsIn(paths); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "loopscope-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	only := strings.Fields(os.Getenv("ONLY"))
	for _, part := range []struct {
		name    string
		measure func(context.Context) error
	}{
		{"javac", b.againstJavac}, {"replay", b.againstReplay}, {"cache", b.warmCache},
		{"edit", b.editLatency}, {"hover", b.hoverLatency}, {"scale", b.scaling}, {"memory", b.memory},
		{"mutants", b.faultyVerdicts}, {"mark", b.redMarks}, {"project", b.wholeProjects}, {"files", b.editAmongFiles},
	} {
		if len(only) == 0 || slices.Contains(only, part.name) {
			if err := part.measure(ctx); err != nil {
				return fmt.Errorf("%s: %w", part.name, err)
			}
		}
	}
	return nil
}

// yardstick is the median time of a tool on a file.
func (b *bench) yardstick(ctx context.Context, tool, name, text string) (time.Duration, error) {
	const runs = 7
	path := filepath.Join(b.scratch, name)
	err := os.WriteFile(path, []byte(text), 0o600)
	var times []time.Duration
	for range runs {
		took, _, _, runErr := timed(ctx, tool, path)
		times, err = append(times, took), errors.Join(err, runErr)
	}
	return median(times), err
}

func (b *bench) smallJavac(ctx context.Context) (time.Duration, error) {
	return b.yardstick(ctx, "javac", "Small.java", loopMethods("Small", 0, 1))
}

func (b *bench) coldZ3(ctx context.Context) (time.Duration, error) {
	return b.yardstick(ctx, "z3", "empty.smt2", "(check-sat)\n")
}
