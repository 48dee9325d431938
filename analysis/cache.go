package analysis

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// The cache is bounded shard by shard, so that a write looks at only a few entries.
const (
	cacheShards = 32
	shardSize   = 4 << 20
)

// DefaultCache is the folder for verdicts in the user's cache folder, or empty if there is none.
func DefaultCache() string {
	folder, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(folder, "loopscope", "verdicts")
}

// diskCache keeps a file's report under all that it depends on. It only ever saves time, so its errors are ignored.
type diskCache struct {
	folder string
	tools  string // identifies loopscope and the solvers
}

type cacheEntry struct {
	Key              [sha256.Size]byte
	Outside          fingerprint
	Errors, Warnings []Problem
	Methods          []*Method
	Uses, Advice     []string
	Searches         []search
}

// newDiskCache is nil if there is no folder, or no way to tell this build from another.
func newDiskCache(folder, solvers string) *diskCache {
	self, err := os.Executable()
	if err != nil || folder == "" {
		return nil
	}
	info, err := os.Stat(self)
	if err != nil {
		return nil
	}
	return &diskCache{folder, fmt.Sprint(self, " ", info.Size(), " ", info.ModTime().UnixNano(), " ", solvers)}
}

func (c *diskCache) place(f *File, s Settings) (key [sha256.Size]byte, path string) {
	key = sha256.Sum256(fmt.Appendf(nil, "%q %q %x %#v %v", c.tools, f.path, f.digest(), s, f.workspace.encoding))
	return key, filepath.Join(c.folder, fmt.Sprintf("%02d", key[0]%cacheShards), fmt.Sprintf("%x", key[:16]))
}

// load is nil unless there is a whole entry whose dependencies are as they were.
func (c *diskCache) load(f *File, s Settings) *Report {
	key, path := c.place(f, s)
	content, err := os.ReadFile(path)
	if err != nil || len(content) < sha256.Size || sha256.Sum256(content[sha256.Size:]) != [sha256.Size]byte(content) {
		return nil
	}
	var entry cacheEntry
	if gob.NewDecoder(bytes.NewReader(content[sha256.Size:])).Decode(&entry) != nil || entry.Key != key {
		return nil
	}
	if !entry.Outside.matches(newLookup(f, s)) {
		return nil
	}
	return &Report{
		File: f, Errors: entry.Errors, Warnings: entry.Warnings, Methods: entry.Methods,
		Uses: entry.Uses, Advice: entry.Advice, searches: entry.Searches,
	}
}

// store leaves out a report that more time might have changed.
func (c *diskCache) store(r *Report, s Settings, outside fingerprint) {
	if slices.ContainsFunc(r.Methods, func(m *Method) bool { return m.Status == Unknown || m.Tentative }) {
		return
	}
	if slices.ContainsFunc(r.Warnings, isMendedElsewhere) {
		return
	}
	key, path := c.place(r.File, s)
	var encoded bytes.Buffer
	entry := cacheEntry{key, outside, r.Errors, r.Warnings, r.Methods, r.Uses, r.Advice, r.searches}
	if gob.NewEncoder(&encoded).Encode(entry) != nil || encoded.Len() > shardSize/2 {
		return
	}
	checksum := sha256.Sum256(encoded.Bytes())
	if os.MkdirAll(filepath.Dir(path), 0o700) == nil && replaceFile(path, append(checksum[:], encoded.Bytes()...), 0o600) == nil {
		trim(filepath.Dir(path), shardSize)
	}
}

// trim removes a folder's oldest files until the rest fit.
func trim(folder string, limit int64) {
	const block = 4096 // the least that a file takes
	entries, _ := os.ReadDir(folder)
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, info := range files {
		if limit -= max(block, info.Size()); limit < 0 {
			_ = os.Remove(filepath.Join(folder, info.Name())) // another process may have done so
		}
	}
}

// isMendedElsewhere reports whether a problem's fix holds another file, which an entry cannot.
func isMendedElsewhere(p Problem) bool {
	_, _, isOther := p.Fix.OtherFile()
	return isOther
}
