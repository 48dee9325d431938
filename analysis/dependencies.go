package analysis

import (
	"crypto/sha256"
	"maps"
	"slices"
	"sync"
)

// dependencies is all that verdicts have taken from outside their file.
type dependencies struct {
	mu    sync.Mutex
	files map[string]*File // nil for a file that doesn't exist
	scans map[scanKey][]string
	roots map[string][]string // by the root that the file's package implies

	classes usedClasses
}

type scanKey struct{ Folder, Class string }

func newDependencies() *dependencies {
	return &dependencies{files: map[string]*File{}, scans: map[scanKey][]string{}, roots: map[string][]string{}}
}

// fingerprint is dependencies without the files' contents.
type fingerprint struct {
	Files map[string][sha256.Size]byte // zero for a file that doesn't exist
	Scans map[scanKey][]string
	Roots map[string][]string

	Classes classFingerprint
}

func digestOf(f *File) (digest [sha256.Size]byte) {
	if f != nil {
		digest = f.digest()
	}
	return digest
}

func (d *dependencies) fingerprint() fingerprint {
	d.mu.Lock()
	defer d.mu.Unlock()
	taken := fingerprint{map[string][sha256.Size]byte{}, maps.Clone(d.scans), maps.Clone(d.roots), d.classes.fingerprint()}
	for path, f := range d.files {
		taken.Files[path] = digestOf(f)
	}
	return taken
}

func (p fingerprint) matches(w *Workspace) bool {
	for path, digest := range p.Files {
		if f, _ := w.Load(path); digestOf(f) != digest { // what cannot be read is not found
			return false
		}
	}
	for scan, found := range p.Scans {
		if !slices.Equal(found, w.declaring(scan.Folder, scan.Class)) {
			return false
		}
	}
	for root, roots := range p.Roots {
		if !slices.Equal(roots, w.rootsAround(root)) {
			return false
		}
	}
	return p.Classes.holds()
}

func (d *dependencies) unchanged(w *Workspace) bool { return d.fingerprint().matches(w) }

// paths lists the files that were looked for, and the folders that were searched for a class.
func (d *dependencies) paths() []string {
	d.mu.Lock()
	defer d.mu.Unlock()
	paths := slices.Collect(maps.Keys(d.files))
	for scan := range d.scans {
		paths = append(paths, scan.Folder)
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}
