package prove

import (
	"context"
	"errors"
	"time"
)

// A method's time is bounded too, or each of its many obligations could take the whole timeout.
const (
	timeoutsForMethod = 12
	timeoutsForPlain  = 2
	leastAfterFailure = time.Second
	leastForMethod    = 3 * time.Second
)

var (
	errMethodTime  = errors.New("the time for the whole method ran out")
	errFailureTime = errors.New("the method fails elsewhere, and the time for its other obligations ran out")
)

// limit returns a context that ends when the method's time is up.
func (t *Task) limit(ctx context.Context) (limited context.Context, release func()) {
	whole := timeoutsForMethod * t.Timeout
	if t.IsPlain() {
		whole = timeoutsForPlain * t.Timeout
	}
	ctx, stop := context.WithTimeoutCause(ctx, max(leastForMethod, whole), errMethodTime)
	limited, end := context.WithCancelCause(ctx)
	var timer *time.Timer
	t.doomed = func() {
		if timer == nil {
			timer = time.AfterFunc(max(leastAfterFailure, t.Timeout), func() { end(errFailureTime) })
		}
	}
	return limited, func() {
		if timer != nil {
			timer.Stop()
		}
		end(nil)
		stop()
	}
}

// noteFailure says that the method will not be proved.
func (t *Task) noteFailure() {
	if !t.isDoomed {
		t.isDoomed, t.spent[toProve] = true, 0
	}
	if t.doomed != nil {
		t.doomed()
	}
}
