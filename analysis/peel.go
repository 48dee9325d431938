package analysis

import (
	"loopscope/analysis/internal/peel"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// Peel is the edit that replaces the loop by its first iterations, in plain Java, and the loop that remains.
func (l *Loop) Peel(s Settings, times int) (fix Fix, err error) {
	if err := checkTimes(times); err != nil {
		return Fix{}, err
	}
	defer recoverAs(&err)
	info := typecheck.New(types.NewWorld(newLookup(l.file, s), l.file.syntax()))
	return peel.Loop(info, l.member.class, l.syntax, times)
}

// Peeled is the text of the whole file with the edit of Peel.
func (l *Loop) Peeled(s Settings, times int) (string, error) {
	fix, err := l.Peel(s, times)
	if err != nil {
		return "", err
	}
	return l.file.text[:fix.Span.Start] + fix.Text + l.file.text[fix.Span.End:], nil
}
