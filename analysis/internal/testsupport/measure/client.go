package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

type object = map[string]any

// client drives a real server, one message at a time. After an error it does nothing.
type client struct {
	server  *exec.Cmd
	in      io.Writer
	out     *bufio.Reader
	counter int
	arrived time.Time // of the last message
	err     error
}

type message struct {
	ID     int
	Method string
	Params struct {
		URI         string
		Version     int
		Running     *bool
		Methods     []methodStatus
		Diagnostics []diagnostic
	}
}

type methodStatus struct{ Name, Status string }

type diagnostic struct{ Severity int }

func (m message) isFinal() bool { return m.Params.Running != nil && !*m.Params.Running }

func (m message) hasError() bool {
	return slices.Contains(m.Params.Diagnostics, diagnostic{Severity: 1})
}

func (m message) hasMethod(status string) bool {
	return slices.ContainsFunc(m.Params.Methods, func(each methodStatus) bool { return each.Status == status })
}

func startClient(ctx context.Context) *client {
	c := &client{server: exec.CommandContext(ctx, binary, "serve")}
	in, inErr := c.server.StdinPipe()
	out, outErr := c.server.StdoutPipe()
	c.in, c.out, c.err = in, bufio.NewReader(out), errors.Join(inErr, outErr, c.server.Start())
	c.call("initialize", object{"capabilities": object{}, "initializationOptions": object{"wantsStatus": true}})
	c.send(object{"method": "initialized", "params": object{}})
	return c
}

func (c *client) stop() error {
	c.call("shutdown", nil)
	if c.send(object{"method": "exit"}); c.err != nil {
		return c.err
	}
	return c.server.Wait()
}

func (c *client) send(m object) {
	m["jsonrpc"] = "2.0"
	if body, err := json.Marshal(m); c.err == nil {
		_, c.err = fmt.Fprintf(c.in, "Content-Length: %d\r\n\r\n%s", len(body), body)
		c.err = errors.Join(c.err, err)
	}
}

// until reads messages up to one that is wanted. It decodes only those that hold a text, so as not to time itself.
func (c *client) until(text string, wanted func(message) bool) {
	for c.err == nil {
		var length int
		if _, c.err = fmt.Fscanf(c.out, "Content-Length: %d\r\n\r\n", &length); c.err != nil {
			return
		}
		body := make([]byte, length)
		var m message
		_, c.err = io.ReadFull(c.out, body)
		if c.arrived = time.Now(); c.err == nil && strings.Contains(string(body), text) {
			if c.err = json.Unmarshal(body, &m); wanted(m) {
				return
			}
		}
	}
}

func (c *client) call(method string, params any) {
	c.counter++
	c.send(object{"id": c.counter, "method": method, "params": params})
	c.until(`"id"`, func(m message) bool { return m.Method == "" && m.ID == c.counter })
}

func (c *client) open(uri, text string) {
	c.send(object{"method": "textDocument/didOpen", "params": object{"textDocument": object{"uri": uri, "languageId": "java", "version": 0, "text": text}}})
}

// replaceLine gives the new version.
func (c *client) replaceLine(uri string, line int, text string) int {
	c.counter++
	c.send(object{"method": "textDocument/didChange", "params": object{
		"textDocument":   object{"uri": uri, "version": c.counter},
		"contentChanges": []object{{"text": text + "\n", "range": object{"start": object{"line": line, "character": 0}, "end": object{"line": line + 1, "character": 0}}}},
	}})
	return c.counter
}

// replaceAll gives the new version.
func (c *client) replaceAll(uri, text string) int {
	c.counter++
	c.send(object{"method": "textDocument/didChange", "params": object{
		"textDocument": object{"uri": uri, "version": c.counter}, "contentChanges": []object{{"text": text}},
	}})
	return c.counter
}

func (c *client) awaitAll(uri string, version int) (last message) {
	c.until(`"running":false`, func(m message) bool {
		last = m
		return m.Params.URI == uri && m.Params.Version == version
	})
	return last
}

// residentMiB is the server's own memory.
func (c *client) residentMiB() float64 {
	resident, err := memoryOf(c.server.Process, "VmRSS")
	c.err = errors.Join(c.err, err)
	return resident
}

// memoryOf is a figure of a process's own memory in MiB, as Linux reports it.
func memoryOf(process *os.Process, figure string) (float64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", process.Pid))
	match := regexp.MustCompile(figure + `:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0, err
	}
	kB, err := strconv.ParseFloat(string(match[1]), 64)
	return kB / 1024, err
}
