// Package stamp notes the files that a result was made from, so that a change to one is seen without reading it.
package stamp

import (
	"cmp"
	"maps"
	"os"
	"sync"
	"time"
)

// Stamp is the state of a file or a folder. It is zero if there is none.
type Stamp struct {
	Folder, Regular bool
	Size            int64
	Modified        int64
	Touched         int64 // unlike Modified, no tool can set it back
}

// Of is a path's stamp now.
func Of(path string) Stamp {
	info, err := os.Stat(path)
	if err != nil {
		return Stamp{}
	}
	return Stamp{info.IsDir(), info.Mode().IsRegular(), info.Size(), info.ModTime().UnixNano(), touched(path)}
}

// IsRacy reports whether the file is so new that it could be written again and keep its stamp.
func (s Stamp) IsRacy() bool {
	const coarsestClock = 2 * time.Second // FAT's
	return time.Since(time.Unix(0, cmp.Or(s.Touched, s.Modified))).Abs() < coarsestClock
}

// Set is stamps by their paths.
type Set map[string]Stamp

// Holds reports whether every path still has its stamp.
func (s Set) Holds() bool {
	for path, before := range s {
		if Of(path) != before {
			return false
		}
	}
	return true
}

// Log keeps the first stamp that each path was seen with. It is safe for concurrent use.
type Log struct {
	mu   sync.Mutex
	seen Set
}

// Note gives a path's stamp. Call it before reading, so that a change in between counts as one.
func (l *Log) Note(path string) Stamp {
	now := Of(path)
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.seen == nil {
		l.seen = Set{}
	}
	if _, known := l.seen[path]; !known {
		l.seen[path] = now
	}
	return now
}

// Set is all that has been noted.
func (l *Log) Set() Set {
	l.mu.Lock()
	defer l.mu.Unlock()
	return maps.Clone(l.seen)
}

// Text notes and reads a text file. It is empty for one that is missing, unreadable or huge.
func (l *Log) Text(path string) string {
	const largest = 8 << 20
	if s := l.Note(path); !s.Regular || s.Size > largest {
		return ""
	}
	content, _ := os.ReadFile(path)
	return string(content)
}

// Names notes and lists a folder, in order. It is empty for one that cannot be read.
func (l *Log) Names(folder string) (names []string) {
	if !l.Note(folder).Folder {
		return nil
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}
