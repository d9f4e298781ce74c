// Package atomicfile replaces a file only by a whole one.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"syscall"
)

// maxLinks bounds a chain of symbolic links, as the operating system does.
const maxLinks = 40

// drafts holds the files that are being written.
var drafts = struct {
	sync.Mutex
	open map[*os.File]bool
}{open: map[*os.File]bool{}}

// Abandon removes every draft, for a program that is about to exit. No file can be replaced afterwards.
func Abandon() {
	drafts.Lock()
	for draft := range drafts.open {
		draft.Close()
		os.Remove(draft.Name())
	}
}

// discard removes a draft, unless it has been renamed.
func discard(draft *os.File) {
	drafts.Lock()
	defer drafts.Unlock()
	draft.Close()
	os.Remove(draft.Name())
	delete(drafts.open, draft)
}

// Replace gives the file at path the contents that write produces. The old
// file stays until the new one is whole, and hands on its permissions. A
// symbolic link is followed; a device or pipe is written in place.
func Replace(path string, write func(io.Writer) error) error {
	old, _ := os.Stat(path)
	if stream := standardStream(old); stream != nil {
		return Explain(path, write(stream))
	}
	if old != nil && !old.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return Explain(path, err)
		}
		return Explain(path, errors.Join(write(f), f.Close()))
	}
	draft, target, err := createDraft(path)
	if err != nil {
		return Explain(path, err)
	}
	defer discard(draft)
	if old != nil {
		// Some file systems have no permissions to keep.
		_ = draft.Chmod(old.Mode().Perm())
	}
	if err := write(draft); err != nil {
		return Explain(path, err)
	}
	if err := errors.Join(draft.Sync(), draft.Close()); err != nil {
		return Explain(path, err)
	}
	return Explain(path, os.Rename(draft.Name(), target))
}

// Check reports, before the work is done, what would stop
// Replace. It also refuses to overwrite one of the inputs.
func Check(path string, inputs ...string) error {
	old, _ := os.Stat(path)
	switch {
	case old != nil && old.IsDir():
		return fmt.Errorf("cannot write %s: it is a directory", path)
	case path == "-" || old != nil && !Replaces(old):
		return nil
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(old, info) {
			return fmt.Errorf("cannot write %s: it is also an input", path)
		}
	}
	if old != nil {
		// Renaming would replace even a file that is protected from writing.
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return Explain(path, err)
		}
		f.Close()
	}
	draft, _, err := createDraft(path)
	if err != nil {
		return Explain(path, err)
	}
	discard(draft)
	return nil
}

// Replaces reports whether Replace would put a new file in the place of this one, rather than write into it.
func Replaces(old fs.FileInfo) bool { return old.Mode().IsRegular() && standardStream(old) == nil }

// standardStream returns standard output or error if it is that file, as
// /dev/stdout is. Replacing such a file would cut the stream off from it.
func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(file, info) {
			return stream
		}
	}
	return nil
}

// createDraft creates an empty file beside the target, which is where path
// leads, whether or not a file is there.
func createDraft(path string) (draft *os.File, target string, err error) {
	drafts.Lock()
	defer drafts.Unlock()
	for range maxLinks {
		// Cleaning these paths would misread ".." after a linked directory.
		dir, _ := filepath.Split(path)
		next, err := os.Readlink(path)
		if err != nil {
			draft, err = os.OpenFile(dir+".verdict-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
			if err == nil {
				drafts.open[draft] = true
			}
			return draft, path, err
		}
		if path = next; !filepath.IsAbs(next) {
			path = dir + next
		}
	}
	return nil, "", errors.New("too many levels of symbolic links")
}

// Explain names the destination and the cause, without the draft's name.
func Explain(destination string, err error) error {
	var errno syscall.Errno
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrNotExist):
		err = errors.New("its directory does not exist")
	case errors.As(err, &errno):
		err = errno
	}
	return fmt.Errorf("cannot write %s: %w", destination, err)
}
