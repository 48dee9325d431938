package solver

import (
	"os"
	"os/exec"
	"runtime"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

// starter runs functions on one thread that never ends: Linux sends the death signal when the starting thread does.
var starter = sync.OnceValue(func() chan<- func() {
	jobs := make(chan func())
	go func() {
		runtime.LockOSThread()
		for job := range jobs {
			job()
		}
	}()
	return jobs
})

// mallocTuning asks for huge pages, without which two thirds of Z3's start are page faults.
const mallocTuning = "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=8388608:glibc.malloc.mmap_threshold=33554432:glibc.malloc.trim_threshold=134217728"

// startBound starts a child that dies with us, even if we get SIGKILL.
func startBound(command *exec.Cmd) error {
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL, Setpgid: true}
	if os.Getenv("GLIBC_TUNABLES") == "" {
		command.Env = append(os.Environ(), "GLIBC_TUNABLES="+mallocTuning)
	}
	started := make(chan error)
	starter() <- func() { started <- command.Start() }
	return <-started
}

// killBound also ends what a wrapper script has started.
func killBound(command *exec.Cmd) { _ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }

// limitMemory bounds a child that has no option for it, before it is given work.
func limitMemory(command *exec.Cmd) {
	limit := unix.Rlimit{Cur: MemoryLimit << 20, Max: MemoryLimit << 20}
	_ = unix.Prlimit(command.Process.Pid, unix.RLIMIT_DATA, &limit, nil) // it fails if the child has ended, or has a lower limit
}
