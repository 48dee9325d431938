package catalog

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAnEditedBufferHasTheWordsOfAFreshOne(t *testing.T) {
	text := "package p;\nclass A {\n"
	for n := range 400 {
		text += fmt.Sprintf("  //@ requires x%d > 0;\n  int m%[1]d(int x) { return f(x) + y%[1]d; }\n", n)
	}
	text += "}\nclass B {}\n"
	typed := []string{"z", " q ", "{", "}", "(", "/*", "\"", "//@ ghost", "class C {}", "new D() {}", "->", "\n", ""}
	random, original, reused := rand.New(rand.NewPCG(1, 2)), summarizeBuffer(text, nil), 0
	for range 300 {
		at := random.IntN(len(text) - 3)
		changed := text[:at] + typed[random.IntN(len(typed))] + text[at+random.IntN(3):]
		got, want := original.edited(changed), Summarize(changed)
		if got == nil {
			continue
		}
		var words []uint64
		for _, p := range got.pieces {
			words = append(words, p.words...)
		}
		slices.Sort(words)
		if reused++; !got.declaresAs(want) || !slices.Equal(slices.Compact(words), want.pieces[0].words) {
			t.Errorf("the summaries differ after an edit at %d: %q", at,
				changed[max(0, at-30):min(len(changed), at+30)])
		}
	}
	if reused < 75 {
		t.Errorf("only %d edits reused the earlier summary", reused)
	}
}
