package problems

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/instances/catalog"
	"github.com/pareto-minlp/pareto/internal/reading/format"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/problems/internal/hydro"
	"github.com/pareto-minlp/pareto/problems/internal/knapsack"
	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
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
	// InflowSeries is the path of a table with the inflows, which are matched by time.
	InflowSeries string
	// From is the first time to use and Until the one after the last, as in "2024-05-14" or "2024-05-14 06:00".
	From, Until string
	// Rows and InflowRows keep only some rows of the two tables. Each line is a condition such as "zone=south".
	Rows, InflowRows string
	// TimeColumn is the heading of the times or "none", and DateOrder is "dmy", "mdy" or "ymd".
	TimeColumn, DateOrder string
	// PeriodHours is the length of a period. Zero leaves it to the files.
	PeriodHours float64
	// Root, if set, is the folder in which the absolute paths within a TOML file begin. It applies to every kind.
	Root string
}

// Instance is a problem that has been read.
type Instance struct {
	Model *model.Model
	// Kind is the built-in problem, such as "hydro" or "knapsack", or the format
	// of a model file: "ampl", "nl", "mps", "lp", "mof" or "vlp".
	Kind string
	// Files holds the path of every file that was read from disk.
	// An example's embedded files are not among them.
	Files []string
	// Horizon describes the periods of a hydro plant, and Notes say what was skipped, reordered or assumed in its tables.
	Horizon string
	Notes   []string

	file  string
	plant *hydro.Plant
	// blame returns the place in the files that a refused term comes from, and
	// the reason with the likely fix, or nil if it cannot tell.
	blame func(*reform.NotConvexError) *input.Error
}

// Explain restates an error of pareto.Solve or pareto.Inspect, or a MissingBound, in terms of the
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

// Load reads a model file (AMPL, .nl, MPS, LP, MathOptFormat or .vlp), a TOML file
// whose key "problem" names its kind, with the tables it refers to, or a knapsack
// benchmark. The extension tells which it is, or else the content. Any of them
// may be compressed with gzip.
//
// A model file without an objective gets the constant objective "feasibility".
func Load(path string, options Options) (*Instance, error) {
	file, err := format.Open(path)
	if err != nil {
		return nil, err
	}
	return load(path, file.Text, &source{folder: filepath.Dir(path), root: options.Root, paths: []string{path}}, options)
}

// Example loads an embedded example: "hydro", "hydro-day", "hydro-head", "hydro-valley", "knapsack",
// "knapsack-concave", "portfolio", "water", "thermal", "sensors", "network" or "facility".
func Example(name string, options Options) (*Instance, error) {
	embedded, err := catalog.Files(name)
	if err != nil {
		return nil, err
	}
	return load(embedded[0].Name, string(embedded[0].Data), &source{embedded: embedded[1:]}, options)
}

func load(file, text string, files *source, options Options) (*Instance, error) {
	in := &Instance{file: file}
	if err := in.build(text, files, options); err != nil {
		return nil, err
	}
	if in.Kind != hydroKind && (options.Series != "" || options.Periods != 0) {
		return nil, input.Position{File: in.file}.Errorf("--series and --periods apply to a hydro plant, and this problem is of the kind %s", in.Kind)
	}
	if in.Kind != hydroKind && (options.PriceColumn != "" || options.InflowColumn != "") {
		return nil, input.Position{File: in.file}.Errorf("--price-column and --inflow-column apply to a hydro plant, and this problem is of the kind %s", in.Kind)
	}
	if in.Kind != hydroKind && options.hydroFlags() != (hydro.Flags{}) {
		return nil, input.Position{File: in.file}.Errorf("--from, --until, --rows and the other flags for a series apply to a hydro plant, and this problem is of the kind %s", in.Kind)
	}
	if err := in.Model.Err(); err != nil {
		return nil, in.Explain(err)
	}
	in.Files = files.paths
	return in, nil
}

func (in *Instance) build(text string, files *source, options Options) (err error) {
	if strings.TrimSpace(text) == "" {
		return input.Position{File: in.file, Line: 1}.Errorf("the file is empty")
	}
	file := format.File{Name: in.file, Text: text}
	// Benchmarks share the extension .dat with the data of AMPL models.
	isBenchmark := knapsack.IsBenchmark(text)
	if kind := file.Format(); options.Data != "" || kind != "" && (kind != format.Data || !isBenchmark) {
		return in.buildModel(file, files, options.Data)
	}
	if isBenchmark {
		in.Kind = knapsackKind
		in.Model, err = knapsack.ReadBenchmark(in.file, text)
		return err
	}
	if epanet.IsNetwork(text) {
		return input.Position{File: in.file}.Errorf(`this is an EPANET network, not a problem; give a TOML file with the lines problem = "water", network = %q, `+
			`diameters = "diameters.csv" (a table with the columns diameter_mm and cost_per_m) and min_pressure = 30 (in metres)`, filepath.Base(in.file))
	}
	top, err := settings.Parse(in.file, text)
	if err != nil {
		return notAnInstance(in.file, text, err)
	}
	if in.Kind, err = kindOf(top); err != nil {
		return err
	}
	return builders[in.Kind](in, top, files, options)
}

// notAnInstance spares a TOML syntax error for a file that was never meant as TOML.
func notAnInstance(file, text string, syntax error) error {
	extension := strings.ToLower(filepath.Ext(file))
	failure, ok := errors.AsType[*input.Error](syntax)
	if !ok || extension == ".toml" || extension != ".csv" && strings.Contains(text, "problem =") {
		return syntax
	}
	at := input.Position{File: file, Line: failure.Line}
	if extension == ".csv" {
		return at.Errorf("this is a table, not a problem; give the TOML file that names it")
	}
	return at.Errorf("this is neither a model file (%s), a TOML problem file nor a knapsack benchmark (%s)", format.Extensions, failure.Message)
}

func kindOf(top settings.Section) (string, error) {
	const key = "problem"
	if !top.Has(key) {
		if typed := input.Nearest(key, top.Keys()); typed != "" {
			top.Failf(typed, "unknown key %s; did you mean %q?", input.Quote(typed), key)
		}
		top.Failf(key, `the key problem is missing; start the file with problem = "hydro", "knapsack", "portfolio" or "water"`)
	}
	kind := top.Text(key)
	if kinds := slices.Sorted(maps.Keys(builders)); !slices.Contains(kinds, kind) {
		top.Failf(key, "unknown problem %s; %s", input.Quote(kind), input.Suggest(kind, kinds))
	}
	return kind, top.Err()
}
