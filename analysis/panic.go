package analysis

import (
	"fmt"
	"runtime"
	"strings"
)

// recoverAs, when deferred, turns a panic into an error.
func recoverAs(err *error) {
	if fault := recover(); fault != nil {
		*err = internalError(fault)
	}
}

// internalError names a panic and the function of ours in which it arose.
func internalError(fault any) error {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers)])
	var origin runtime.Frame
	for panicked, more := false, true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); panicked && strings.HasPrefix(frame.Function, "loopscope/") {
			origin, panicked = frame, false // a deferred function may have passed it on, so the last one counts
		}
		panicked = panicked || frame.Function == "runtime.gopanic"
	}
	return fmt.Errorf("internal error in loopscope, at %s line %d: %v", origin.Function, origin.Line, fault)
}
