package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"loopscope/analysis"
)

const binary = "bin/loopscope"

// programsIn groups the Java files under some paths by folder. Each folder is one program.
func programsIn(paths []string) (folders []string, files map[string][]string, err error) {
	all, faults := analysis.JavaFiles(paths)
	files = map[string][]string{}
	for _, path := range all {
		files[filepath.Dir(path)] = append(files[filepath.Dir(path)], path)
	}
	if len(all) == 0 {
		faults = append(faults, errors.New("there is no Java file"))
	}
	return slices.Sorted(maps.Keys(files)), files, errors.Join(faults...)
}

// timed runs a command. An exit status of 1 is a verdict, and no error.
func timed(ctx context.Context, name string, args ...string) (took time.Duration, output string, passed bool, err error) {
	began := time.Now()
	printed, err := exec.CommandContext(ctx, name, args...).CombinedOutput()
	if exit := (*exec.ExitError)(nil); err != nil && (!errors.As(err, &exit) || exit.ExitCode() != 1) {
		return 0, "", false, fmt.Errorf("%s: %w: %s", name, err, printed)
	}
	return time.Since(began), strings.TrimSpace(string(printed)), err == nil, nil
}

func measureCorpus(ctx context.Context, paths []string) error {
	folders, files, err := programsIn(paths)
	if err != nil {
		return err
	}
	var times []time.Duration
	verified := 0
	for _, folder := range folders {
		took, output, passed, err := timed(ctx, binary, append([]string{"check", "--no-cache"}, files[folder]...)...)
		if err != nil {
			return err
		}
		if times = append(times, took); passed {
			verified++
		}
		fmt.Printf("%6.2fs  %s: %s\n", took.Seconds(), folder, output[strings.LastIndex(output, "\n")+1:])
	}
	fmt.Printf("%d of %d programs verify; median %.2fs\n", verified, len(folders), median(times).Seconds())
	return nil
}
