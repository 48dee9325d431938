package analysis_test

import (
	"testing"

	"loopscope/analysis"
)

func TestDefaultSettingsNameTheIntegerMode(t *testing.T) {
	if got := analysis.DefaultSettings().Int; got != "checked" {
		t.Errorf("Int is %q", got)
	}
}
