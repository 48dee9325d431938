// Package budget ends a deep recursion that has outgrown its size, or whose context has ended.
package budget

import "context"

// Meter counts the steps of one piece of work. A step makes a bounded number of terms, so their limit bounds its
// memory, whatever the machine's load. It is not safe for concurrent use.
type Meter struct {
	ctx       context.Context
	left, due int
	tooLarge  error
}

// stepsBetweenLooks makes it cheap to ask the context.
const stepsBetweenLooks = 512

// New allows some steps. Past them, the work ends with an error.
func New(steps int, tooLarge error) *Meter { return &Meter{left: steps, tooLarge: tooLarge} }

type overrun struct{ cause error }

// Run does work that spends, and says why if that was abandoned. The steps of all runs add up.
func (m *Meter) Run(ctx context.Context, work func()) (err error) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case overrun:
			err = fault.cause
		default:
			panic(fault)
		}
	}()
	m.ctx, m.due = ctx, 0
	m.Spend(0)
	work()
	return nil
}

// Spend counts steps. It does not return if the work must end.
func (m *Meter) Spend(steps int) {
	if m.left -= steps; m.left < 0 {
		panic(overrun{m.tooLarge})
	}
	if m.due -= steps; m.due <= 0 {
		if m.due = stepsBetweenLooks; m.ctx.Err() != nil {
			panic(overrun{context.Cause(m.ctx)})
		}
	}
}
