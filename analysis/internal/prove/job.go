package prove

// job is work on another goroutine. Its panic goes to the one who waits, and so costs only a method.
type job struct {
	done  chan struct{}
	fault any
}

func spawn(work func()) *job {
	j := &job{done: make(chan struct{})}
	go func() {
		defer close(j.done)
		defer func() { j.fault = recover() }()
		work()
	}()
	return j
}

func (j *job) isRunning() bool {
	select {
	case <-j.done:
		return false
	default:
		return true
	}
}

func (j *job) wait() {
	if <-j.done; j.fault != nil {
		panic(j.fault)
	}
}
