package problems

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/instances/generate"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/problems/internal/knapsack"
	"github.com/pareto-minlp/pareto/problems/internal/portfolio"
	"github.com/pareto-minlp/pareto/problems/internal/water"
)

const hydroKind, knapsackKind = "hydro", "knapsack"

// builders holds the kinds of problem that a TOML file can name.
var builders = map[string]func(*Instance, settings.Section, *source, Options) error{
	hydroKind:    (*Instance).buildHydro,
	knapsackKind: (*Instance).buildKnapsack,
	"portfolio":  (*Instance).buildPortfolio,
	"water":      (*Instance).buildWater,
}

func (in *Instance) buildKnapsack(top settings.Section, files *source, _ Options) error {
	problem, err := knapsack.Read(top)
	if err != nil {
		return err
	}
	items, err := files.table(top, "items", "", problem.Columns()...)
	if err != nil {
		return err
	}
	in.Model, err = problem.Model(items)
	in.blame = problem.Blame
	return err
}

func (in *Instance) buildPortfolio(top settings.Section, files *source, _ Options) error {
	problem, err := portfolio.Read(top)
	if err != nil {
		return err
	}
	file, err := files.file(top, problem.Source, "")
	if err != nil {
		return err
	}
	in.Model, err = problem.Model(file)
	return err
}

func (in *Instance) buildWater(top settings.Section, files *source, _ Options) (err error) {
	in.Model, err = water.Read(top, func(key string) (table.File, error) { return files.file(top, key, "") })
	return err
}

// source finds the data of an instance: the embedded files of an example, or
// those that a TOML file names, in its folder.
type source struct {
	embedded []generate.File
	folder   string
	root     string
	// paths holds what was read from disk.
	paths []string
}

// table reads the table that a key names or, if override is not empty, the one at that path.
func (s *source) table(top settings.Section, key, override string, columns ...string) (*table.Table, error) {
	file, err := s.file(top, key, override)
	if err != nil {
		return nil, err
	}
	return file.Table(columns...)
}

// file returns the file that a key names or, if override is not empty, the one at that path.
func (s *source) file(top settings.Section, key, override string) (file table.File, err error) {
	file = table.File{Name: override, CodePage: codePage(top)}
	if override == "" {
		file.Name = s.locate(top, key)
	}
	if top.Err() != nil {
		return file, top.Err()
	}
	if override == "" && s.embedded != nil {
		// An example with one file of data has it under any name.
		named := max(0, slices.IndexFunc(s.embedded, func(f generate.File) bool { return f.Name == file.Name }))
		return table.File{Name: s.embedded[named].Name, Data: s.embedded[named].Data}, nil
	}
	s.paths = append(s.paths, file.Name)
	file.Data, err = input.ReadBytes(file.Name, input.MaxBytes)
	if failure, ok := errors.AsType[*input.Error](err); ok && override == "" {
		atKey := top.At(key).Errorf("%s file %s: %s", key, input.Clip(file.Name, 300), failure.Message)
		atKey.Cause = failure.Cause
		return file, atKey
	}
	return file, err
}

// locate returns the path that a key names.
func (s *source) locate(top settings.Section, key string) string {
	name := top.Text(key)
	if name == "" {
		top.Failf(key, "%s must name a file", key)
	}
	// A file written on Windows names its tables with backslashes.
	path := filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if filepath.IsAbs(path) {
		return input.Under(s.root, path)
	}
	return filepath.Join(s.folder, path)
}

func codePage(top settings.Section) input.CodePage {
	const key = "encoding"
	if !top.Has(key) {
		return input.CodePage{}
	}
	page, ok := input.ParseCodePage(top.Text(key))
	if !ok {
		top.Failf(key, `unknown encoding %s; write one like "windows-1250", "iso-8859-2" or "shift_jis"`, input.Quote(top.Text(key)))
	}
	return page
}
