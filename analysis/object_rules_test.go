package analysis_test

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis/internal/testsupport/wholeprogram"
)

var searchedRule = flag.Int("search-rule", 0, "a rule about objects for which to find new witnesses among -programs")

// ruleSwitch names the variable that says which rule is off. Only the build that this test makes reads it.
const ruleSwitch = "LOOPSCOPE_TEST_WITHOUT_RULE"

// objectRules has a way to switch off each rule of docs/objects.md: code to put at the start of a function. Its
// witnesses are the seeds of programs that are then proved falsely. When the generator changes,
// -search-rule N -programs 1500 finds new ones.
var objectRules = []struct {
	name, function, code string
	witnesses            []int
}{
	{"1 one predicate", "objects.Hidden", "return nil", []int{882, 1109}},
	{"2 valid unless open", "objects.isOpen", "return term.False", []int{15, 46}},
	{"3 who writes owes", "objects.Writing", "return", []int{15, 55}},
	{"4 unfinished is open", "objects.needs", "if l.isUnfinished(a) { return term.False }", []int{14, 148}},
	{"5 ownership is inferred", "objects.IsUnshared", "return f != nil", []int{0, 1}},
	{"6 no circles", "translate.applicable", "return term.True", []int{159}},
	{"7 an override assumes no more", "types.CasesFor", "return d.Cases", []int{124}},
	{"8 some answer for less", "objects.Calling", "if IsHelper(c.Method) || c.Super { return }", []int{230, 241}},
}

func TestGeneratedProgramsCatchUnsoundRules(t *testing.T) {
	if os.Getenv(ruleSwitch) != "" {
		findFalseProofs(t)
		return
	} else if testing.Short() {
		t.Skip("it builds the prover again")
	}
	t.Parallel()
	texts := map[string]string{}
	for _, rule := range objectRules {
		code := fmt.Sprintf("if switches.Getenv(%q) == %q { %s }", ruleSwitch, rule.name, rule.code)
		addSwitch(t, texts, rule.function, code)
	}
	run := exec.CommandContext(t.Context(), buildWith(t, texts), "-test.v", "-test.run=^"+t.Name()+"$",
		fmt.Sprint("-search-rule=", *searchedRule), fmt.Sprint("-programs=", *programCount))
	run.Env = append(os.Environ(), ruleSwitch+"=none")
	output, err := run.CombinedOutput()
	if t.Logf("%s", output); err != nil {
		t.Error(err)
	}
}

// addSwitch puts code at the start of a function, in the text of whichever file declares it.
func addSwitch(t *testing.T, texts map[string]string, function, code string) {
	const importsSwitches = `; import switches "os"`
	folder, name, _ := strings.Cut(function, ".")
	pattern, err := filepath.Abs(filepath.Join("internal", folder, "*.go"))
	must(t, err)
	paths, _ := filepath.Glob(pattern)
	for _, path := range paths {
		text, isChanged := texts[path]
		if !isChanged {
			content, err := os.ReadFile(path)
			must(t, err)
			text = strings.Replace(string(content), "package "+folder+"\n", "package "+folder+importsSwitches+"\n", 1)
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, text, parser.SkipObjectResolution)
		must(t, err)
		for _, decl := range file.Decls {
			if f, isFunction := decl.(*ast.FuncDecl); isFunction && f.Name.Name == name {
				start := f.Body.Lbrace - file.FileStart + 1
				texts[path] = text[:start] + code + ";" + text[start:]
				return
			}
		}
	}
	t.Fatalf("there is no function %s: adapt the switch", function)
}

// findFalseProofs runs in the build with the switches. A false proof counts only if the rule would have prevented it.
func findFalseProofs(t *testing.T) {
	b := newBench(t, startProver(t))
	prove := func(seed int, without string) *claim {
		t.Setenv(ruleSwitch, without)
		p := wholeprogram.Generate(seed)
		c, err := b.prove(p, "many", p.InManyFiles())
		must(t, err)
		return c
	}
	suspects := make([][]*claim, len(objectRules))
	for i, rule := range objectRules {
		seeds := slices.Clone(rule.witnesses)
		for seed := 0; seed < *programCount && *searchedRule == i+1; seed++ {
			seeds = append(seeds, seed)
		}
		for _, seed := range seeds {
			if c := prove(seed, rule.name); c.isProved && !slices.Equal(c.verdicts, prove(seed, "none").verdicts) {
				suspects[i] = append(suspects[i], c)
			}
		}
	}
	err := runProved(t, slices.Concat(suspects...))
	must(t, err)
	for i, rule := range objectRules {
		var witnesses []int
		for _, c := range suspects[i] {
			if c.contradiction() != "" {
				witnesses = append(witnesses, c.Seed)
			}
		}
		if t.Logf("without rule %s, these are proved falsely: %v", rule.name, witnesses); len(witnesses) == 0 {
			t.Errorf("nothing shows that rule %s is needed: try -search-rule %d -programs 1500", rule.name, i+1)
		}
	}
}
