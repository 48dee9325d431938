//go:build unix

package stamp

import "golang.org/x/sys/unix"

func touched(path string) int64 {
	var status unix.Stat_t
	if unix.Stat(path, &status) != nil {
		return 0
	}
	return status.Ctim.Nano()
}
