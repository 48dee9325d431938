package analysis

import "loopscope/analysis/internal/peel"

// Peel is the edit that replaces the loop by its first iterations, in plain Java, and the loop that remains.
func (l *Loop) Peel(_ Settings, times int) (fix Fix, err error) {
	if err := checkTimes(times); err != nil {
		return Fix{}, err
	}
	defer recoverAs(&err)
	return peel.Loop(l.file.syntax(), l.syntax, times)
}
