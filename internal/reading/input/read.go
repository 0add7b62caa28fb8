package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Limits on the size of a file, also once it is unpacked.
const (
	MaxBytes      = 64 << 20
	MaxModelBytes = 512 << 20
)

const gzipSignature = "\x1F\x8B"

// Read returns the decoded text of a file of at most MaxBytes. Errors are those
// of [ReadBytes] and [Decode].
func Read(path string) (string, error) {
	data, err := ReadBytes(path, MaxBytes)
	if err != nil {
		return "", err
	}
	return Decode(path, data)
}

// ReadBytes returns the contents of a regular file, unpacked if its first bytes
// are those of gzip. An error is an [*Error] with a Cause.
func ReadBytes(path string, limit int) ([]byte, error) {
	data, err := readRegular(path, limit)
	if err == nil && bytes.HasPrefix(data, []byte(gzipSignature)) {
		data, err = unpack(data, limit)
	}
	if err != nil {
		return nil, &Error{File: path, Message: describe(path, err), Cause: err}
	}
	return data, nil
}

// Under returns the place of an absolute path in a folder that stands for the root. Without one that is the path itself.
func Under(root, path string) string {
	if root == "" {
		return path
	}
	volume := filepath.VolumeName(path)
	return filepath.Join(root, strings.TrimSuffix(volume, ":"), filepath.Clean(path[len(volume):]))
}

func tooLarge(limit int) error { return fmt.Errorf("is larger than the limit of %d MiB", limit>>20) }

// readRegular looks before it opens, because opening a pipe can block for ever.
func readRegular(path string, limit int) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("is a directory, not a file")
	case !info.Mode().IsRegular():
		return nil, errors.New("is a device or pipe, not a file; save its contents to a file first")
	case info.Size() > int64(limit):
		return nil, tooLarge(limit)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if err == nil && len(data) > limit {
		err = tooLarge(limit)
	}
	return data, errors.Join(err, file.Close())
}

// unpack measures the contents before it stores them, so that a small file that
// unpacks beyond the limit takes no memory.
func unpack(packed []byte, limit int) ([]byte, error) {
	unpackTo := func(w io.Writer) (int64, error) {
		r, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return 0, err
		}
		return io.Copy(w, io.LimitReader(r, int64(limit)+1))
	}
	size, err := unpackTo(io.Discard)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("is a gzip file that was cut short; copy or compress it again")
	case err != nil:
		return nil, fmt.Errorf("is a damaged gzip file (%w); copy or compress it again", err)
	case size > int64(limit):
		return nil, fmt.Errorf("%w when unpacked", tooLarge(limit))
	}
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = unpackTo(data)
	return data.Bytes(), err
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
