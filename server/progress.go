package server

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

// slowProof is how long a proof runs before its progress is shown, and how often that is updated.
const slowProof = 300 * time.Millisecond

type progressTokens struct {
	issued      atomic.Int64
	cancellable sync.Map // from a token's JSON to its context.CancelFunc
}

// progress is a piece of work that the client shows. Without a token it shows nothing.
type progress struct {
	server *server
	token  protocol.LSPAny
}

// beginProgress makes a token unless the client gave one. The user can stop the work if there is a cancel.
func (s *server) beginProgress(token json.RawMessage, title string, cancel context.CancelFunc) progress {
	p := progress{s, protocol.LSPAny(token)}
	if isEmpty(token) {
		p.token = fmt.Appendf(nil, `"loopscope-%d"`, s.progress.issued.Add(1))
		if !s.client.showsProgress || !s.ask(s.life, protocol.MethodWindowWorkDoneProgressCreate, map[string]any{"token": p.token}) {
			return progress{}
		}
	}
	if cancel != nil {
		s.progress.cancellable.Store(string(p.token), cancel)
	}
	p.send(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: title, Cancellable: new(cancel != nil), Percentage: new(uint32(0))})
	return p
}

func (p progress) report(done, total int, noun string) {
	p.send(&protocol.WorkDoneProgressReport{
		Kind: "report", Message: new(fmt.Sprintf("%d of %s", done, counted(total, noun))), Percentage: new(uint32(100 * done / max(1, total))),
	})
}

func (p progress) end() {
	if p.token != nil {
		p.server.progress.cancellable.Delete(string(p.token))
	}
	p.send(&protocol.WorkDoneProgressEnd{Kind: "end"})
}

func (p progress) send(value any) {
	if p.token != nil {
		p.server.notify(protocol.MethodProgress, map[string]any{"token": p.token, "value": value})
	}
}

type cancelProgressParams struct{ Token json.RawMessage }

func (s *server) cancelProgress(params cancelProgressParams) error {
	stored, _ := s.progress.cancellable.Load(string(params.Token))
	if cancel, found := stored.(context.CancelFunc); found {
		cancel()
	}
	return nil
}

// showSlowProof reports on a document's verification until stop is called, if it lasts long enough to be noticed.
func (s *server) showSlowProof(ctx context.Context, view *snapshot) (stop func()) {
	ctx, stop = context.WithCancel(ctx)
	tick := func() bool {
		select {
		case <-ctx.Done():
		case <-time.After(slowProof):
		}
		return ctx.Err() == nil
	}
	go func() {
		if !s.client.showsProgress || !tick() {
			return
		}
		p := s.beginProgress(nil, "Verifying "+filepath.Base(view.file.Path()), nil)
		defer p.end()
		for reported := -1; tick(); {
			if done, total := methodsDone(s.snapshotOf(view.uri)); total > 0 && done > reported {
				p.report(done, total, "method")
				reported = done
			}
		}
	}()
	return stop
}

func methodsDone(view *snapshot) (done, total int) {
	if view == nil || view.report == nil {
		return 0, 0
	}
	for _, method := range view.report.Methods {
		if method.Status != analysis.Skipped {
			total++
			if method.Status != analysis.Pending && !method.Refining {
				done++
			}
		}
	}
	return done, total
}
