package problems

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/pareto-minlp/pareto/internal/generate"
	"github.com/pareto-minlp/pareto/internal/input"
	"github.com/pareto-minlp/pareto/internal/settings"
	"github.com/pareto-minlp/pareto/internal/table"
)

// source finds the data of an instance: the embedded file of an example, or
// the one that a TOML file names, in its folder.
type source struct {
	embedded *generate.File
	folder   string
	// paths holds what was read from disk.
	paths []string
}

func (s *source) read(path string) (string, error) {
	s.paths = append(s.paths, path)
	return input.Read(path)
}

// table reads the table that a key names or, if override is not empty, the one at that path.
func (s *source) table(top settings.Section, key, override string, columns ...string) (*table.Table, error) {
	if override != "" {
		s.paths = append(s.paths, override)
		return table.Read(override, columns...)
	}
	file, text, err := s.named(top, key)
	if err != nil {
		return nil, err
	}
	return table.Parse(file, text, columns...)
}

// named returns the path and the text of the file that a key names.
func (s *source) named(top settings.Section, key string) (path, text string, err error) {
	name := top.Text(key)
	if name == "" {
		top.Failf(key, "%s must name a file", key)
		return "", "", top.Err()
	}
	if s.embedded != nil {
		return s.embedded.Name, string(s.embedded.Data), nil
	}
	// A file written on Windows names its tables with backslashes.
	path = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(s.folder, path)
	}
	text, err = s.read(path)
	if failure, ok := errors.AsType[*input.Error](err); ok && failure.Cause != nil {
		atKey := top.At(key).Errorf("%s file %s: %s", key, input.Clip(path, 300), failure.Message)
		atKey.Cause = failure.Cause
		return "", "", atKey
	}
	return path, text, err
}
