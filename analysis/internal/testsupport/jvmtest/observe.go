package jvmtest

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Sample is a program with what it does on the JVM.
type Sample struct {
	*Program
	Result int64
	// Heads are the real run's loop heads, in source order.
	Heads []Head
	// HeadsSkippingUpdates are those of a wrong reading, in which continue skips a for-loop's update.
	HeadsSkippingUpdates []Head
}

// Samples generates the programs of count seeds, and runs them all in one JVM.
func Samples(ctx context.Context, firstSeed, count int) ([]*Sample, error) {
	var samples []*Sample
	var calls strings.Builder
	sources := map[string]string{}
	for seed := firstSeed; seed < firstSeed+count; seed++ {
		p := Generate(seed)
		samples, sources[p.Class+".java"] = append(samples, &Sample{Program: p}), p.instrumented()
		fmt.Fprintf(&calls, "%s.observe();\n", p.Class)
	}
	sources["Observer.java"] = fmt.Sprintf(observer, &calls)
	output, err := Run(ctx, sources, "Observer")
	if err != nil {
		return nil, err
	}
	runs := json.NewDecoder(strings.NewReader(output))
	for _, s := range samples {
		var plain, traced, skipping run
		if err := cmp.Or(runs.Decode(&plain), runs.Decode(&traced), runs.Decode(&skipping)); err != nil {
			return nil, fmt.Errorf("the runs of %s: %w", s.Class, err)
		}
		if plain.Result != traced.Result {
			return nil, fmt.Errorf("tracing changes the result of %s from %d to %d", s.Class, plain.Result, traced.Result)
		}
		s.Result, s.Heads, s.HeadsSkippingUpdates = plain.Result, traced.heads(s.Program), skipping.heads(s.Program)
	}
	return samples, nil
}

// observer prints each run as JSON. It ends the loops of a run that lasts longer than a real one can.
const observer = `import java.util.*;

class Observer {
  static final List<String> visits = new ArrayList<>();

  static boolean visit(long... loopAndState) {
    return visits.size() < 1000 && visits.add(Arrays.toString(loopAndState));
  }

  static void finish(long result) {
    System.out.println("{\"Result\": " + result + ", \"Visits\": " + visits + "}");
    visits.clear();
  }

  public static void main(String[] arguments) {
%s  }
}
`

type run struct {
	Result int64
	Visits [][]int64 // each is a loop's number and then its state
}

func (r run) heads(p *Program) (heads []Head) {
	for _, l := range p.loops {
		heads = append(heads, Head{Variables: l.state})
	}
	for _, visit := range r.Visits {
		head := &heads[visit[0]]
		head.States = append(head.States, visit[1:])
	}
	return heads
}

// instrumented is the class with the method as it is, traced, and traced with its updates where continue skips them.
func (p *Program) instrumented() string {
	var methods []string
	observe := []string{"static void observe() {"}
	add := func(name string, opening, closing func(*loop) []string) {
		methods = slices.Concat(methods, []string{"long " + name + "() {"}, p.inputsAsLocals(), p.statements(opening, closing), []string{"}"})
		observe = append(observe, fmt.Sprintf("Observer.finish(new %s().%s());", p.Class, name))
	}
	add("plain", func(l *loop) []string { return []string{l.opening()} }, (*loop).closing)
	add("traced", tracedOpening, (*loop).closing)
	add("skipping", func(l *loop) []string {
		before, indexed, after := traced(l)
		indexed.updates = nil
		return []string{before, indexed.opening(), after}
	}, func(l *loop) (lines []string) {
		_, indexed, _ := traced(l)
		for _, update := range indexed.updates {
			lines = append(lines, update+";")
		}
		return append(lines, l.closing()...)
	})
	return p.class(slices.Concat(methods, observe, []string{"}"}))
}

func tracedOpening(l *loop) []string {
	before, indexed, after := traced(l)
	return []string{before, indexed.opening(), after}
}

// traced is a loop that reports its state wherever an invariant must hold, with the statements around its first line.
func traced(l *loop) (before string, indexed loop, after string) {
	indexed = *l
	index, array := "at"+strconv.Itoa(l.number), "each"+strconv.Itoa(l.number)
	visit := fmt.Sprintf("Observer.visit(%d, %s)", l.number, strings.ReplaceAll(strings.Join(l.state, ", "), `\count`, index))
	switch l.kind {
	case doLoop:
		return "", indexed, visit + ";"
	case forEachLoop:
		indexed.kind, indexed.init, indexed.updates = forLoop, "int "+index+" = 0", []string{index + "++"}
		indexed.guard = fmt.Sprintf("%s < %s.length", index, array)
		before, after = fmt.Sprintf("int[] %s = %s;", array, l.array), fmt.Sprintf("int %s = %s[%s];", l.element, array, index)
	}
	indexed.guard = fmt.Sprintf("%s && (%s)", visit, cmp.Or(indexed.guard, "true"))
	return before, indexed, after
}
