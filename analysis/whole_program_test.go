package analysis_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/sync/errgroup"

	"loopscope/analysis"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/testsupport/runtimecheck"
	"loopscope/analysis/internal/testsupport/wholeprogram"
)

var (
	programCount = flag.Int("programs", 90, "how many generated programs about objects to prove and run")
	firstProgram = flag.Int("first-program", 0, "the seed of the first of them")
	keptPrograms = flag.String("keep-programs", "", "a folder in which to leave their sources")
)

// claim is a generated program with its verdicts, up to the first method that is not proved.
type claim struct {
	wholeprogram.Program
	wholeprogram.Proof
	isProved bool
	verdicts []string
	faults   []string // of the generator or of the prover, since every program is valid Java and JML
	runs     []runtimecheck.Run
}

// bench proves programs, each in a folder of its own.
type bench struct {
	*testing.T
	prover    *analysis.Prover
	workspace *analysis.Workspace
	folder    string
}

func newBench(t *testing.T, prover *analysis.Prover) bench {
	b := bench{t, prover, analysis.NewWorkspace(), *keptPrograms}
	if b.workspace.Freeze(); b.folder == "" {
		b.folder = t.TempDir()
	}
	return b
}

func (b bench) prove(p wholeprogram.Program, layout string, files []wholeprogram.File) (c *claim, err error) {
	c = &claim{Program: p, isProved: true}
	folder := filepath.Join(b.folder, fmt.Sprint(p.Seed, "-", layout))
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	for _, f := range files {
		if err := os.WriteFile(filepath.Join(folder, f.Name), []byte(f.Text), 0o600); err != nil {
			return nil, err
		}
	}
	for i := 0; i < len(files) && c.isProved; i++ {
		file, err := b.workspace.Load(filepath.Join(folder, files[i].Name))
		if err != nil {
			return nil, err
		}
		methods, problems := b.prover.Glance(b.Context(), file)
		for _, m := range methods {
			c.note(files[i].Name, m)
			problems = append(problems, m.Errors...)
		}
		for _, problem := range problems {
			c.faults = append(c.faults, problem.Message)
		}
	}
	return c, nil
}

func (c *claim) note(path string, m *analysis.Method) {
	c.isProved = c.isProved && m.Status == analysis.Proved
	caveats := slices.Sorted(slices.Values(m.Caveats))
	c.verdicts = append(c.verdicts, fmt.Sprint(m.Class, ".", m.Name, " ", m.Status, caveats))
	if m.Status == analysis.Unknown || m.Status == analysis.Unsupported {
		c.faults = append(c.faults, m.Obligations[0].Message)
	}
	c.Verified = append(c.Verified, runtimecheck.Place{Path: path, Span: m.NameSpan})
	c.Caveats = append(c.Caveats, m.Caveats...)
}

// compareLayouts proves a program in many files and in one.
func (b bench) compareLayouts(seed int) (*claim, error) {
	p := wholeprogram.Generate(seed)
	many, err := b.prove(p, "many", p.InManyFiles())
	if err != nil {
		return nil, err
	}
	one, err := b.prove(p, "one", p.InOneFile())
	if err != nil {
		return nil, err
	}
	if difference := cmp.Diff(many.verdicts, one.verdicts); difference != "" {
		many.faults = append(many.faults, "other verdicts in one file (+) than in many (-):\n"+difference)
	}
	return many, nil
}

// runProved runs the programs that are proved, in one JVM.
func runProved(t *testing.T, claims []*claim) error {
	claims = slices.DeleteFunc(slices.Clone(claims), func(c *claim) bool { return !c.isProved })
	var programs []runtimecheck.Program
	for _, c := range claims {
		for _, f := range c.InManyFiles() {
			c.Files = append(c.Files, java.Parse(f.Name, f.Text))
		}
		programs = append(programs, runtimecheck.Program{Files: c.Files, Drivers: c.Drivers})
	}
	runs, err := runtimecheck.Watch(t.Context(), programs)
	for i := range runs {
		claims[i].runs = runs[i]
	}
	return err
}

// contradiction describes the first run that shows the proof to be false, if there is one.
func (c *claim) contradiction() string {
	for i, run := range c.runs {
		if verdict, e := c.Judge(run); verdict == runtimecheck.Broken {
			return fmt.Sprintf("%s %s (%s) in %s, by %q, at lines %v, with the caveats %q\n%v-- Demo.java --\n%s",
				e.Kind, c.Text(e.Clause), e.Message, c.Text(e.Method), c.Text(e.Culprit), e.Lines,
				slices.Compact(slices.Sorted(slices.Values(c.Caveats))), c.Program, c.Drivers[i].Source)
		}
	}
	return ""
}

// census counts what became of the programs and their runs.
type census struct{ proved, withCaveats, runs, excused, undecided int }

func (n *census) add(t *testing.T, c *claim) {
	if fault := c.contradiction(); fault != "" {
		t.Errorf("program %d: %s: %s", c.Seed, unsound, fault)
	}
	for _, run := range c.runs {
		if run.Error != "" || run.Stopped || len(run.Entered) == 0 {
			c.faults = append(c.faults, "a driver did not run to its end: "+run.Error)
		}
		if verdict, _ := c.Judge(run); verdict == runtimecheck.Excused {
			n.excused++
		}
		isUndecided := func(e runtimecheck.Event) bool { return e.Kind == runtimecheck.Undecided }
		if i := slices.IndexFunc(run.Events, isUndecided); i >= 0 {
			n.undecided++
			t.Logf("program %d: undecided: %s: %s", c.Seed, c.Text(run.Events[i].Clause), run.Events[i].Message)
		}
	}
	if len(c.faults) > 0 {
		t.Errorf("program %d: %s\n%v", c.Seed, c.faults[0], c.Program)
	}
	if n.runs += len(c.runs); c.isProved {
		n.proved++
		n.withCaveats += min(len(c.Caveats), 1)
	}
}

// inBatches splits the seeds among the cores. A batch is large, since each costs the start of a JVM.
func inBatches(t *testing.T, prover *analysis.Prover, prove func(bench, int) (*claim, error)) []*claim {
	const smallest, largest = 100, 1250
	claims := make([]*claim, *programCount)
	size := min(max((len(claims)-1)/runtime.GOMAXPROCS(0)+1, smallest), largest)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for start := 0; start < len(claims); start += size {
		b, batch := newBench(t, prover), claims[start:min(start+size, len(claims))]
		group.Go(func() (err error) {
			for i := range batch {
				if batch[i], err = prove(b, *firstProgram+start+i); err != nil {
					return err
				}
			}
			err = runProved(t, batch)
			return err
		})
	}
	must(t, group.Wait())
	return claims
}

func TestProvedProgramsKeepTheirAnnotations(t *testing.T) {
	t.Parallel()
	var n census
	claims := inBatches(t, startProver(t), bench.compareLayouts)
	for _, c := range claims {
		n.add(t, c)
	}
	t.Logf("of %d programs: %+v", len(claims), n)
	if 3*n.proved < len(claims) {
		t.Errorf("only %d of %d programs are proved", n.proved, len(claims))
	}
	if 100*n.undecided > n.runs || 5*n.excused > n.runs {
		t.Errorf("of %d runs, %d have a clause that is undecided, and %d are excused", n.runs, n.undecided, n.excused)
	}
}
