package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const linesPerMethod = 9

// invariantLine is the line of the middle method's invariant, from 0.
func invariantLine(methods int) int { return 1 + methods/2*linesPerMethod + 4 }

// invariant holds, and differs for each n, so that no remembered answer fits it.
func invariant(n int) string {
	return fmt.Sprintf("        //@ loop_invariant 0 <= i <= n && s == 2 * i && s <= %d;", 1_000_000+n)
}

// loopMethods is a class of small loop methods, no two alike.
func loopMethods(class string, first, count int) string {
	var b strings.Builder
	b.WriteString("class " + class + " {\n")
	for n := first; n < first+count; n++ {
		fmt.Fprintf(&b, `    //@ requires 0 <= n <= %d;
    //@ ensures \result == 2 * n;
    static int twice%d(int n) {
        int s = 0;
%s
        //@ decreases n - i;
        for (int i = 0; i < n; i++) s += 2;
        return s;
    }
`, 1000+n, n, invariant(0))
	}
	return b.String() + "}\n"
}

func uriOf(path string) string { return "file://" + filepath.ToSlash(path) }

func (b *bench) uri(name string) string { return uriOf(filepath.Join(b.scratch, name)) }

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

func (b *bench) editLatency(ctx context.Context) error {
	const edits, pause = 60, 30 * time.Millisecond
	empty := filepath.Join(b.scratch, "empty.smt2")
	if err := os.WriteFile(empty, []byte("(check-sat)\n"), 0o600); err != nil {
		return err
	}
	c := startClient(ctx)
	sizes, latencies := []int{3, 300}, map[int][]time.Duration{}
	for _, size := range sizes {
		c.open(b.uri(fmt.Sprint("A", size, ".java")), loopMethods(fmt.Sprint("A", size), 0, size))
		c.awaitAll(b.uri(fmt.Sprint("A", size, ".java")), 0)
	}
	var z3 []time.Duration
	proved := true
	for range edits {
		for _, size := range sizes {
			time.Sleep(pause) // as between keystrokes
			began := time.Now()
			version := c.replaceLine(b.uri(fmt.Sprint("A", size, ".java")), invariantLine(size), invariant(c.counter))
			c.until("publishDiagnostics", func(m message) bool { return m.Params.Version == version })
			latencies[size] = append(latencies[size], c.arrived.Sub(began))
			if c.until(`"methods"`, func(m message) bool { proved = proved && m.Params.Methods[size/2].Status == "proved"; return true }); !proved {
				return errors.Join(errors.New("the diagnostics came before the verdict"), c.stop())
			}
		}
		took, _, _, err := timed(ctx, "z3", empty)
		if z3 = append(z3, took); err != nil {
			return errors.Join(err, c.stop())
		}
	}
	small, large, cold := milliseconds(median(latencies[3])), milliseconds(median(latencies[300])), milliseconds(median(z3))
	row("edit to verdict / cold z3, median", small/cold, "≤ 2", "%.1f ms / %.1f ms", small, cold)
	row("the same edit among 300 methods / among 3", large/small, "≤ 1.5", "%.1f ms / %.1f ms", large, small)
	return c.stop()
}

func (b *bench) hoverLatency(ctx context.Context) error {
	c := startClient(ctx)
	c.open(b.uri("H.java"), loopMethods("H", 0, 30))
	c.awaitAll(b.uri("H.java"), 0)
	p95 := func() float64 {
		var times []time.Duration
		for range 200 {
			time.Sleep(5 * time.Millisecond)
			began := time.Now()
			c.call("textDocument/hover", object{"textDocument": object{"uri": b.uri("H.java")}, "position": object{"line": invariantLine(30) + 2, "character": 9}})
			times = append(times, time.Since(began))
		}
		return milliseconds(quantile(times, 0.95))
	}
	idle := p95()
	hard := "class Hard {\n"
	for n := range 16 {
		hard += fmt.Sprintf("//@ requires a > %d && b > 0 && c > 0; ensures a*a*a + b*b*b != c*c*c;\nvoid cubes%[1]d(int a, int b, int c) {}\n", n)
	}
	c.open(b.uri("Hard.java"), hard+"}\n")
	time.Sleep(200 * time.Millisecond)
	busy := p95()
	row("hover with busy solvers / idle, p95", busy/idle, "≤ 2, or 16 ms", "%.2f ms / %.2f ms", busy, idle)
	return c.stop()
}

func (b *bench) memory(ctx context.Context) error {
	const methods = 2000 / linesPerMethod
	c, uri := startClient(ctx), b.uri("M.java")
	c.open(uri, loopMethods("M", 0, methods))
	c.awaitAll(uri, 0)
	after := func(edits int) float64 {
		for range edits {
			c.awaitAll(uri, c.replaceLine(uri, invariantLine(methods), invariant(c.counter)))
		}
		return c.residentMiB()
	}
	early := after(100)
	late := after(4900)
	row("server memory after 5,000 edits / after 100", late/early, "≤ 1.5, and 100 MiB", "%.0f MiB / %.0f MiB", late, early)
	return c.stop()
}
