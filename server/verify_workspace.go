package server

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"golang.org/x/sync/errgroup"

	"loopscope/analysis"
)

type verifyWorkspaceParams struct{ WorkDoneToken json.RawMessage }

func (s *server) verifyWorkspace(request context.Context, params verifyWorkspaceParams) (any, error) {
	if len(s.client.folders) == 0 {
		return nil, requestFailed("there is no workspace folder")
	}
	if _, err := s.currentProver(); err != nil {
		return nil, requestFailed("%v", err)
	}
	ctx, cancel := context.WithCancel(request)
	defer cancel()
	s.replaceSweep(cancel)
	jsonrpc2.Async(request)

	shown := s.beginProgress(params.WorkDoneToken, "Verifying the workspace", cancel)
	defer shown.end()
	total := s.sweep(ctx, shown)
	if request.Err() != nil {
		return nil, protocol.ErrRequestCancelled
	}
	total.Cancelled = ctx.Err() != nil
	total.Message = total.String()
	if !s.client.showsPreviews {
		s.tell(protocol.MessageTypeInfo, "%s", total.Message)
	}
	return total, nil
}

// replaceSweep stops the verification before, and takes back what the client did not say had gone stale.
func (s *server) replaceSweep(cancel context.CancelFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cancelSweep()
	s.cancelSweep = cancel
	s.reloadProjects("")
	s.withdrawFindings(s.isOutdated)
}

func (s *server) sweep(ctx context.Context, shown progress) summary {
	const filesAtOnce = 2 // a file's methods are verified in parallel too, and open documents need their turn
	paths, faults := analysis.JavaFiles(s.client.folders)
	paths = slices.DeleteFunc(paths, s.isExcluded)
	total := summary{Unchecked: []string{}}
	for _, fault := range faults {
		total.Unchecked = append(total.Unchecked, fault.Error())
	}
	var mu sync.Mutex
	var group errgroup.Group
	group.SetLimit(filesAtOnce)
	done := 0
	for _, path := range paths {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() error {
			report, err := s.sweepFile(ctx, path)
			mu.Lock()
			defer mu.Unlock()
			if err == nil {
				total.add(report)
				s.tellOfClassFiles(report)
			} else if ctx.Err() == nil {
				total.Unchecked = append(total.Unchecked, err.Error())
			}
			if done++; 100*done/len(paths) > 100*(done-1)/len(paths) {
				shown.report(done, len(paths), "file")
			}
			return nil
		})
	}
	_ = group.Wait() // none fails
	return total
}

func (s *server) isExcluded(path string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	_, excluded := s.settingsFor(path)
	return excluded
}

// sweepFile tries again if the file, its settings or its dependencies change meanwhile.
func (s *server) sweepFile(ctx context.Context, path string) (_ *analysis.Report, err error) {
	const attempts = 3
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%s: %s", path, s.logPanic(fault))
		}
	}()
	for range attempts {
		s.mu.Lock()
		settings, _ := s.settingsFor(path)
		since := s.findings.changes
		s.mu.Unlock()
		report, err := s.checkFile(ctx, path, settings)
		if err != nil || s.keepFinding(path, s.findingOf(report, settings), since) {
			return report, err
		}
	}
	return nil, fmt.Errorf("%s kept changing", path)
}

func (s *server) checkFile(ctx context.Context, path string, settings analysis.Settings) (*analysis.Report, error) {
	prover, err := s.currentProver()
	if err != nil {
		return nil, err
	}
	file, err := s.workspace.Load(path)
	if err != nil {
		return nil, err
	}
	return prover.Check(ctx, file, analysis.CheckOptions{Settings: settings})
}
