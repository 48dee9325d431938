// Package jvmtest lets tests compare loopscope with the real JVM: it generates programs, and runs Java.
package jvmtest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Run compiles sources, keyed by relative file name, with one call of javac.
// It runs the main class with one call of java, and returns what that prints.
func Run(ctx context.Context, sources map[string]string, mainClass string) (output string, err error) {
	folder, err := os.MkdirTemp("", "jvmtest")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()

	// These JVMs are too short-lived to gain from the optimising compiler or a parallel collector.
	const quickCompiler, smallCollector = "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"
	arguments := []string{"-J" + quickCompiler, "-J" + smallCollector, "-encoding", "UTF-8", "-proc:none", "-nowarn", "-d", "classes"}
	for name, text := range sources {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			return "", err
		}
		arguments = append(arguments, name)
	}
	if _, err := execute(ctx, folder, "javac", arguments...); err != nil {
		return "", err
	}
	return execute(ctx, folder, "java", quickCompiler, smallCollector, "-Dfile.encoding=UTF-8", "-cp", "classes", mainClass)
}

func execute(ctx context.Context, folder, tool string, arguments ...string) (string, error) {
	var complaints bytes.Buffer
	command := exec.CommandContext(ctx, tool, arguments...)
	command.Dir, command.Stderr = folder, &complaints
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", tool, err, strings.TrimSpace(complaints.String()))
	}
	return string(output), nil
}
