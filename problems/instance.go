package problems

import (
	"errors"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

// Options add to a problem's file. Each is an error for other kinds of problem.
type Options struct {
	// Data is the path of the data file of an AMPL model. The two paths may be swapped.
	Data string
	// Series is the path of a table to use instead of a hydro plant's series.
	Series string
	// Periods is how many rows of the series to use. Zero leaves it to the file.
	Periods int
	// PriceColumn and InflowColumn are the headings of those columns of the
	// series. Empty leaves them to the file.
	PriceColumn, InflowColumn string
}

// Instance is a problem that has been read.
type Instance struct {
	Model *model.Model
	// Kind is the built-in problem, such as "hydro" or "knapsack", or the format
	// of a model file: "ampl", "nl", "mps", "lp" or "mof".
	Kind string
	// Files holds the path of every file that was read from disk.
	// An example's embedded files are not among them.
	Files []string

	file string
	// blame returns the place in the files that a refused term comes from, and
	// the reason with the likely fix, or nil if it cannot tell.
	blame func(*reform.NotConvexError) *input.Error
}

// Explain restates an error of pareto.Solve or pareto.Inspect in terms of the
// instance's files. A *pareto.NotConvexError, or the *reform.NotConvexError that
// it wraps, is traced to the line of its objective or constraint; any other error
// gets the file's name in front. The result wraps err, and is nil if err is.
func (in *Instance) Explain(err error) error {
	if _, located := errors.AsType[*input.Error](err); located || err == nil {
		return err
	}
	if refusal, ok := errors.AsType[*reform.NotConvexError](err); ok && in.blame != nil {
		if explained := in.blame(refusal); explained != nil {
			explained.Cause = err
			return explained
		}
	}
	return &input.Error{File: in.file, Message: err.Error(), Cause: err}
}
