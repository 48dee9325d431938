package solver

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

type process struct {
	command *exec.Cmd
	input   chan string
	lines   chan string
	killed  chan struct{}
	once    sync.Once
	session bool // it is set up for Quick
	used    bool
	asked   int
	steps   int // so far, since the last reset
}

const longestReply = 16 << 20

func start(path string, args ...string) (*process, error) {
	p := &process{
		command: exec.Command(path, args...), input: make(chan string, 8), lines: make(chan string, 64),
		killed: make(chan struct{}),
	}
	in, inErr := p.command.StdinPipe()
	out, outErr := p.command.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	if err := startBound(p.command); err != nil {
		return nil, err
	}
	go p.write(in)
	go p.read(out)
	return p, nil
}

// write runs apart, so that a solver that stops reading cannot block the watchdog.
func (p *process) write(in io.Writer) {
	for {
		select {
		case text := <-p.input:
			_, _ = io.WriteString(in, text) // a dead solver shows in its output
		case <-p.killed:
			return
		}
	}
}

func (p *process) read(out io.Reader) {
	scanner := bufio.NewScanner(out)
	scanner.Buffer(nil, longestReply)
	for scanner.Scan() {
		select {
		case p.lines <- scanner.Text():
		case <-p.killed:
		}
	}
	close(p.lines)
	p.kill()
	_ = p.command.Wait() // it only reaps
}

func (p *process) alive() bool {
	select {
	case <-p.killed:
		return false
	default:
		return true
	}
}

func (p *process) kill() {
	p.once.Do(func() {
		close(p.killed)
		killBound(p.command)
	})
}

func (p *process) send(text string) {
	select {
	case p.input <- text:
	case <-p.killed:
	}
}

// Options lists an engine's settings, with fixed seeds.
func Options(engine Engine) string {
	if engine == Second {
		return "(set-logic ALL)\n"
	}
	byTriggers := engine != Complete
	return fmt.Sprintf("(set-option :produce-unsat-cores %[1]t)", byTriggers) +
		fmt.Sprintf("(set-option :smt.random_seed 1)(set-option :sat.random_seed 1)(set-option :smt.mbqi %t)(set-option :auto_config %[1]t)\n", !byTriggers)
}

// prepare brings the solver into the state that an engine starts from.
func (p *process) prepare(engine Engine) (commands string) {
	if engine == Quick && p.session {
		return ""
	}
	if p.used {
		commands, p.steps = "(reset)", 0
	}
	p.used, p.session = true, engine == Quick
	return commands + Options(engine)
}

// Commands is the text that puts a request to a prepared solver, up to its check-sat.
func Commands(r Request) string {
	if r.Engine == Second {
		return r.Script + "(check-sat)\n"
	}
	push, check := "", "(check-sat)"
	if len(r.Switches) > 0 {
		check = "(check-sat-assuming (" + strings.Join(r.Switches, " ") + "))"
	}
	if r.Engine != Complete {
		push = "(push)\n"
	}
	return fmt.Sprintf("%s%s(set-option :timeout %d)(set-option :rlimit %d)%s(set-option :rlimit 0)(set-option :timeout 0)\n", push, r.Script, max(1, r.Timeout.Milliseconds()), r.Steps, check)
}

var errOverrun = errors.New("the solver overran its time limit and was stopped")

// check puts a request. The solver is reusable only if it answered as the protocol says.
func (p *process) check(ctx context.Context, r Request) (answer Answer, reusable bool) {
	const slack = 2 * time.Second
	watchdog := time.NewTimer(r.Timeout + r.Timeout/4 + slack)
	defer watchdog.Stop()
	commands := p.prepare(r.Engine) + Commands(r)
	if r.Engine != Second {
		commands += "(get-info :rlimit)"
	}
	reply, err := p.ask(ctx, watchdog.C, commands)
	if err != nil {
		return Answer{Cause: err.Error()}, false
	}
	reply, answer.Steps = p.withoutSteps(reply)
	answer.Outcome = Verdict(reply)
	switch answer.Outcome {
	case Faulty:
		return Answer{Cause: fmt.Sprintf("the solver answered %.120q", reply)}, false
	case Exhausted:
		reason, err := p.ask(ctx, watchdog.C, "(get-info :reason-unknown)\n")
		if err != nil {
			return Answer{Cause: err.Error()}, false
		}
		if answer.Cause = "the solver ran out of time"; strings.Contains(reason, "incomplete") {
			answer.Outcome, answer.Cause = Saturated, "the solver gave up"
		} else if strings.Contains(reason, "memory") {
			return Answer{Outcome: Exhausted, Cause: "the solver ran out of memory"}, false
		}
	}
	if (answer.Outcome == Sat || answer.Outcome == Saturated) && len(r.Values) > 0 {
		if answer.Model, err = p.ask(ctx, watchdog.C, "(get-value ("+strings.Join(r.Values, " ")+"))\n"); err != nil {
			return answer, false
		}
	}
	if strings.Contains(answer.Model, "as-array") { // a value names a function of the model's
		functions, err := p.ask(ctx, watchdog.C, "(get-model)\n")
		if answer.Model += functions; err != nil {
			return answer, false
		}
	}
	if answer.Outcome == Unsat && len(r.Switches) > 0 {
		if answer.Model, err = p.ask(ctx, watchdog.C, "(get-unsat-core)\n"); err != nil {
			return Answer{Cause: err.Error()}, false
		}
	}
	if r.Engine == Quick {
		p.send("(pop)\n")
	}
	// A search that was cut short may leave Z3 in a state that is slow or cancelled.
	p.session = p.session && answer.Outcome != Exhausted
	return answer, true
}

var stepCount = regexp.MustCompile(`\(:rlimit (\d+)\)\s*$`)

// withoutSteps takes Z3's running count off the end of a reply, and says how far it has risen.
func (p *process) withoutSteps(reply string) (rest string, steps int) {
	match := stepCount.FindStringSubmatch(reply)
	if match == nil {
		return reply, 0
	}
	total, _ := strconv.Atoi(match[1]) // too large a number gives the largest
	steps, p.steps = max(0, total-p.steps), total
	return strings.TrimSuffix(reply, match[0]), steps
}

// Verdict reads the reply to check-sat. Anything beside the one word, such as an error before it, spoils it.
func Verdict(reply string) Outcome {
	return map[string]Outcome{"unsat": Unsat, "sat": Sat, "unknown": Exhausted}[strings.TrimSpace(reply)]
}

// ask sends commands, and reads what the solver prints up to a marker.
func (p *process) ask(ctx context.Context, watchdog <-chan time.Time, commands string) (string, error) {
	// A stale request that ends this soon is cheaper to wait for than a new solver.
	const grace = 30 * time.Millisecond
	p.asked++
	marker := fmt.Sprintf("end-%d", p.asked)
	p.send(commands + `(echo "` + marker + "\")\n")
	var reply strings.Builder
	cancelled, expired := ctx.Done(), (<-chan time.Time)(nil)
	for {
		select {
		case line, open := <-p.lines:
			switch {
			case !open:
				return "", fmt.Errorf("the solver stopped unexpectedly%.120s", strings.TrimRight(": "+reply.String(), ": \n"))
			case strings.Trim(line, "\"\r") == marker:
				return reply.String(), nil
			case reply.Len() > longestReply:
				return "", errors.New("the solver printed without end")
			}
			reply.WriteString(line + "\n")
		case <-cancelled:
			cancelled, expired = nil, time.After(grace)
		case <-expired:
			return "", context.Cause(ctx)
		case <-watchdog:
			return "", errOverrun
		}
	}
}
