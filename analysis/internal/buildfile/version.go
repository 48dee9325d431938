package buildfile

import (
	"cmp"
	"regexp"
	"strings"
)

var (
	idleZeros    = regexp.MustCompile(`(?:\.0+)+(?:[.-]?([a-z])|$)`)
	versionPart  = regexp.MustCompile(`\d+|[a-z]+`)
	versionRange = regexp.MustCompile(`([\[(\]])([^,\[\]()]*)(,?)([^,\[\]()]*)([\])\[])`)
)

// qualifierRanks orders the words of versions around a release, which is "". Other words follow it.
var qualifierRanks = map[string]int{
	"dev": -6, "alpha": -5, "a": -5, "beta": -4, "b": -4, "milestone": -3, "m": -3, "rc": -2, "cr": -2,
	"snapshot": -1, "": 0, "ga": 0, "final": 0, "release": 0, "sp": 1,
}

func compareVersions(a, b string) int {
	left, right := partsOf(a), partsOf(b)
	for i := range max(len(left), len(right)) {
		leftRank, leftText := rankAt(left, i)
		rightRank, rightText := rankAt(right, i)
		if order := cmp.Or(cmp.Compare(leftRank, rightRank), cmp.Compare(leftText, rightText)); order != 0 {
			return order
		}
	}
	return 0
}

// partsOf leaves out the zeros before a word or the end, since 1.0-rc is 1-rc.
func partsOf(version string) []string {
	return versionPart.FindAllString(idleZeros.ReplaceAllString(strings.ToLower(version), "-$1"), -1)
}

// rankAt places a part of a version. Numbers come after all words, and longer ones after shorter ones.
func rankAt(parts []string, i int) (rank int, text string) {
	const otherWord = 2
	if i < len(parts) {
		text = cmp.Or(strings.TrimLeft(parts[i], "0"), "0")
	}
	if rank, known := qualifierRanks[text]; known {
		return rank, ""
	}
	if text[0] <= '9' {
		return otherWord + len(text), text
	}
	return otherWord, text
}

func isRange(version string) bool {
	return strings.ContainsAny(version, "[]()") || isOpenEnded(version)
}

func isOpenEnded(version string) bool {
	return strings.HasSuffix(version, "+") || strings.HasPrefix(version, "latest.")
}

// inRange takes ranges such as [1.0,2.0) and unions of them, and Gradle's 1.+ and latest.release.
func inRange(version, ranges string) bool {
	if isOpenEnded(ranges) {
		prefix, hasPrefix := strings.CutSuffix(ranges, "+")
		return !hasPrefix || strings.HasPrefix(version, prefix)
	}
	for _, match := range versionRange.FindAllStringSubmatch(strings.ReplaceAll(ranges, " ", ""), -1) {
		opening, low, high, closing := match[1], match[2], match[4], match[5]
		if match[3] == "" {
			high = low
		}
		if precedes(low, version, opening == "[") && precedes(version, high, closing == "]") {
			return true
		}
	}
	return false
}

// precedes is true of an empty bound.
func precedes(a, b string, orEqual bool) bool {
	order := compareVersions(a, b)
	return a == "" || b == "" || order < 0 || order == 0 && orEqual
}
