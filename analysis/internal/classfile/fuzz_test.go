package classfile_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"loopscope/analysis/internal/classfile"
)

// oneFile answers every name with the same bytes, so that a class may seem to contain itself.
type oneFile struct {
	data   []byte
	faults int
}

func (s *oneFile) Bytes(string) []byte { return s.data }
func (s *oneFile) Damaged(error)       { s.faults++ }

func compileSample(t testing.TB) (files [][]byte) {
	folder := t.TempDir()
	const sample = "../classpath/testdata/Sample.java"
	javac := exec.CommandContext(t.Context(), "javac", "-g", "-parameters", "-d", folder, sample)
	if output, err := javac.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for _, name := range []string{"Sample", "Sample$Pair", "Sample$Colour"} {
		data, err := os.ReadFile(filepath.Join(folder, "a", name+".class"))
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, data)
	}
	return files
}

// read uses the data as a member of the intact sample, and as a class of its own.
func read(t *testing.T, sample, data []byte) (faults int) {
	source := &oneFile{data: data}
	outer := classfile.Read(source, "a/Sample", sample)
	outer.Nested("Pair")
	outer.Nested("Colour")
	_, _ = classfile.ReadModule(data)
	source.faults = 0
	if class := classfile.Read(source, "a/Sample", data); class != nil && source.faults > 0 {
		t.Error("a damaged class is given")
	}
	return source.faults
}

func TestEveryByteDamaged(t *testing.T) {
	files := compileSample(t)
	for _, data := range files {
		for i := range data {
			if read(t, files[0], data[:i]) == 0 {
				t.Fatalf("the first %d of %d bytes are taken for a class", i, len(data))
			}
			changed := slices.Clone(data)
			changed[i] = []byte{0, 0xFF, data[i] + 1}[i%3]
			read(t, files[0], changed)
		}
	}
	future := slices.Concat(files[0][:4], []byte{0xFF, 0xFF, 0, 200}, files[0][8:])
	if classfile.Read(&oneFile{}, "a/Sample", future) == nil {
		t.Error("a later version is refused")
	}
}

func FuzzClassFile(f *testing.F) {
	files := compileSample(f)
	for _, data := range files {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) { read(t, files[0], data) })
}
