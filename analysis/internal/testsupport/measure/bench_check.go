package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"
)

func (b *bench) againstJavac(ctx context.Context) error {
	var ratios []float64
	var ours, theirs []time.Duration
	for _, folder := range b.folders {
		check, _, _, checkErr := timed(ctx, binary, append([]string{"check", "--no-cache"}, b.files[folder]...)...)
		compile, _, _, compileErr := timed(ctx, "javac", append([]string{"-nowarn", "-d", b.scratch}, b.files[folder]...)...)
		if err := errors.Join(checkErr, compileErr); err != nil {
			return err
		}
		ratios, ours, theirs = append(ratios, check.Seconds()/compile.Seconds()), append(ours, check), append(theirs, compile)
	}
	row("cold check / javac, median", median(ratios), "≤ 0.3", "%.2fs / %.2fs", median(ours).Seconds(), median(theirs).Seconds())
	return nil
}

func (b *bench) checkAll(ctx context.Context, flags ...string) (time.Duration, error) {
	args := append([]string{"check"}, flags...)
	for _, folder := range b.folders {
		args = append(args, b.files[folder]...)
	}
	took, _, _, err := timed(ctx, binary, args...)
	return took, err
}

// recorder is a solver that also leaves a script that repeats its session.
const recorder = `#!/bin/sh
printf 'GLIBC_TUNABLES=%%s exec %[1]s %%s < "$0.smt2"\n' "$GLIBC_TUNABLES" "$*" > "%[2]s/$$.sh"
tee "%[2]s/$$.sh.smt2" | %[1]s "$@"
`

func (b *bench) againstReplay(ctx context.Context) error {
	flags := []string{"--no-cache"}
	for _, solver := range []string{"z3", "cvc5"} {
		if _, err := exec.LookPath(solver); err == nil {
			path := filepath.Join(b.scratch, "record-"+solver)
			if err := os.WriteFile(path, fmt.Appendf(nil, recorder, solver, b.scratch), 0o700); err != nil {
				return err
			}
			flags = append(flags, "--"+solver, path)
		}
	}
	_, recordErr := b.checkAll(ctx, flags...)
	sessions, globErr := filepath.Glob(filepath.Join(b.scratch, "*.sh"))
	if err := errors.Join(recordErr, globErr); err != nil {
		return err
	}
	size := func(session string) int {
		content, _ := os.ReadFile(session + ".smt2") // a session without input is short
		return len(content)
	}
	slices.SortFunc(sessions, func(a, b string) int { return size(b) - size(a) })
	const pairs = 5 // one pair's ratio varies by a quarter
	var ratios []float64
	var checks, replays []time.Duration
	for range pairs {
		check, checkErr := b.checkAll(ctx, "--no-cache")
		replay, replayErr := replayAll(ctx, sessions)
		if err := errors.Join(checkErr, replayErr); err != nil {
			return err
		}
		ratios, checks, replays = append(ratios, check.Seconds()/replay.Seconds()), append(checks, check), append(replays, replay)
	}
	row("check of the corpus / replay of its queries, median", median(ratios), "≤ 1.25", "%.2fs / %.2fs", median(checks).Seconds(), median(replays).Seconds())
	return nil
}

// replayAll runs recorded sessions on all cores.
func replayAll(ctx context.Context, sessions []string) (time.Duration, error) {
	var replays errgroup.Group
	replays.SetLimit(runtime.GOMAXPROCS(0))
	began := time.Now()
	for _, session := range sessions {
		replays.Go(func() error {
			_, _, _, err := timed(ctx, "sh", session)
			return err
		})
	}
	err := replays.Wait()
	return time.Since(began), err
}

func (b *bench) warmCache(ctx context.Context) error {
	if err := errors.Join(os.Setenv("XDG_CACHE_HOME", b.scratch), os.Setenv("HOME", b.scratch)); err != nil {
		return err
	}
	cold, coldErr := b.checkAll(ctx)
	warm, warmErr := b.checkAll(ctx)
	row("check with a warm cache / cold", warm.Seconds()/cold.Seconds(), "≤ 0.1", "%.3fs / %.2fs", warm.Seconds(), cold.Seconds())
	return errors.Join(coldErr, warmErr)
}
