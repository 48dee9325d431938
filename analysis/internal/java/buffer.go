package java

import (
	"slices"
	"strings"
	"sync/atomic"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
)

// Buffer parses the versions of a file that is being edited. It gives what Parse gives, but does not read again
// the bodies and contracts whose text the last version had. It is safe for concurrent use.
type Buffer struct{ last atomic.Pointer[pieces] }

// pieces is the parts of one version that depend on their own text alone.
type pieces struct {
	bodies    []scannedBody       // in order
	contracts map[string]contract // by their text
	tokens    int                 // in the skeleton
}

// Parse parses a version.
func (b *Buffer) Parse(path, text string) *ast.File {
	r := &reuse{}
	if last := b.last.Load(); last != nil {
		r.earlier = *last
	}
	kept := &pieces{
		bodies:    make([]scannedBody, 0, len(r.earlier.bodies)),
		contracts: make(map[string]contract, len(r.earlier.contracts)),
	}
	r.kept = kept
	file := parse(path, text, r)
	b.last.Store(kept)
	return file
}

// reuse takes an earlier version's pieces, and keeps those of this one.
type reuse struct {
	earlier pieces
	kept    *pieces
	mover   ast.Mover
}

// scannedBody is what a scan has found in a body whose braces balance.
type scannedBody struct {
	start       int
	text        string
	annotations []ast.Comment
	disabled    []ast.Span
}

// skipBody passes over a body if the earlier version had the same one in its place.
func (r *reuse) skipBody(file *ast.File, start int) (end int, isSame bool) {
	n := len(r.kept.bodies)
	if n >= len(r.earlier.bodies) || !strings.HasPrefix(file.Text[start:], r.earlier.bodies[n].text) {
		return 0, false
	}
	known := r.earlier.bodies[n]
	for _, comment := range known.annotations {
		file.Annotations = append(file.Annotations, comment.Moved(start-known.start))
	}
	for _, blank := range known.disabled {
		file.Disabled = append(file.Disabled, ast.Moved(blank, start-known.start))
	}
	return start + len(known.text), true
}

// contract is a method's annotations. They are parsed from a copy of their text, which keeps no version alive.
type contract struct {
	text     string
	comments []ast.Comment // in that text
	isPlain  bool          // they have no fault, and declare nothing in the class
	prefix   jml.Prefix
	start    int // of the text, as the prefix's offsets have it
}

func parseContract(text string, comments []ast.Comment) contract {
	c := contract{text: strings.Clone(text)}
	for _, comment := range comments {
		c.comments = append(c.comments, comment.Moved(-comments[0].Span.Start))
	}
	c.prefix, c.isPlain = jml.Contract(c.text, c.comments)
	return c
}

// contract gives the prefix that some annotations make, if they are a plain contract.
func (r *reuse) contract(text string, comments []ast.Comment) (prefix jml.Prefix, isPlain bool) {
	start := comments[0].Span.Start
	text = text[start:comments[len(comments)-1].Span.End]
	c := r.earlier.contracts[text]
	if !slices.EqualFunc(c.comments, comments, func(known, now ast.Comment) bool { return known.Moved(start) == now }) {
		c = parseContract(text, comments)
	}
	if by := start - c.start; c.isPlain && by != 0 {
		c.prefix.Cases, c.prefix.Start, c.start = r.mover.Cases(c.prefix.Cases, by), c.prefix.Start+by, start
	}
	r.kept.contracts[c.text] = c
	return c.prefix, c.isPlain
}
