package analysis

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestTrimKeepsTheNewestThatFit(t *testing.T) {
	folder := t.TempDir()
	for age, name := range []string{"new", "middle", "old"} {
		path, then := filepath.Join(folder, name), time.Now().Add(-time.Duration(age)*time.Hour)
		if os.WriteFile(path, make([]byte, 10_000), 0o600) != nil || os.Chtimes(path, then, then) != nil {
			t.Fatal("cannot write", path)
		}
	}
	trim(folder, 25_000)
	if left, _ := os.ReadDir(folder); len(left) != 2 || left[0].Name() != "middle" || left[1].Name() != "new" {
		t.Errorf("got %v", left)
	}
}
