package input

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// MaxBytes limits the size of a file.
const MaxBytes = 64 << 20

// Read returns the decoded text of a regular file. An error is an [*Error],
// which has a Cause if the file could not be read at all.
func Read(path string) (string, error) {
	data, err := readRegular(path)
	if err != nil {
		return "", &Error{File: path, Message: describe(path, err), Cause: err}
	}
	return Decode(path, data)
}

var (
	errDirectory = errors.New("is a directory, not a file")
	errIrregular = errors.New("is a device or pipe, not a file; save its contents to a file first")
	errTooLarge  = errors.New("is larger than the limit of 64 MiB")
)

// readRegular looks before it opens, because opening a pipe can block for ever.
func readRegular(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errDirectory
	case !info.Mode().IsRegular():
		return nil, errIrregular
	case info.Size() > MaxBytes:
		return nil, errTooLarge
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if err == nil && len(data) > MaxBytes {
		err = errTooLarge
	}
	return data, errors.Join(err, file.Close())
}

func describe(path string, err error) string {
	if errors.Is(err, fs.ErrNotExist) {
		if nearest := Nearest(filepath.Base(path), neighbours(path)); nearest != "" && nearest != filepath.Base(path) {
			return "no such file; did you mean " + Quote(nearest) + "?"
		}
		return "no such file"
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return "cannot be read: " + failure.Err.Error()
	}
	return err.Error()
}

// neighbours lists the files that path may have been meant to name.
func neighbours(path string) []string {
	entries, err := os.ReadDir(filepath.Dir(path))
	if err != nil {
		return nil
	}
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names
}
