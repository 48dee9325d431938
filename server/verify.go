package server

import (
	"context"
	"maps"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

const (
	// debounce is just long enough that a burst of edits reaches the solver once.
	debounce = 2 * time.Millisecond
	// pendingDelay is about a screen frame. A verdict that comes sooner needs no "pending" before it.
	pendingDelay = 15 * time.Millisecond
)

// verify drops a document's verdicts and starts on new ones. The caller holds the lock.
func (s *server) verify(d *document) {
	d.cancel()
	view := *d.current
	view.settings, view.excluded = s.settingsFor(view.file.Path())
	view.settings.Asked, view.checkLens = d.askedNames(), s.configuration.checkLens
	view.noSolver, view.report, view.running = s.prover == nil, nil, true
	view.derived = newDerived(view.file, view.settings)
	if view.excluded {
		view.report, view.running = &analysis.Report{File: view.file}, false
	}
	ctx, cancel := context.WithCancel(s.life)
	d.current, d.cancel, d.missed = &view, cancel, map[string]bool{}
	if view.running {
		go s.check(ctx, d, &view, s.prover, d.focus)
	} else {
		s.schedulePublishing(view.uri)
	}
}

// fileChanged gives up all that rests on a file. The caller holds the lock.
func (s *server) fileChanged(path string) {
	s.verifyUsersOf(path)
	s.withdrawFindingsOn(path)
}

// verifyUsersOf verifies again the documents that depend on a file. The caller holds the lock.
func (s *server) verifyUsersOf(changed string) {
	for path, d := range s.documents {
		switch report := d.current.report; {
		case path == changed:
		case report != nil && report.DependsOn(changed):
			s.verify(d)
		case d.missed != nil:
			d.missed[changed] = true
		}
	}
}

func (s *server) check(ctx context.Context, d *document, view *snapshot, prover *analysis.Prover, focus int) {
	defer func() {
		if fault := recover(); fault != nil {
			problem := analysis.Problem{Code: "internal", Message: "not verified: " + s.logPanic(fault)}
			s.record(ctx, d, &analysis.Report{File: view.file, Warnings: []analysis.Problem{problem}}, true)
		}
	}()
	settled := time.After(debounce)
	defer time.AfterFunc(pendingDelay, func() { s.announcePending(ctx, d) }).Stop()
	if ctx.Err() == nil {
		view.file.Annotated() // parses it meanwhile
	}
	select {
	case <-ctx.Done():
		return
	case <-settled:
	}
	if prover == nil {
		outline := view.outline()
		if slices.ContainsFunc(outline.Methods, func(m *analysis.Method) bool { return m.Status == analysis.Pending }) {
			s.tellOfMissingSolver()
		}
		s.record(ctx, d, outline, true)
		return
	}
	defer s.showSlowProof(ctx, view)()
	progress := func(partial *analysis.Report) { s.record(ctx, d, partial, false) }
	if report, err := prover.Check(ctx, view.file, analysis.CheckOptions{Settings: view.settings, Focus: focus, Progress: progress}); err == nil {
		s.tellOfClassFiles(report)
		s.record(ctx, d, report, true)
	}
}

// announcePending sends a document's status if there is no verdict on it yet.
func (s *server) announcePending(ctx context.Context, d *document) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if ctx.Err() == nil && d.current.report == nil {
		s.schedulePublishing(d.current.uri)
	}
}

// record keeps and publishes a report, unless it is stale.
func (s *server) record(ctx context.Context, d *document, report *analysis.Report, final bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if ctx.Err() != nil {
		return
	}
	if slices.ContainsFunc(slices.Collect(maps.Keys(d.missed)), report.DependsOn) {
		s.verify(d)
		return
	}
	view := *d.current
	view.report, view.running = report, !final
	d.current = &view
	if final {
		d.missed = nil
	}
	s.schedulePublishing(view.uri)
}

// tellOfMissingSolver speaks only once.
func (s *server) tellOfMissingSolver() {
	s.mu.Lock()
	reason := s.noProver
	s.noProver = nil
	s.mu.Unlock()
	if reason != nil {
		s.tell(protocol.MessageTypeWarning, "%v. Until then nothing is verified; hovers and previews still work.", reason)
	}
}
