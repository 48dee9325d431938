//go:build !linux

package solver

import "os/exec"

// startBound starts a child. If we are killed, it ends at its closed input, after its current time limit at the latest.
func startBound(command *exec.Cmd) error { return command.Start() }

func killBound(command *exec.Cmd) { _ = command.Process.Kill() }

func limitMemory(*exec.Cmd) {}
