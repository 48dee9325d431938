package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// bench prints ratios, each of two things that it measures in the same run.
type bench struct {
	scratch string
	folders []string
	files   map[string][]string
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
	} {
		if len(only) == 0 || slices.Contains(only, part.name) {
			if err := part.measure(ctx); err != nil {
				return fmt.Errorf("%s: %w", part.name, err)
			}
		}
	}
	return nil
}
