package analysis

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Save atomically replaces a file that was loaded from disk, in its encoding. It refuses if the file has changed since.
func (f *File) Save(text string) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("cannot write %s: %w", f.path, err)
		}
	}()
	if f.encoding == nil {
		return errors.New("it is an editor's buffer")
	}
	path, err := filepath.EvalSymlinks(f.path)
	if err != nil {
		return err
	}
	present, readErr := os.ReadFile(path)
	loaded, loadedErr := f.encoding.NewEncoder().Bytes([]byte(f.text))
	content, encodeErr := f.encoding.NewEncoder().Bytes([]byte(text))
	info, statErr := os.Stat(path)
	if err := errors.Join(readErr, loadedErr, encodeErr, statErr); err != nil {
		return err
	}
	if !bytes.Equal(present, loaded) {
		return errors.New("it has changed since it was read, or is not valid in its encoding")
	}
	return replaceFile(path, content, info.Mode().Perm())
}

// replaceFile lets readers see the old content or the new, and never a part.
func replaceFile(path string, content []byte, mode os.FileMode) error {
	draft, err := os.CreateTemp(filepath.Dir(path), ".loopscope-*")
	if err != nil {
		return err
	}
	_, err = draft.Write(content)
	if err = errors.Join(err, draft.Chmod(mode), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // the first error is the one to report
	}
	return err
}
