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
	"syscall"
)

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
