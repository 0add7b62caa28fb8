package generate

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/pareto-minlp/pareto/examples"
)

// File is a file of an instance. Name has no directory.
type File struct {
	Name string
	Data []byte
}

// random draws from PCG's raw output, which its algorithm fixes.
type random struct{ source *rand.PCG }

// newRandom returns one of a seed's independent streams.
func newRandom(seed, stream uint64) random { return random{rand.NewPCG(seed, stream)} }

// between returns a whole number from low to high, both included.
func (r random) between(low, high int64) int64 {
	return low + int64(r.source.Uint64()>>1)%(high-low+1)
}

// decimal prints scaled/10^places without trailing zeros.
func decimal(scaled int64, places int) string {
	if scaled < 0 {
		return "-" + decimal(-scaled, places)
	}
	digits := fmt.Sprintf("%0*d", places+1, scaled)
	point := len(digits) - places
	return strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
}

// dataFile is the data for one of the AMPL models of package examples.
type dataFile struct {
	model string
	text  bytes.Buffer
}

func newDataFile(model string, seed uint64) *dataFile {
	d := &dataFile{model: model}
	fmt.Fprintf(&d.text, "# Data for %s.mod, generated with seed %d.\ndata;\n", model, seed)
	return d
}

// table writes parameters that share their index, in aligned columns. If set is
// not empty, the keys also define it. A row is a key and then a value for each
// of the parameters, whose names are separated by spaces.
func (d *dataFile) table(set, parameters string, rows [][]string) {
	if set != "" {
		set = " " + set + ":"
	}
	d.text.WriteByte('\n')
	columns := tabwriter.NewWriter(&d.text, 0, 0, 2, ' ', 0)
	fmt.Fprintf(columns, "param:%s\t%s :=\n", set, strings.ReplaceAll(parameters, " ", "\t"))
	for _, row := range rows {
		fmt.Fprintf(columns, "  %s\n", strings.Join(row, "\t"))
	}
	_ = columns.Flush() // Writing to a buffer cannot fail.
	d.text.WriteString(";\n")
}

// files returns the model and its data.
func (d *dataFile) files() ([]File, error) {
	model, err := examples.Files.ReadFile(d.model + ".mod")
	if err != nil {
		return nil, err
	}
	return []File{{d.model + ".mod", model}, {d.model + ".dat", d.text.Bytes()}}, nil
}

// wholeRow returns a row of whole numbers.
func wholeRow(key string, values ...int64) []string {
	row := []string{key}
	for _, value := range values {
		row = append(row, decimal(value, 0))
	}
	return row
}

// numbered returns the name of the thing at an index, counting from 1.
func numbered(prefix string, index int) string { return prefix + strconv.Itoa(index+1) }
