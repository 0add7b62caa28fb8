//go:build unix

package destination

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func checked(t *testing.T, name string) *File {
	t.Helper()
	file, err := Check(name)
	must(t, err)
	return file
}

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func wantFile(t *testing.T, name, contents string, mode fs.FileMode) {
	t.Helper()
	got, err := os.ReadFile(name)
	must(t, err)
	info, err := os.Lstat(name)
	must(t, err)
	if string(got) != contents || info.Mode() != mode {
		t.Errorf("%s holds %q with mode %v, want %q with %v", name, got, info.Mode(), contents, mode)
	}
}

func TestPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o027))
	must(t, checked(t, "front").Write(text("new")))
	wantFile(t, "front", "new", 0o640)
	must(t, os.Chmod("front", 0o606))
	must(t, checked(t, "front").Write(text("newer")))
	wantFile(t, "front", "newer", 0o606)
}

func TestFailureKeepsTheOldFileAndLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("front", []byte("old"), 0o600))
	checked(t, "unused")
	broken := errors.New("broken")
	err := checked(t, "front").Write(func(w io.Writer) error {
		return errors.Join(text(strings.Repeat("x", 2*bufferSize))(w), broken)
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	wantFile(t, "front", "old", 0o600)
	if entries, _ := os.ReadDir("."); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestLinksAreFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o077))
	must(t, os.MkdirAll("real/deep", 0o700))
	must(t, os.Symlink("real/deep", "shortcut"))
	must(t, os.Symlink("shortcut/../front", "link"))
	for _, contents := range []string{"through a dangling link", "through a live one"} {
		file := checked(t, "link")
		if !file.Replaces("real/front") || file.Replaces("front") {
			t.Errorf("%s: wrong about what it replaces", contents)
		}
		must(t, file.Write(text(contents)))
		wantFile(t, "real/front", contents, 0o600)
	}
	_, err := os.Readlink("link")
	must(t, err)
}

func TestPipeIsWrittenInPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, syscall.Mkfifo("pipe", 0o600))
	file := checked(t, "pipe")
	done := make(chan error)
	go func() { done <- file.Write(text("front")) }()
	got, err := os.ReadFile("pipe")
	must(t, errors.Join(err, <-done))
	if info, _ := os.Stat("pipe"); string(got) != "front" || info.Mode().Type() != fs.ModeNamedPipe {
		t.Errorf("read %q from a file of mode %v", got, info.Mode())
	}
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, errors.Join(os.WriteFile("file", nil, 0o400), os.Mkdir("locked", 0o500), os.Symlink("loop", "loop")))
	reasons := map[string]string{
		".": "it is a folder", "new/": "it is a folder", "a/b/front": "the folder a/b does not exist",
		"file/front": "not a directory", "loop": "too many levels", strings.Repeat("n", 300): "file name too long",
	}
	if os.Geteuid() != 0 {
		reasons["file"], reasons["locked/front"] = "permission denied", "permission denied"
	}
	for name, reason := range reasons {
		if _, err := Check(name); err == nil || !strings.HasPrefix(err.Error(), name+": cannot write: "+reason) {
			t.Errorf("%s: got %v, want %s", name, err, reason)
		}
	}
}
