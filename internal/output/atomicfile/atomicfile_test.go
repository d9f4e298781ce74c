//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, failed := io.WriteString(w, text)
		return errors.Join(failed, err)
	}
}

func wantFile(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
}

func TestReplaceFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "report")
	if err := errors.Join(os.WriteFile(path, []byte("old"), 0o600), os.Chmod(path, 0o640)); err != nil {
		t.Fatal(err)
	}

	err := Replace(path, writing("half", syscall.ENOSPC))
	if want := "cannot write " + path + ": no space left on device"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
	wantFile(t, path, "old")

	if err := Replace(path, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	wantFile(t, path, "new")
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o640 {
		t.Errorf("the permissions became %v", info.Mode())
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("a draft is left: %v", entries)
	}
}

func TestReplaceThroughLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Mkdir("sub", 0o755), os.Symlink("../target", "sub/link"), os.Symlink("loop", "loop")); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"created", "replaced"} {
		if err := Replace("sub/link", writing(text, nil)); err != nil {
			t.Fatal(err)
		}
		wantFile(t, "target", text)
	}
	if _, err := os.Readlink("sub/link"); err != nil {
		t.Errorf("the link is gone: %v", err)
	}
	if err := Replace("loop", writing("", nil)); err == nil || !strings.Contains(err.Error(), "symbolic links") {
		t.Errorf("a loop of links gives %v", err)
	}
}
