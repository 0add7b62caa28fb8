package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/instances/generate"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/running/destination"
)

// folderFlags say where example and generate put their files.
func folderFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("dir", "write into `FOLDER`, creating it if need be (default: the current one)"),
		switchFlag("force", "replace files that differ"),
	}
}

// writeFolder writes the files of an instance and lists them. It writes none
// unless it may write all.
func writeFolder(c *cli.Context, files []generate.File) error {
	folder := c.String("dir")
	if folder != "" {
		if err := destination.MakeFolder(folder); err != nil {
			return err
		}
	}
	destinations := make([]*destination.File, len(files))
	for i, file := range files {
		path := filepath.Join(folder, file.Name)
		var err error
		if destinations[i], err = destination.Check(path); err != nil {
			return err
		}
		if !c.Bool("force") && differs(path, file.Data) {
			return fmt.Errorf("%s: exists and differs; choose another folder with --dir, or replace it with --force", path)
		}
	}
	for i, file := range files {
		if err := destinations[i].Write(func(w io.Writer) error {
			_, err := w.Write(file.Data)
			return err
		}); err != nil {
			return failed(err)
		}
	}
	return show(func(w io.Writer) {
		for _, file := range destinations {
			fmt.Fprintln(w, reporting.Printable(file.Name))
		}
	})
}

// differs reports whether path is a file that holds something other than data.
func differs(path string, data []byte) bool {
	info, err := os.Stat(path)
	if err != nil {
		return false
	}
	if info.Size() != int64(len(data)) {
		return true
	}
	old, err := os.ReadFile(path)
	return err != nil || !bytes.Equal(old, data)
}
