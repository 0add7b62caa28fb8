package destination

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// File is a destination that has been checked.
type File struct {
	// Name is the path as the user gave it.
	Name string
	// target is the absolute path, free of links, that Write replaces.
	// It is empty for what is written in place.
	target string
	// standard is set if Name leads to standard output or standard error.
	standard *os.File
}

// StandardOutput returns the destination that is standard output.
func StandardOutput() *File { return &File{Name: "standard output", standard: os.Stdout} }

// Check returns the destination called name, or the reason why it cannot be
// written. The name "-" is standard output. Check leaves nothing behind.
func Check(name string) (*File, error) {
	if name == "-" {
		return StandardOutput(), nil
	}
	f := &File{Name: name}
	if err := f.check(); err != nil {
		return nil, failure(f.Name, err)
	}
	return f, nil
}

func (f *File) check() error {
	info, err := os.Stat(f.Name)
	exists := err == nil
	switch {
	case !exists && !errors.Is(err, fs.ErrNotExist):
		return err
	case exists && info.IsDir(), strings.HasSuffix(filepath.ToSlash(f.Name), "/"):
		return errors.New("it is a folder; name a file in it")
	case exists:
		if f.standard = standardStream(info); f.standard != nil || info.Mode()&fs.ModeNamedPipe != 0 {
			return nil // Opening a pipe would wait for its reader, and closing it would end the input.
		}
		if err := closeOpened(os.OpenFile(f.Name, os.O_WRONLY, 0)); err != nil || !info.Mode().IsRegular() {
			return err
		}
	}
	target, err := followLinks(f.Name)
	if err != nil || exists && isDescriptor(target) {
		return err
	}
	f.target = target
	probe, err := f.createTemporary()
	if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func closeOpened(file *os.File, err error) error {
	if err != nil {
		return err
	}
	return file.Close()
}

func standardStream(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if other, err := stream.Stat(); err == nil && os.SameFile(info, other) {
			return stream
		}
	}
	return nil
}

// isDescriptor reports whether path names a file that is already open, as /dev/fd/3 does.
func isDescriptor(path string) bool {
	return strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/")
}

// followLinks returns the absolute path of the file that writing to path would
// reach. Unlike filepath.EvalSymlinks, it accepts a file that does not exist yet.
func followLinks(path string) (string, error) {
	const maxLinks = 255
	for range maxLinks {
		folder, base := filepath.Split(path)
		resolved, err := resolveFolder(folder)
		if errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("the folder %s does not exist", filepath.Clean(folder))
		} else if err != nil {
			return "", err
		}
		path = filepath.Join(resolved, base)
		link, err := os.Readlink(path)
		if isLink := err == nil; !isLink || isDescriptor(path) {
			return path, nil
		}
		path = link
		if !filepath.IsAbs(link) {
			path = resolved + string(filepath.Separator) + link // Join would cancel ".." against a link.
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

func resolveFolder(folder string) (string, error) {
	resolved, err := filepath.EvalSymlinks(folder + ".")
	if err != nil || filepath.IsAbs(resolved) {
		return resolved, err
	}
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	if here, err = filepath.EvalSymlinks(here); err != nil {
		return "", err
	}
	return filepath.Join(here, resolved), nil
}

// IsStandardOutput reports whether writing f writes to standard output.
func (f *File) IsStandardOutput() bool { return f.standard == os.Stdout }

// Replaces reports whether writing f would replace what is, or will be, at path.
func (f *File) Replaces(path string) bool {
	if f.target == "" {
		return false
	}
	if ours, err := os.Stat(f.target); err == nil {
		theirs, err := os.Stat(path)
		return err == nil && os.SameFile(ours, theirs)
	}
	target, err := followLinks(path)
	return err == nil && target == f.target
}

// failure words err in terms of the user's name for a file, not the temporary one.
func failure(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	} else if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkError.Err
	}
	return fmt.Errorf("%s: cannot write: %w", name, err)
}

const bufferSize = 1 << 16

// Write replaces the contents of f with what fill writes. If it fails, a
// regular file keeps its old contents. A pipe whose reader has seen enough, as
// with "| head", is no failure.
func (f *File) Write(fill func(io.Writer) error) error {
	var err error
	switch {
	case f.standard != nil:
		err = fillBuffered(f.standard, fill)
	case f.target == "":
		err = f.writeInPlace(fill)
	default:
		err = f.replace(fill)
	}
	if err != nil && !errors.Is(err, syscall.EPIPE) {
		return failure(f.Name, err)
	}
	return nil
}

func (f *File) writeInPlace(fill func(io.Writer) error) error {
	file, err := os.OpenFile(f.Name, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(fillBuffered(file, fill), file.Close())
}

func (f *File) replace(fill func(io.Writer) error) error {
	file, err := f.createTemporary()
	if err != nil {
		return err
	}
	if old, err := os.Stat(f.target); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // Some file systems have no permissions to keep.
	}
	if err = errors.Join(fillBuffered(file, fill), file.Close()); err == nil {
		err = os.Rename(file.Name(), f.target)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // The first failure is the one to report.
	}
	return err
}

// createTemporary creates a file beside the target. os.CreateTemp would make it
// private; this one has the permissions that the umask gives any new file.
func (f *File) createTemporary() (*os.File, error) {
	const readWrite fs.FileMode = 0o666
	name := filepath.Join(filepath.Dir(f.target), fmt.Sprintf(".pareto-%016x.tmp", rand.Uint64()))
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, readWrite)
}

func fillBuffered(w io.Writer, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, bufferSize)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// MakeFolder creates a folder, and those above it, unless it exists.
func MakeFolder(name string) error {
	if err := os.MkdirAll(name, fs.ModePerm); err != nil {
		return failure(name, err)
	}
	return nil
}
