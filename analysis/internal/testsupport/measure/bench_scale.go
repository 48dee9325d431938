package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"loopscope/analysis"
)

// printUsage checks folders in this process, and prints its own processor time and peak memory, which leave out the solvers'.
func printUsage(ctx context.Context, paths []string) error {
	prover, err := analysis.NewProver(analysis.SolverOptions{})
	if err != nil {
		return err
	}
	defer prover.Close()
	files, faults := analysis.JavaFiles(paths)
	workspace := analysis.NewWorkspace()
	workspace.Freeze()
	for _, path := range files {
		file, err := workspace.Load(path)
		if err != nil {
			return err
		}
		if report, err := prover.Check(ctx, file, analysis.CheckOptions{Settings: analysis.DefaultSettings()}); err != nil || !report.Proved() {
			faults = append(faults, err, fmt.Errorf("%s is not proved", path))
		}
	}
	var usage syscall.Rusage
	err = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	fmt.Println(time.Duration(usage.Utime.Nano()+usage.Stime.Nano()).Seconds(), usage.Maxrss)
	return errors.Join(append(faults, err)...)
}

func branches(count int) string {
	var b strings.Builder
	fmt.Fprintf(&b, "class A {\n//@ ensures 0 <= \\result <= %d;\nstatic int count(int n) {\nint s = 0;\n", count)
	for k := range count {
		fmt.Fprintf(&b, "if (n > %d) s++;\n", k)
	}
	return b.String() + "return s;\n}\n}\n"
}

func (b *bench) scaling(ctx context.Context) error {
	self, err := os.Executable()
	for _, dimension := range []struct {
		name     string
		size     int
		generate func(size int) []string
	}{
		{"methods", 100, func(size int) []string { return []string{loopMethods("A", 0, size)} }},
		{"files", 100, func(size int) (files []string) {
			for n := range size {
				files = append(files, loopMethods(fmt.Sprint("A", n), n, 1))
			}
			return files
		}},
		{"branches", 40, func(size int) []string { return []string{branches(size)} }},
	} {
		var own, memory, wall [2]float64
		for i, size := range []int{dimension.size, 10 * dimension.size} {
			folder := filepath.Join(b.scratch, fmt.Sprint(dimension.name, size))
			err = errors.Join(err, os.Mkdir(folder, 0o700))
			for n, text := range dimension.generate(size) {
				err = errors.Join(err, os.WriteFile(filepath.Join(folder, fmt.Sprint("A", n, ".java")), []byte(text), 0o600))
			}
			took, output, passed, runErr := timed(ctx, self, "usage", folder)
			_, scanErr := fmt.Sscan(output, &own[i], &memory[i])
			if wall[i] = took.Seconds(); !passed || err != nil {
				return errors.Join(err, runErr, scanErr, errors.New(output))
			}
		}
		name := fmt.Sprintf("%d %s / %d", 10*dimension.size, dimension.name, dimension.size)
		row(name+", own time", own[1]/own[0], "≤ 12", "%.2fs / %.2fs; with the solvers %.2fs / %.2fs", own[1], own[0], wall[1], wall[0])
		row(name+", own memory", memory[1]/memory[0], "≤ 12", "%.0f MiB / %.0f MiB", memory[1]/1024, memory[0]/1024)
	}
	return nil
}
