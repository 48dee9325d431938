package main

import (
	"fmt"
	"io"
	"strings"
	"time"
)

// progressLine says on a terminal what a long run is waiting for. It must be cleared before other output.
type progressLine struct {
	out   io.Writer // nil if it is no terminal
	began time.Time
	shown bool
}

const progressInterval = 250 * time.Millisecond

func newProgressLine(out io.Writer) *progressLine {
	if !isTerminal(out) {
		out = nil
	}
	return &progressLine{out: out, began: time.Now()}
}

func (p *progressLine) show(text string) {
	if elapsed := time.Since(p.began); p.out != nil && elapsed > 2*progressInterval {
		_, _ = fmt.Fprintf(p.out, "\r\x1b[K%.0fs  %.64s", elapsed.Seconds(), strings.ReplaceAll(printable(text), "\n", " "))
		p.shown = true
	}
}

func (p *progressLine) clear() {
	if p.shown {
		_, _ = io.WriteString(p.out, "\r\x1b[K")
		p.shown = false
	}
}

// await shows a text until a result arrives.
func await[T any](p *progressLine, result <-chan T, text func() string) T {
	defer p.clear()
	ticks := time.NewTicker(progressInterval)
	defer ticks.Stop()
	for {
		p.show(text())
		select {
		case value := <-result:
			return value
		case <-ticks.C:
		}
	}
}
