package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// wholeProjects checks each folder of PROJECT in one run.
func (b *bench) wholeProjects(ctx context.Context) error {
	projects := strings.Fields(os.Getenv("PROJECT"))
	if len(projects) == 0 {
		fmt.Println("no whole project is measured: give its folder as PROJECT")
		return nil
	}
	javac, err := b.smallJavac(ctx)
	if err != nil {
		return err
	}
	for _, project := range projects {
		began := time.Now()
		output, peak, runErr := watched(ctx, "check", "--no-cache", "--format", "json", project)
		took := time.Since(began).Seconds()
		var result struct {
			Files []struct{ Methods []struct{ Status string } }
		}
		if err := json.Unmarshal(output, &result); err != nil {
			return errors.Join(runErr, err)
		}
		count := map[string]int{}
		for _, file := range result.Files {
			for _, method := range file.Methods {
				count[method.Status]++
			}
		}
		verified, name := count["proved"]+count["failed"]+count["unknown"], filepath.Base(project)
		row(name+", each verified method / javac, mean", took/float64(verified)/javac.Seconds(), "≤ 0.1",
			"%.1fs / %d / %.2fs; %d proved", took, verified, javac.Seconds(), count["proved"])
		row(name+", peak memory / 500 MiB", peak/500, "≤ 1", "%.0f MiB", peak)
	}
	return nil
}

// watched runs loopscope, and notes its peak memory meanwhile: what the system reports afterwards has the solvers'.
func watched(ctx context.Context, args ...string) (output []byte, peakMiB float64, err error) {
	var printed bytes.Buffer
	command := exec.CommandContext(ctx, binary, args...)
	command.Stdout, command.Stderr = &printed, os.Stderr
	if err := command.Start(); err != nil {
		return nil, 0, err
	}
	ended := make(chan error)
	go func() { ended <- command.Wait() }()
	for {
		select {
		case err := <-ended:
			return printed.Bytes(), peakMiB, err
		case <-time.After(10 * time.Millisecond):
			sofar, _ := memoryOf(command.Process, "VmHWM") // it may just have ended
			peakMiB = max(peakMiB, sofar)
		}
	}
}

const classesPerPackage = 50

// linkedInvariantLine is the line of the loop's invariant in linkedClass, from 0.
const linkedInvariantLine = 11

// linkedClass has an invariant, and calls its neighbour, so that its proof asks for subtypes and writers.
func linkedClass(n int) string {
	return fmt.Sprintf(`package p%d;
public class C%d {
    private /*@ spec_public @*/ int total;
    //@ public invariant total >= 0;
    //@ ensures \result == 2;
    public /*@ pure @*/ int step() { return 2; }
    //@ requires 0 <= n <= 1000;
    //@ assignable total;
    //@ ensures total == 2 * n;
    public void count(int n, C%d other) {
        int s = 0;
%s
        for (int i = 0; i < n; i++) s += other.step();
        total = s;
    }
}
`, n/classesPerPackage, n, n^1, invariant(0))
}

func (b *bench) editAmongFiles(ctx context.Context) (err error) {
	const edits, pause = 60, 30 * time.Millisecond
	sizes, clients, latencies := []int{50, 5000}, map[int]*client{}, map[int][]time.Duration{}
	pathOf := func(size, n int) string {
		folder := filepath.Join(b.scratch, fmt.Sprint("project", size), "src", fmt.Sprint("p", n/classesPerPackage))
		return filepath.Join(folder, fmt.Sprint("C", n, ".java"))
	}
	for _, size := range sizes {
		for n := range size {
			err = errors.Join(err, os.MkdirAll(filepath.Dir(pathOf(size, n)), 0o700))
			if err = errors.Join(err, os.WriteFile(pathOf(size, n), []byte(linkedClass(n)), 0o600)); err != nil {
				return err
			}
		}
	}
	for _, size := range sizes {
		clients[size] = startClient(ctx)
		defer func() { err = errors.Join(err, clients[size].stop()) }()
		clients[size].open(uriOf(pathOf(size, 0)), linkedClass(0))
		clients[size].awaitAll(uriOf(pathOf(size, 0)), 0)
	}
	for range edits {
		for _, size := range sizes {
			time.Sleep(pause)
			c, began := clients[size], time.Now()
			version := c.replaceLine(uriOf(pathOf(size, 0)), linkedInvariantLine, invariant(c.counter))
			verdict := c.awaitAll(uriOf(pathOf(size, 0)), version)
			if !verdict.hasMethod("proved") || verdict.hasMethod("failed") {
				return errors.New("the edited class is not proved")
			}
			latencies[size] = append(latencies[size], c.arrived.Sub(began))
		}
	}
	small, large := milliseconds(median(latencies[50])), milliseconds(median(latencies[5000]))
	row("an edit among 5,000 files / among 50", large/small, "≤ 1.5", "%.1f ms / %.1f ms", large, small)
	return nil
}
