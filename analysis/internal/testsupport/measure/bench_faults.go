package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/testsupport/runtimecheck"
)

// mutant is a file that verifies, with one change to its code.
type mutant struct {
	path, original, text, about string
}

// mutants copies the programs, and gives a seeded sample of changes to those files that verify, as many of each.
func (b *bench) mutants(ctx context.Context) ([]mutant, error) {
	const wanted = 140
	if b.sample != nil {
		return b.sample, nil
	}
	var ofFiles [][]mutant
	random := rand.New(rand.NewPCG(1, 1))
	for n, folder := range b.folders {
		copied := filepath.Join(b.scratch, fmt.Sprint("program", n), filepath.Base(folder))
		if err := os.CopyFS(copied, os.DirFS(folder)); err != nil {
			return nil, err
		}
		for _, path := range b.files[folder] {
			path = filepath.Join(copied, filepath.Base(path))
			text, readErr := os.ReadFile(path)
			_, _, verifies, checkErr := timed(ctx, binary, "check", "--no-cache", path)
			if err := errors.Join(readErr, checkErr); err != nil {
				return nil, err
			}
			if all := mutantsOf(path, string(text)); verifies {
				random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
				ofFiles = append(ofFiles, all)
			}
		}
	}
	for round := range wanted {
		for _, all := range ofFiles {
			if round < len(all) && len(b.sample) < wanted {
				b.sample = append(b.sample, all[round])
			}
		}
	}
	if len(b.sample) == 0 {
		return nil, errors.New("no file with code verifies")
	}
	return b.sample, nil
}

func mutantsOf(path, text string) (all []mutant) {
	file := java.Parse(path, text)
	for _, class := range file.All() {
		for _, method := range class.Methods {
			if method.Implicit {
				continue
			}
			for _, change := range runtimecheck.Mutations(file, method) {
				line := 1 + strings.Count(text[:change.Span.Start], "\n")
				replaced := file.Source(change.Span)
				about := fmt.Sprintf("%s:%d, %.24q for %.24q", filepath.Base(path), line, change.Text, replaced)
				all = append(all, mutant{path, text, change.Apply(file), about})
			}
		}
	}
	return all
}

// tally gathers the times of mutants, and knows the slowest.
type tally struct {
	times   []time.Duration
	slowest string
}

func (t *tally) add(m mutant, took time.Duration) {
	if t.times = append(t.times, took); took == slices.Max(t.times) {
		t.slowest = fmt.Sprintf("%.2fs, %s", took.Seconds(), m.about)
	}
}

func (t *tally) print(name string, unit time.Duration, usual, rare string) {
	middle, high := milliseconds(median(t.times)), milliseconds(quantile(t.times, 0.95))
	one := milliseconds(unit)
	row(name+", median", middle/one, usual, "%.0f ms / %.0f ms; %d mutants", middle, one, len(t.times))
	row(name+", p95", high/one, rare, "%.0f ms / %.0f ms; slowest %s", high, one, t.slowest)
}

func (b *bench) faultyVerdicts(ctx context.Context) error {
	mutants, mutantsErr := b.mutants(ctx)
	javac, javacErr := b.smallJavac(ctx)
	if err := errors.Join(mutantsErr, javacErr); err != nil {
		return err
	}
	var faulty tally
	for _, m := range mutants {
		writeErr := os.WriteFile(m.path, []byte(m.text), 0o600)
		took, _, survives, checkErr := timed(ctx, binary, "check", "--no-cache", m.path)
		if err := errors.Join(writeErr, checkErr, os.WriteFile(m.path, []byte(m.original), 0o600)); err != nil {
			return err
		}
		if !survives {
			faulty.add(m, took)
		}
	}
	faulty.print("verdict on a faulty mutant / javac", javac, "≤ 0.3", "≤ 2")
	return nil
}

func (b *bench) redMarks(ctx context.Context) error {
	const pause = 30 * time.Millisecond
	mutants, mutantsErr := b.mutants(ctx)
	z3, z3Err := b.coldZ3(ctx)
	if err := errors.Join(mutantsErr, z3Err); err != nil {
		return err
	}
	c := startClient(ctx)
	var marked tally
	isOpen, undecided := map[string]bool{}, 0
	for _, m := range mutants {
		uri := uriOf(m.path)
		if !isOpen[uri] {
			isOpen[uri] = true
			c.open(uri, m.original)
			c.awaitAll(uri, 0)
		}
		time.Sleep(pause)
		began := time.Now()
		version := c.replaceAll(uri, m.text)
		c.until(uri, func(got message) bool {
			isCurrent := got.Params.Version == version
			if isCurrent && got.hasError() {
				marked.add(m, c.arrived.Sub(began))
			} else if isCurrent && got.isFinal() && got.hasMethod("unknown") {
				undecided++
			}
			return isCurrent && (got.hasError() || got.isFinal())
		})
		c.awaitAll(uri, c.replaceAll(uri, m.original))
	}
	marked.print("breaking edit to red mark / cold z3", z3, "≤ 1", "≤ 3")
	if undecided > 0 {
		fmt.Printf("%d more mutants are undecided, and get no red mark\n", undecided)
	}
	return c.stop()
}
