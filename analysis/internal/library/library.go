// Package library holds the contracts of the JDK's classes.
package library

import (
	"embed"
	"io/fs"
	"path"
	"regexp"
	"strings"
	"sync"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
)

//go:embed java
var contracts embed.FS

// Prefix starts the path of each embedded file.
const Prefix = "library:"

var declaration = regexp.MustCompile(`(?:class|interface) (\w+)`)

// index maps each class's qualified name to its file, which is parsed on first use.
var index = sync.OnceValue(func() map[string]func() *ast.File {
	files := map[string]func() *ast.File{}
	_ = fs.WalkDir(contracts, ".", func(name string, _ fs.DirEntry, _ error) error {
		content, _ := contracts.ReadFile(name) // a folder has none
		addFile(files, name, string(content))
		return nil
	})
	// Its results are among those that Math may give.
	content, _ := contracts.ReadFile("java/lang/Math.jml")
	addFile(files, "java/lang/StrictMath.jml", strings.Replace(string(content), "class Math", "class StrictMath", 1))
	return files
})

func addFile(files map[string]func() *ast.File, name, text string) {
	parse := sync.OnceValue(func() *ast.File { return java.Parse(Prefix+name, text) })
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, "public ") {
			continue
		}
		if match := declaration.FindStringSubmatch(line); match != nil {
			files[strings.ReplaceAll(path.Dir(name), "/", ".")+"."+match[1]] = parse
		}
	}
}

// File is the file that declares a top-level class, or nil.
func File(qualifiedName string) *ast.File {
	if parse := index()[qualifiedName]; parse != nil {
		return parse()
	}
	return nil
}

// Classes lists the qualified names of the classes with contracts.
func Classes() (names []string) {
	for name := range index() {
		names = append(names, name)
	}
	return names
}
