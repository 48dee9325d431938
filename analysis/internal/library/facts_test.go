package library

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis/internal/testsupport/jvmtest"
)

type observation struct {
	pkg      string
	ancestry []string
	member   string
}

func observeJDK(t *testing.T) map[string][]observation {
	source, err := os.ReadFile("testdata/Observe.java")
	if err != nil {
		t.Fatal(err)
	}
	var packages []string
	for _, e := range entries() {
		packages = append(packages, regexp.MustCompile(`\.[A-Z*].*`).ReplaceAllString(e.subject, ""))
	}
	slices.Sort(packages)
	names := strings.Join(slices.Compact(packages), " ")
	output, err := jvmtest.Run(t.Context(), map[string]string{
		"Observe.java":  string(source),
		"Packages.java": `class Packages { static final String NAMES = "` + names + `"; }`,
	}, "Observe")
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string][]observation{}
	for line := range strings.Lines(output) {
		words := strings.Fields(line)
		seen[words[0]] = append(seen[words[0]], observation{words[1], strings.Split(words[2], ","), words[3]})
	}
	return seen
}

func TestFactsHoldOfTheJDK(t *testing.T) {
	seen := observeJDK(t)
	for _, e := range entries() {
		for _, member := range append(slices.Clip(e.members), "*") {
			member, _, _ = strings.Cut(member, "/")
			exists := func(o observation) bool { return e.coversClass(o.pkg, o.ancestry) && matches(member, o.member) }
			if !slices.ContainsFunc(seen["has"], exists) {
				t.Errorf("the JDK has no %s#%s", e.subject, member)
			}
		}
		wasRun := func(o observation) bool { return o.ancestry[0] == e.subject }
		if e.gives.Has(Value) && !slices.ContainsFunc(seen["ran"], wasRun) {
			t.Errorf("there is no sample of %s", e.subject)
		}
	}
	for _, fact := range []string{"nonnull", "deterministic", "quiet", "reads", "borrows"} {
		if len(seen[fact]) == 0 {
			t.Errorf("no method was seen to break %s, though some do", fact)
		}
	}
	for fact, claimed := range factNames {
		for _, o := range seen[fact] {
			if FactsOf(o.pkg, o.ancestry, o.member).Has(claimed) {
				t.Errorf("%s#%s breaks %s", o.ancestry[0], o.member, fact)
			}
		}
	}
}
