// Package transport carries LSP messages. Unlike the stream of package jsonrpc2, it outlives a bad message.
package transport

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"go.lsp.dev/jsonrpc2"
)

// MaxMessageSize limits a message, in bytes. It leaves room for the largest source file with every byte escaped.
const MaxMessageSize = 32 << 20

const (
	longestHeader = 64 << 10
	excerptSize   = 4 << 10
)

// Stream is a jsonrpc2.Stream of messages with Content-Length headers.
type Stream struct {
	// Refused, if set, is told of each message that is dropped, with its first and last few kilobytes.
	Refused func(reason error, excerpt string)

	in      *bufio.Reader
	writing sync.Mutex
	out     io.Writer
	ended   context.Context
	end     context.CancelCauseFunc
}

// NewStream frames messages. It never closes in or out.
func NewStream(in io.Reader, out io.Writer) *Stream {
	s := &Stream{in: bufio.NewReaderSize(in, longestHeader), out: out}
	s.ended, s.end = context.WithCancelCause(context.Background())
	return s
}

// Done is closed when the stream is closed or broken.
func (s *Stream) Done() <-chan struct{} { return s.ended.Done() }

// Err says why the stream is done.
func (s *Stream) Err() error { return context.Cause(s.ended) }

// Close makes later reads and writes fail.
func (s *Stream) Close() error {
	s.end(io.ErrClosedPipe)
	return nil
}

// Read is the next well-formed message. It answers the others with an error.
func (s *Stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for s.Err() == nil {
		body, whole, err := s.readBody()
		if err != nil {
			s.end(err)
			break
		}
		if !whole {
			s.refuse(ctx, jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "a message is larger than the limit of %d MiB", MaxMessageSize>>20), body)
			continue
		}
		if !json.Valid(body) {
			s.refuse(ctx, jsonrpc2.NewError(jsonrpc2.ParseError, "a message is not valid JSON"), body)
			continue
		}
		message, err := jsonrpc2.DecodeMessage(body)
		if err == nil {
			return message, int64(len(body)), nil
		}
		s.refuse(ctx, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "a message is not a request, a response or a notification"), body)
	}
	return nil, 0, s.Err()
}

func (s *Stream) refuse(ctx context.Context, reason error, body []byte) {
	_, _ = s.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, reason)) // a failure ends the stream
	if s.Refused != nil {
		head := min(len(body), excerptSize)
		s.Refused(reason, string(body[:head])+string(body[max(head, len(body)-excerptSize):]))
	}
}

// readBody keeps only the two ends of a body that is too large.
func (s *Stream) readBody() (body []byte, whole bool, err error) {
	length, err := s.readHeaders()
	if err != nil {
		return nil, false, err
	}
	if length <= MaxMessageSize {
		body = make([]byte, length)
		_, err = io.ReadFull(s.in, body)
		return body, true, err
	}
	body = make([]byte, 2*excerptSize)
	if _, err = io.ReadFull(s.in, body[:excerptSize]); err != nil {
		return nil, false, err
	}
	if _, err = io.CopyN(io.Discard, s.in, length-2*excerptSize); err != nil {
		return nil, false, err
	}
	_, err = io.ReadFull(s.in, body[excerptSize:])
	return body, false, err
}

// readHeaders fails without a length, as there is then no telling where the next message starts.
func (s *Stream) readHeaders() (length int64, err error) {
	length = -1
	for started := false; ; {
		raw, err := s.in.ReadSlice('\n')
		if errors.Is(err, bufio.ErrBufferFull) {
			return 0, errors.New("a message's header is too long")
		} else if err != nil {
			return 0, err
		}
		line := strings.TrimSpace(string(raw))
		switch name, value, _ := strings.Cut(line, ":"); {
		case line == "" && length >= 0:
			return length, nil
		case line == "" && started:
			return 0, errors.New("a message has no Content-Length")
		case strings.EqualFold(name, "Content-Length"):
			if length, err = strconv.ParseInt(strings.TrimSpace(value), 10, 64); err != nil || length < 0 {
				return 0, fmt.Errorf("a message has the bad header %q", line)
			}
		}
		started = started || line != ""
	}
}

// Write sends a message. It is safe for concurrent use.
func (s *Stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	body, err := jsonrpc2.EncodeMessage(message)
	if err != nil {
		return 0, err
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	if err := s.Err(); err != nil {
		return 0, err
	}
	n, err := fmt.Fprintf(s.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	if err != nil {
		s.end(err)
	}
	return int64(n), err
}
