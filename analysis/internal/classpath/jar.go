package classpath

import (
	"archive/zip"
	"errors"
	"io"
	"maps"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"weak"

	"loopscope/analysis/internal/stamp"
)

type jar struct {
	path  string
	files map[string]*zip.File
}

// jarKey is a state of a jar, with the version of Java that chooses among the classes of a multi-release jar.
type jarKey struct {
	path    string
	state   stamp.Stamp
	release int
}

// openJars has a weak pointer for each jarKey in use, since the modules of a build share most of their jars.
var openJars sync.Map

func sharedJar(key jarKey) (store, error) {
	if known, found := openJars.Load(key); found {
		if j := known.(weak.Pointer[jar]).Value(); j != nil {
			return j, nil
		}
	}
	j, err := openJar(key)
	if err != nil {
		return nil, err
	}
	pointer := weak.Make(j)
	openJars.Store(key, pointer)
	runtime.AddCleanup(j, func(key jarKey) { openJars.CompareAndDelete(key, pointer) }, key)
	return j, nil
}

// openJar reads a jar's directory.
func openJar(key jarKey) (*jar, error) {
	if key.state != (stamp.Stamp{}) && !key.state.Regular {
		return nil, errors.New("it is neither a jar nor a folder")
	}
	file, err := os.Open(key.path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content := &reopening{key.path, file}
	archive, err := zip.NewReader(content, key.state.Size)
	if err != nil {
		return nil, errors.New("it is damaged, or not a jar")
	}
	j := &jar{key.path, make(map[string]*zip.File, len(archive.File))}
	for _, each := range archive.File {
		j.files[each.Name] = each
	}
	j.chooseVersions(archive.File, key.release)
	content.open = nil
	return j, nil
}

var multiRelease = regexp.MustCompile(`(?im)^Multi-Release: *true\s*$`)

// chooseVersions puts in place of each class its latest version that the release can use.
func (j *jar) chooseVersions(files []*zip.File, release int) {
	chosen, versions := map[string]*zip.File{}, map[string]int{}
	for _, file := range files {
		if rest, versioned := strings.CutPrefix(file.Name, "META-INF/versions/"); versioned {
			number, name, _ := strings.Cut(rest, "/")
			if version, _ := strconv.Atoi(number); versions[name] < version && version <= release {
				chosen[name], versions[name] = file, version
			}
		}
	}
	if len(chosen) == 0 {
		return
	}
	if manifest, _ := j.read("META-INF/MANIFEST.MF"); multiRelease.Match(manifest) {
		maps.Copy(j.files, chosen)
	}
}

func (j *jar) address(name string) string { return j.path + "!/" + name }

func (j *jar) read(name string) ([]byte, error) {
	file := j.files[name]
	if file == nil {
		return nil, nil
	}
	if file.UncompressedSize64 > maxClassSize {
		return nil, errTooLarge
	}
	content, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return io.ReadAll(content)
}

// reopening reads a file without holding it open, which on Windows would keep a build from replacing it.
type reopening struct {
	path string
	open *os.File // while the directory is being read
}

func (r *reopening) ReadAt(into []byte, offset int64) (int, error) {
	if r.open != nil {
		return r.open.ReadAt(into, offset)
	}
	file, err := os.Open(r.path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return file.ReadAt(into, offset)
}
