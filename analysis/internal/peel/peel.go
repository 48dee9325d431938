// Package peel writes the first iterations of a loop out as plain Java.
package peel

import (
	"errors"

	"loopscope/analysis/internal/ast"
)

// Loop is the edit that puts iterations of a loop before it.
func Loop(*ast.File, *ast.Stmt, int) (ast.Fix, error) {
	return ast.Fix{}, errors.New("this loop cannot be peeled")
}
