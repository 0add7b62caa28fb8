package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/running/checkpoint"
	"github.com/pareto-minlp/pareto/internal/running/destination"
	"github.com/pareto-minlp/pareto/internal/running/parts"
	"github.com/pareto-minlp/pareto/problems"
)

// A run's folder has its manifest, and copies of the input files under their absolute paths.
const manifestName, inputName = "run.json", "input"

// rootFlag tells readInstance of the copies. Only a manifest sets it.
const rootFlag = "input-root"

// fileFlags are the instanceFlags that name a file.
var fileFlags = []string{"series", "inflow-series"}

// manifest is the command line of a split, as far as the parts and the merge need it.
type manifest struct {
	Format int `json:"format"`
	Parts  int `json:"parts"`
	// Name is that of the model's file or example, and Model the fingerprint of what was read.
	Name  string `json:"name"`
	Model string `json:"model"`
	// Files and the values of the fileFlags are relative to the folder of the copies.
	Files []string            `json:"files"`
	Flags map[string][]string `json:"flags"`
}

// sharedFlags are those that a split hands on to its parts. It refuses --assume-convex wherever that has an effect.
func sharedFlags() []cli.Flag {
	return slices.DeleteFunc(slices.Concat(searchFlags(), instanceFlags(), []cli.Flag{whereFlag("search")}), func(flag cli.Flag) bool {
		return slices.Contains([]string{"threads", "quiet", "assume-convex"}, flag.Names()[0])
	})
}

func newManifest(c *cli.Context, instance *problems.Instance, count int) manifest {
	m := manifest{Format: parts.Format, Parts: count, Name: modelName(c), Model: fingerprint(instance), Flags: map[string][]string{}}
	for _, path := range c.Args().Slice() {
		m.Files = append(m.Files, copyName(path))
	}
	for _, flag := range sharedFlags() {
		name := flag.Names()[0]
		switch _, repeats := flag.(*cli.StringSliceFlag); {
		case !c.IsSet(name):
		case repeats:
			m.Flags[name] = c.StringSlice(name)
		case slices.Contains(fileFlags, name):
			m.Flags[name] = []string{copyName(c.String(name))}
		default:
			m.Flags[name] = []string{c.String(name)}
		}
	}
	return m
}

func fingerprint(instance *problems.Instance) string {
	return fmt.Sprintf("%x", checkpoint.FingerprintOf((*program.Program)(instance.Model)))
}

// copyName returns where the copy of a file lies among the others.
func copyName(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return filepath.ToSlash(input.Under(".", path))
}

// task returns a text that two manifests share if they ask for the same, wherever their files have lain.
func (m manifest) task() string {
	flags := map[string][]string{}
	for name, values := range m.Flags {
		if !slices.Contains(fileFlags, name) {
			flags[name] = values
		}
	}
	return fmt.Sprintf("%s %d %q", m.Model, m.Parts, flags)
}

// write puts the manifest and the input files into a folder, and makes sure that they give the same model.
func (m manifest) write(folder string, inputs []string) error {
	text, _ := json.MarshalIndent(m, "", "  ") // Numbers and strings always marshal.
	if err := writeBytes(filepath.Join(folder, manifestName), append(text, '\n')); err != nil {
		return err
	}
	for _, path := range inputs {
		data, err := os.ReadFile(path)
		if err == nil {
			err = writeBytes(filepath.Join(folder, inputName, filepath.FromSlash(copyName(path))), data)
		}
		if err != nil {
			return err
		}
	}
	_, _, err := m.load(folder)
	return err
}

func writeBytes(path string, data []byte) error {
	if err := destination.MakeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	file, err := destination.Check(path)
	if err != nil {
		return err
	}
	return file.Write(func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func readManifest(folder string) (m manifest, err error) {
	path := filepath.Join(folder, manifestName)
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return m, fmt.Errorf("%s: this is not the folder of a run, since it has no %s; make one with pareto split", folder, manifestName)
	}
	text, err := input.Read(path)
	switch {
	case err != nil:
		return m, err
	case (json.Unmarshal([]byte(text), &m) != nil || m.Model == "") && m.Format <= parts.Format:
		return m, fmt.Errorf("%s: the file %w; restore it from a copy, or split again in another folder", path, parts.ErrDamaged)
	case m.Format != parts.Format:
		return m, parts.OtherFormat(path, m.Format)
	}
	return m, nil
}

// load reads the model and the options from a folder, as the split has read them from its command line.
func (m manifest) load(folder string) (instance *problems.Instance, options pareto.Options, err error) {
	root := filepath.Join(folder, inputName)
	arguments := []string{"pareto", "--" + rootFlag + "=" + root}
	for name, values := range m.Flags {
		for _, value := range values {
			if slices.Contains(fileFlags, name) {
				value = filepath.Join(root, filepath.FromSlash(value))
			}
			arguments = append(arguments, "--"+name+"="+value)
		}
	}
	arguments = append(arguments, "--")
	for _, name := range m.Files {
		arguments = append(arguments, filepath.Join(root, filepath.FromSlash(name)))
	}
	app := &cli.App{
		Flags: append(sharedFlags(), textFlag(rootFlag, "")), HideHelp: true, DisableSliceFlagSeparator: true,
		OnUsageError: func(_ *cli.Context, err error, _ bool) error {
			return fmt.Errorf("%s: %w", filepath.Join(folder, manifestName), err)
		},
		Action: func(c *cli.Context) (err error) {
			if options, err = solveOptions(c); err == nil {
				instance, err = readInstance(c)
			}
			return err
		},
	}
	if err = app.Run(arguments); err == nil && fingerprint(instance) != m.Model {
		err = fmt.Errorf("%s: the files give another model than the one that was split; restore them, and use the same release of pareto for all steps", root)
	}
	return instance, options, err
}

// manifestOf reads the manifest in the folder that is a command's only argument.
func manifestOf(c *cli.Context) (manifest, error) {
	if !c.Args().Present() {
		return manifest{}, fmt.Errorf("%s needs the folder that pareto split has made", c.Command.Name)
	}
	if err := atMost(1, c.Args().Slice()); err != nil {
		return manifest{}, err
	}
	return readManifest(c.Args().First())
}

// runFiles returns the files of a run that no output may replace.
func runFiles(folder string) []string {
	return []string{filepath.Join(folder, manifestName), parts.PlanPath(folder)}
}
