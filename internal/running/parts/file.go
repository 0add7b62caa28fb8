package parts

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/pareto-minlp/pareto/internal/running/checkpoint"
	"github.com/pareto-minlp/pareto/internal/running/destination"
)

// Format numbers the layout of the folder and of its files.
const Format = 1

const magic = "pareto parts "

// ErrDamaged is the error for a file that is not as it was written.
var ErrDamaged = errors.New("is damaged")

// write replaces a file by a line with the format, the gob of the content, and the SHA-256 of both.
func write[T Plan | Record](path string, content *T) error {
	file, err := destination.Check(path)
	if err != nil {
		return err
	}
	return file.Write(func(w io.Writer) error {
		sum := sha256.New()
		both := io.MultiWriter(w, sum)
		fmt.Fprintf(both, "%s%d\n", magic, Format)
		if err := gob.NewEncoder(both).Encode(content); err != nil {
			return err
		}
		_, err := w.Write(sum.Sum(nil))
		return err
	})
}

// read is the inverse of write.
func read[T Plan | Record](path string) (*T, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() || info.Size() < sha256.Size || info.Size() > checkpoint.MaxBytes {
		return nil, damaged(path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	end := max(len(data)-sha256.Size, 0)
	if sum := sha256.Sum256(data[:end]); !bytes.Equal(sum[:], data[end:]) {
		return nil, damaged(path)
	}
	line, rest, _ := bytes.Cut(data[:end], []byte("\n"))
	if format, err := strconv.Atoi(string(bytes.TrimPrefix(line, []byte(magic)))); err != nil {
		return nil, damaged(path)
	} else if format != Format {
		return nil, OtherFormat(path, format)
	}
	content := new(T)
	if gob.NewDecoder(bytes.NewReader(rest)).Decode(content) != nil {
		return nil, damaged(path)
	}
	return content, nil
}

func damaged(path string) error { return fmt.Errorf("%s: the file %w", path, ErrDamaged) }

// OtherFormat is the error for a file that another release has written.
func OtherFormat(path string, format int) error {
	return fmt.Errorf("%s: the file has the format %d, and this release reads format %d", path, format, Format)
}
