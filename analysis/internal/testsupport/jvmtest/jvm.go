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

// Run writes files, keyed by relative name, and compiles the Java among them with one call of javac.
// It calls java once, with options, the main class and its arguments, and returns what that prints.
func Run(ctx context.Context, files map[string]string, command ...string) (output string, err error) {
	folder, err := os.MkdirTemp("", "jvmtest")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()

	// These JVMs are too short-lived to gain from the optimising compiler or a parallel collector.
	const quickCompiler, smallCollector = "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"
	arguments := []string{"-J" + quickCompiler, "-J" + smallCollector, "-encoding", "UTF-8", "-proc:none", "-nowarn", "-d", "classes"}
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			return "", err
		}
		if filepath.Ext(name) == ".java" {
			arguments = append(arguments, name)
		}
	}
	if _, err := execute(ctx, folder, "javac", arguments...); err != nil {
		return "", err
	}
	options := []string{quickCompiler, smallCollector, "-Dfile.encoding=UTF-8", "-cp", "classes"}
	return execute(ctx, folder, "java", append(options, command...)...)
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
