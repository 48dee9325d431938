//go:build !linux

package catalog

// watcher watches nothing here, where the system tells of a change only some time after it. So folders are polled.
type watcher struct{}

func newWatcher() *watcher { return nil }

func (*watcher) close() {}

func (*watcher) add(*folder) bool { return false }

func (*watcher) remove(*folder) {}

func (*watcher) drain() ([]event, bool) { return nil, false }
