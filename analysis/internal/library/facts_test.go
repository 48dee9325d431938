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
	thrown   []string // the class of its exception, and the supertypes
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
		thrown := commaSeparated(strings.Join(words[4:], ""))
		seen[words[0]] = append(seen[words[0]], observation{words[1], commaSeparated(words[2]), words[3], thrown})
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
	for _, fact := range []string{"nonnull", "deterministic", "quiet", "reads", "borrows", "threw"} {
		if len(seen[fact]) == 0 {
			t.Errorf("no method was seen to break %s, though some do", fact)
		}
	}
	if len(seen["guarded"]) == 0 || len(seen["unguarded"]) > 0 {
		t.Errorf("after its guard, a Scanner read with %v and threw in %v", seen["guarded"], seen["unguarded"])
	}
	for _, o := range seen["threw"] {
		listed, isKnown := Member{o.pkg, o.ancestry, o.member}.Throws()
		if isKnown && !slices.ContainsFunc(listed, func(name string) bool { return slices.Contains(o.thrown, name) }) {
			t.Errorf("%s#%s throws %s", o.ancestry[0], o.member, o.thrown[0])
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
