package catalog

import (
	"encoding/binary"
	"errors"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// watcher reads inotify itself, where a library would pass the events on from another goroutine, some time later.
// The kernel queues an event before the call that caused it returns, so a drain misses no change made before it.
// A nil watcher watches nothing.
type watcher struct {
	queue   int
	folders map[int][]*folder // links can give one folder several paths
	watches map[*folder]int
	buffer  [16 << 10]byte
}

const changes = unix.IN_CREATE | unix.IN_DELETE | unix.IN_MOVE | unix.IN_MODIFY | unix.IN_CLOSE_WRITE |
	unix.IN_ATTRIB | unix.IN_DELETE_SELF | unix.IN_MOVE_SELF | unix.IN_ONLYDIR

// localFileSystems are changed only through this kernel. Of any other, such as a share, inotify may tell nothing.
var localFileSystems = []uint32{
	unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC, unix.TMPFS_MAGIC,
	unix.OVERLAYFS_SUPER_MAGIC, unix.BCACHEFS_SUPER_MAGIC, unix.ECRYPTFS_SUPER_MAGIC, zfsMagic,
}

const zfsMagic = 0x2fc12fc1

func newWatcher() *watcher {
	queue, err := unix.InotifyInit1(unix.IN_NONBLOCK | unix.IN_CLOEXEC)
	if err != nil {
		return nil
	}
	return &watcher{queue: queue, folders: map[int][]*folder{}, watches: map[*folder]int{}}
}

func (w *watcher) close() {
	if w != nil {
		_ = unix.Close(w.queue) // nothing was written to it
	}
}

func (w *watcher) add(f *folder) (watched bool) {
	var system unix.Statfs_t
	if w == nil || unix.Statfs(f.path, &system) != nil || !slices.Contains(localFileSystems, uint32(system.Type)) {
		return false
	}
	watch, err := unix.InotifyAddWatch(w.queue, f.path, changes)
	if err == nil {
		w.folders[watch], w.watches[f] = append(w.folders[watch], f), watch
	}
	return err == nil
}

func (w *watcher) remove(f *folder) {
	if !f.watched {
		return
	}
	watch := w.watches[f]
	delete(w.watches, f)
	w.folders[watch] = slices.DeleteFunc(w.folders[watch], func(other *folder) bool { return other == f })
	if len(w.folders[watch]) == 0 {
		delete(w.folders, watch)
		_, _ = unix.InotifyRmWatch(w.queue, uint32(watch)) // it is gone already if the folder is
	}
}

// drain takes the events that are waiting, each once.
func (w *watcher) drain() (events []event, lostSome bool) {
	const mostReads = 1000 // or a program that never stops writing would hold us here
	if w == nil {
		return nil, false
	}
	seen := map[event]bool{}
	for range mostReads {
		size, err := unix.Read(w.queue, w.buffer[:])
		if err != nil {
			return events, lostSome || !errors.Is(err, unix.EAGAIN)
		}
		for rest := w.buffer[:size]; len(rest) >= unix.SizeofInotifyEvent; {
			field := func(i int) uint32 { return binary.NativeEndian.Uint32(rest[4*i:]) }
			watch, mask, end := int(int32(field(0))), field(1), unix.SizeofInotifyEvent+int(field(3))
			name := strings.TrimRight(string(rest[unix.SizeofInotifyEvent:end]), "\x00")
			lostSome, rest = lostSome || mask&unix.IN_Q_OVERFLOW != 0, rest[end:]
			for _, f := range w.folders[watch] {
				if e := (event{f, name}); !seen[e] {
					seen[e], events = true, append(events, e)
				}
			}
		}
	}
	return events, true
}
