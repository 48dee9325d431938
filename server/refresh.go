package server

import (
	"context"
	"time"
)

const (
	// refreshSpacing keeps a stream of partial reports from making the client ask for every view each time.
	refreshSpacing = 100 * time.Millisecond
	// clientPatience is how long a request of ours waits for its answer.
	clientPatience = 5 * time.Second
)

// refreshViews has the client ask for its lenses and hints again, whenever verdicts come or go.
func (s *server) refreshViews() {
	for {
		select {
		case <-s.life.Done():
			return
		case <-s.wakeRefresher:
		}
		for _, method := range s.client.refreshes {
			s.ask(s.life, method, nil)
		}
		time.Sleep(refreshSpacing)
	}
}

// ask makes a request whose answer says nothing, and reports whether the client granted it.
func (s *server) ask(ctx context.Context, method string, params any) bool {
	patient, cancel := context.WithTimeout(ctx, clientPatience)
	defer cancel()
	_, err := s.conn.Call(patient, method, params, nil)
	if err != nil && ctx.Err() == nil {
		s.log.Printf("%s: %v", method, err)
	}
	return err == nil
}
