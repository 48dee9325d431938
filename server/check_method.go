package server

import (
	"slices"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

const (
	checkTitle = "Check this method"
	stopTitle  = "Stop checking this method"
)

// askedMethod is a plain method that the user has asked to have checked.
type askedMethod struct {
	name analysis.MethodName
	body int // the offset at which that started when the method was last seen, moved by the edits since
}

type checkResult struct {
	Checked bool `json:"checked"`
}

// checkMethod starts or stops. The verdicts come as diagnostics and statuses, like any others.
func (s *server) checkMethod(view *snapshot, a placeArgument) (any, error) {
	name, body, found := view.file.MethodNamed(methodOffset(view, a))
	switch {
	case !found:
		return nil, requestFailed("there is no method to check here")
	case view.excluded:
		return nil, requestFailed("%s excludes this file", analysis.ProjectFile)
	case view.noSolver && !a.Stop:
		return nil, requestFailed("this needs the solver Z3, which was not found")
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	d := s.documents[view.uri.path()]
	if d == nil || d.current.file != view.file {
		return nil, protocol.ErrContentModified
	}
	d.asked = slices.DeleteFunc(d.asked, func(m askedMethod) bool { return m.name == name })
	if !a.Stop {
		d.asked = append(d.asked, askedMethod{name, body})
	}
	d.focus = body
	s.verify(d)
	return checkResult{!a.Stop}, nil
}

// followAsked finds the methods again after an edit: by name, or by place if the edit has changed the name.
// One that is in neither way is kept, since it may only be half written, or on its way to another place.
func (d *document) followAsked(before string, file *analysis.File) {
	if len(d.asked) == 0 {
		return
	}
	now, same := file.Text(), commonPrefixLength(before, file.Text())
	for i := range d.asked {
		m := &d.asked[i]
		if m.body >= same {
			m.body += len(now) - len(before)
		}
		if body, isThere := file.BodyOf(m.name); isThere {
			m.body = body
		} else if name, body, found := file.MethodNamed(m.body); found && body == m.body {
			m.name = name
		}
	}
}

func (d *document) askedNames() (names []analysis.MethodName) {
	for _, m := range d.asked {
		names = append(names, m.name)
	}
	return names
}

// checkCommand offers to check a method that is skipped, or to stop if it is checked on request.
func (v *snapshot) checkCommand(method *analysis.Method) (command protocol.Command, isOffered bool) {
	at := method.NameSpan.Start
	if method.Status != analysis.Skipped && (!method.Plain || v.settings.All) || v.noSolver || v.excluded {
		return command, false
	}
	if _, body, found := v.file.MethodNamed(at); !found || body < at {
		return command, false
	}
	if method.Plain {
		return v.command(stopTitle, checkMethod, at, placeArgument{Stop: true}), true
	}
	return v.command(checkTitle, checkMethod, at, placeArgument{}), true
}

// methodAt is the outermost method of the report at an offset, or nil.
func (v *snapshot) methodAt(offset int) *analysis.Method {
	for _, method := range v.verdicts().Methods {
		if touches(method.Span, offset) {
			return method
		}
	}
	return nil
}

// isAtHeadOrLoop tells where actions on a whole method are offered. Elsewhere they would light a bulb on every line.
func (v *snapshot) isAtHeadOrLoop(offset int) bool {
	head, found := v.file.MethodHeadAt(offset)
	return found && (offset <= head.End || v.file.LoopAt(offset) != nil)
}

func checkActions(view *snapshot, r protocol.Range) []protocol.Command {
	offset := view.offsetAt(r.Start)
	if method := view.methodAt(offset); method != nil && view.isAtHeadOrLoop(offset) {
		if command, isOffered := view.checkCommand(method); isOffered {
			return []protocol.Command{command}
		}
	}
	return nil
}

// checkLenses invites only where there is a loop, so that most of a file stays bare.
func checkLenses(view *snapshot, method *analysis.Method) []protocol.Command {
	hasLoop := func() bool {
		isInside := func(l *analysis.Loop) bool { return touches(method.Span, l.Span.Start) }
		return slices.ContainsFunc(view.loops(), isInside)
	}
	if method.Status == analysis.Skipped && (!view.checkLens || !hasLoop()) {
		return nil
	}
	if command, isOffered := view.checkCommand(method); isOffered {
		return []protocol.Command{command}
	}
	return nil
}
