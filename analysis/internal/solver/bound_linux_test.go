package solver

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

func TestSecondSolverHasTheMemoryLimit(t *testing.T) {
	const tellsItsLimit = `#!/bin/sh
while read -r line; do case $line in *'(echo "'*) marker=${line##*echo \"}; ulimit -d; echo "${marker%%\"*}";; esac; done
`
	cvc5 := filepath.Join(t.TempDir(), "cvc5")
	if err := os.WriteFile(cvc5, []byte(tellsItsLimit), 0o700); err != nil {
		t.Fatal(err)
	}
	pool, err := NewPool("", cvc5, 1)
	if err != nil {
		t.Fatal(err)
	}
	defer pool.Close()
	answer := pool.Solve(t.Context(), Request{Engine: Second, Timeout: time.Minute})
	if kibibytes := strconv.Itoa(MemoryLimit << 10); !strings.Contains(answer.Cause, kibibytes) {
		t.Errorf("want a limit of %s KiB, got %+v", kibibytes, answer)
	}
}
