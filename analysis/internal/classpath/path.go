// Package classpath finds compiled classes in a JDK, in jars and in folders.
package classpath

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/classfile"
	"loopscope/analysis/internal/stamp"
)

// maxClassSize keeps a damaged length from exhausting memory.
const maxClassSize = 64 << 20

var errTooLarge = errors.New("it is larger than the limit of 64 MiB")

// Path is a JDK and a list of jars and folders. It reads each only when it must, and is safe for concurrent use.
type Path struct {
	entries []*entry // the JDK's come first
	classes sync.Map // from a binary name to a func() *ast.File
}

// store is something that holds class files.
type store interface {
	// read gives a file such as "java/util/Map.class", or nil if there is none.
	read(name string) ([]byte, error)
	// address names such a file for the user.
	address(name string) string
}

// Open gives the classes of a JDK, if jdkHome is not empty, and then those of the jars and folders in order.
// An entry "folder/*" stands for the jars in that folder.
func Open(jdkHome string, entries []string) *Path { return OpenNoting(&stamp.Log{}, jdkHome, entries) }

// OpenNoting is Open with a log of the files that the answers depend on.
func OpenNoting(log *stamp.Log, jdkHome string, entries []string) *Path {
	p := &Path{}
	release := sync.OnceValue(func() int { return featureRelease(jdkHome) })
	if file := runtimeFile(jdkHome); strings.HasSuffix(file, ".jar") {
		entries = slices.Concat(bootJars(file), entries)
	} else if file != "" {
		p.add(file, func() (store, error) {
			log.Note(file)
			return openImage(file)
		})
	}
	for _, path := range expand(log, entries) {
		p.add(path, func() (store, error) {
			state := log.Note(path)
			if state.Folder {
				return folder{path, log}, nil
			}
			return sharedJar(jarKey{path, state, release()})
		})
	}
	return p
}

// expand replaces wildcards, and drops repeats.
func expand(log *stamp.Log, entries []string) (paths []string) {
	add := func(path string) {
		if !slices.Contains(paths, path) {
			paths = append(paths, path)
		}
	}
	for _, path := range entries {
		dir := filepath.Dir(path)
		switch {
		case filepath.Base(path) != "*":
			add(path)
		case !log.Note(dir).Folder:
			add(dir) // so that it is reported
		default:
			for _, name := range log.Names(dir) {
				if strings.EqualFold(filepath.Ext(name), ".jar") {
					add(filepath.Join(dir, name))
				}
			}
		}
	}
	return paths
}

// OpenAll opens every jar now, so that Problems knows of each one that is missing or damaged.
func (p *Path) OpenAll() {
	for _, e := range p.entries {
		e.open()
	}
}

func (p *Path) add(path string, open func() (store, error)) {
	e := &entry{path: path}
	e.open = sync.OnceValue(func() store {
		opened, err := open()
		if err != nil {
			e.Damaged(err)
			return nil
		}
		return opened
	})
	p.entries = append(p.entries, e)
}

// Class gives a file that holds just the top-level class, or nil. It gives the same file each time.
func (p *Path) Class(pkg, name string) *ast.File {
	binary, valid := binaryName(pkg, name)
	if !valid {
		return nil
	}
	load, known := p.classes.Load(binary)
	if !known {
		load, _ = p.classes.LoadOrStore(binary, sync.OnceValue(func() *ast.File { return p.load(pkg, binary) }))
	}
	return load.(func() *ast.File)()
}

func binaryName(pkg, name string) (binary string, valid bool) {
	if binary = name; pkg != "" {
		binary = strings.ReplaceAll(pkg, ".", "/") + "/" + name
	}
	return binary, !strings.ContainsAny(name, "./") && isFileName(binary)
}

// isFileName reports whether a binary name leads to a file inside a folder.
func isFileName(binary string) bool {
	return fs.ValidPath(binary) && !strings.ContainsAny(binary, "\\:\x00")
}

func (p *Path) load(pkg, binary string) *ast.File {
	for _, e := range p.entries {
		if data := e.Bytes(binary); data != nil {
			class := classfile.Read(e, binary, data)
			if class == nil {
				return nil
			}
			return &ast.File{Path: e.open().address(binary + ".class"), Package: pkg, Classes: []*ast.Class{class}}
		}
	}
	return nil
}

// Packages lists the packages that a module of the JDK exports, with those of the modules that it requires
// transitively.
func (p *Path) Packages(module string) (packages []string) {
	if len(p.entries) == 0 {
		return nil
	}
	jdk, isImage := p.entries[0].open().(*image)
	modules := []string{module}
	for i := 0; isImage && i < len(modules); i++ {
		info, err := jdk.module(modules[i])
		if err != nil {
			p.entries[0].Damaged(err)
		}
		packages = append(packages, info.Exports...)
		for _, required := range info.Transitive {
			if !slices.Contains(modules, required) {
				modules = append(modules, required)
			}
		}
	}
	slices.Sort(packages)
	return packages
}

// Problems has one error for each jar, folder or JDK that was needed so far and could not be read in full.
func (p *Path) Problems() (problems []error) {
	for _, e := range p.entries {
		if err := e.problem.Load(); err != nil {
			problems = append(problems, *err)
		}
	}
	return problems
}

// entry is a store that is opened on demand, with its first fault.
type entry struct {
	path    string
	open    func() store // gives nil if it fails
	problem atomic.Pointer[error]
}

// Bytes is the class file with a binary name, or nil.
func (e *entry) Bytes(name string) []byte {
	opened := e.open()
	if opened == nil || !isFileName(name) {
		return nil
	}
	data, err := opened.read(name + ".class")
	if err != nil {
		e.Damaged(fmt.Errorf("%s.class: %w", name, err))
		return nil
	}
	return data
}

// Damaged records a fault.
func (e *entry) Damaged(err error) {
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = inPath.Err
	}
	err = fmt.Errorf("cannot read classes from %s: %w", e.path, err)
	e.problem.CompareAndSwap(nil, &err)
}
