package format

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl"
	"github.com/pareto-minlp/pareto/internal/reading/format/lp"
	"github.com/pareto-minlp/pareto/internal/reading/format/mps"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
)

var writers = map[string]func(io.Writer, *program.Program) error{
	".nl": nl.Write, ".mod": ampl.Write, ".mps": mps.Write, ".mop": mps.WriteMOP, ".lp": lp.Write,
}

// Target is a model file that is to be written.
type Target struct {
	path, stem, extension string
	packed                bool
}

// TargetOf returns the target at a path, whose extension names the format and may be followed by ".gz".
func TargetOf(path string) (Target, error) {
	t := Target{path: path}
	if t.stem, t.extension, t.packed = splitName(path); writers[t.extension] == nil {
		return t, fmt.Errorf("%s: the extension must name a format that can be written: %s, each optionally with .gz",
			path, strings.Join(slices.Sorted(maps.Keys(writers)), ", "))
	}
	return t, nil
}

// Paths returns the model file and the files of names that go with it.
func (t Target) Paths() []string {
	if t.extension == ".nl" {
		return []string{t.path, t.stem + ".col", t.stem + ".row"}
	}
	return []string{t.path}
}

// KeepsDefinitions reports whether the format holds a program's named expressions.
func (t Target) KeepsDefinitions() bool { return t.extension == ".mod" }

// Contents returns what each of the Paths holds for p, or an error that names what does not fit.
func (t Target) Contents(p *program.Program) ([][]byte, error) {
	var model bytes.Buffer
	var err error
	if write := writers[t.extension]; t.packed {
		packer := gzip.NewWriter(&model)
		err = errors.Join(write(packer, p), packer.Close())
	} else {
		err = write(&model, p)
	}
	if err != nil {
		return nil, err
	}
	if t.extension == ".nl" {
		names := nl.NamesOf(p)
		return [][]byte{model.Bytes(), []byte(names.Columns), []byte(names.Rows)}, nil
	}
	return [][]byte{model.Bytes()}, nil
}
