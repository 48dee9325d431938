// Command measure takes the figures of docs/performance.md and docs/inference.md. The Makefile runs it.
package main

import (
	"context"
	"fmt"
	"os"
	"slices"
)

var measurements = map[string]func(ctx context.Context, folders []string) error{
	"corpus": measureCorpus, "inference": measureInference, "bench": measureSpeed, "usage": printUsage,
}

func main() {
	if len(os.Args) < 3 || measurements[os.Args[1]] == nil {
		fmt.Fprintln(os.Stderr, "usage: measure corpus|inference|bench FOLDER...")
		os.Exit(2)
	}
	if err := measurements[os.Args[1]](context.Background(), os.Args[2:]); err != nil {
		fmt.Fprintln(os.Stderr, "measure:", err)
		os.Exit(1)
	}
}

// quantile is the value below which a share of the samples lies.
func quantile[T ~int64 | ~float64](samples []T, share float64) T {
	if len(samples) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(samples))[min(len(samples)-1, int(share*float64(len(samples))))]
}

func median[T ~int64 | ~float64](samples []T) T { return quantile(samples, 0.5) }
