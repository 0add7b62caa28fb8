package portfolio

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// listing is a file in the layout of Beasley's OR-Library: the number of
// assets, a line "mean deviation" for each, and a line "i j correlation" for
// each pair i <= j.
type listing struct {
	file            string
	count           int
	mean, deviation []float64
	correlation     *mat.SymDense
	// lines holds the line of each pair at [listing.pair], or zero.
	lines []int32
}

func readORLibrary(file, text string) (*market, error) {
	l := &listing{file: file}
	at, last := input.Position{File: file}, input.Position{File: file, Line: 1}
	for line := range strings.Lines(text) {
		at.Line++
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		read := l.readPair
		if l.count == 0 {
			read = l.readCount
		} else if len(l.mean) < l.count {
			read = l.readAsset
		}
		if err := read(at, line); err != nil {
			return nil, err
		}
		last = at
	}
	if err := l.checkComplete(last); err != nil {
		return nil, err
	}
	if err := l.checkSemidefinite(); err != nil {
		return nil, err
	}
	return l.market(), nil
}

// parseNumbers reports whether a line consists of as many numbers as fill values.
func parseNumbers(line string, values []float64) bool {
	count := 0
	for word := range strings.FieldsSeq(line) {
		value, ok := input.ParseNumber(word)
		if !ok || count == len(values) {
			return false
		}
		values[count] = value
		count++
	}
	return count == len(values)
}

func isCount(value float64, most int) bool {
	return value >= 1 && value <= float64(most) && value == math.Trunc(value)
}

func (l *listing) readCount(at input.Position, line string) error {
	count, ok := input.ParseNumber(line)
	if !ok {
		return at.Errorf("expected the number of assets, as in an OR-Library file, but found %s; name a CSV file with the key prices or returns", input.Quote(line))
	}
	if !isCount(count, mostAssets) {
		return at.Errorf("the number of assets must be a whole number from 1 to %d, not %s", mostAssets, input.FormatNumber(count))
	}
	l.count = int(count)
	return nil
}

func (l *listing) readAsset(at input.Position, line string) error {
	var numbers [2]float64
	asset := len(l.mean) + 1
	if !parseNumbers(line, numbers[:]) {
		return at.Errorf("expected the mean return and standard deviation of asset %d of %d, but found %s", asset, l.count, input.Quote(line))
	}
	mean, deviation := numbers[0], numbers[1]
	if deviation < 0 {
		return at.Errorf("the standard deviation of asset %d is negative, %g; the mean return comes first", asset, deviation)
	}
	if size := max(math.Abs(mean), deviation); size > input.MaxMagnitude {
		return at.Errorf("%g is beyond the limit of %g", size, input.MaxMagnitude)
	}
	l.mean, l.deviation = append(l.mean, mean), append(l.deviation, deviation)
	if asset == l.count {
		l.correlation, l.lines = mat.NewSymDense(l.count, nil), make([]int32, l.count*l.count)
	}
	return nil
}

func (l *listing) pair(i, j int) int { return min(i, j)*l.count + max(i, j) }

func (l *listing) readPair(at input.Position, line string) error {
	var numbers [3]float64
	if !parseNumbers(line, numbers[:]) {
		return at.Errorf("after the %d assets, expected two asset numbers and their correlation, but found %s", l.count, input.Quote(line))
	}
	for _, asset := range numbers[:2] {
		if !isCount(asset, l.count) {
			return at.Errorf("there is no asset %s; they are numbered from 1 to %d", input.FormatNumber(asset), l.count)
		}
	}
	i, j, correlation := int(numbers[0])-1, int(numbers[1])-1, numbers[2]
	switch first := l.lines[l.pair(i, j)]; {
	case first != 0:
		return at.Errorf("the correlation of assets %d and %d is already given on line %d; list each pair once", i+1, j+1, first)
	case i == j && l.deviation[i] > 0 && math.Abs(correlation-1) > eigenvalueRounding:
		return at.Errorf("the correlation of asset %d with itself is %g, not 1; the file must hold correlations, not covariances", i+1, correlation)
	case math.Abs(correlation) > 1+eigenvalueRounding:
		return at.Errorf("the correlation of assets %d and %d is %g, outside [-1, 1], so the covariance matrix is not positive semidefinite", i+1, j+1, correlation)
	}
	l.correlation.SetSym(i, j, correlation)
	l.lines[l.pair(i, j)] = int32(at.Line)
	return nil
}

// checkComplete reports what is missing from a file that ends at last.
func (l *listing) checkComplete(last input.Position) error {
	if l.count == 0 {
		return last.Errorf("the file is empty; it must start with the number of assets")
	}
	if len(l.mean) < l.count {
		return last.Errorf("the file ends after %d of its %d assets; is it cut short?", len(l.mean), l.count)
	}
	before := last
	for i := range l.count {
		for j := i; j < l.count; j++ {
			line := int(l.lines[l.pair(i, j)])
			if line == 0 {
				return before.Errorf("the correlation of assets %d and %d is missing after this line; every pair needs one, each asset with itself too", i+1, j+1)
			}
			before.Line = line
		}
	}
	return nil
}

// checkSemidefinite leaves out the riskless assets, whose correlations have no effect.
func (l *listing) checkSemidefinite() error {
	var risky []int
	for asset, deviation := range l.deviation {
		if deviation > 0 {
			risky = append(risky, asset)
		}
	}
	assets := contradiction(l.correlation, risky)
	if assets == nil {
		return nil
	}
	at, evidence := input.Position{File: l.file}, ""
	advice := "check them, or give more digits if they were rounded, or give prices or returns instead"
	if len(assets) == 3 {
		var pairs []string
		for _, pair := range [][2]int{{assets[0], assets[1]}, {assets[0], assets[2]}, {assets[1], assets[2]}} {
			line := int(l.lines[l.pair(pair[0], pair[1])])
			pairs = append(pairs, fmt.Sprintf("%g on line %d", l.correlation.At(pair[0], pair[1]), line))
			at.Line = cmp.Or(at.Line, line)
		}
		evidence, advice = " ("+strings.Join(pairs, ", ")+")", "one of the three is wrong"
	}
	return at.Errorf("the covariance matrix is not positive semidefinite: the correlations among assets %s contradict each other%s; %s",
		listAssets(assets), evidence, advice)
}

// listAssets prints two or more assets, as in "1, 4 and 7".
func listAssets(assets []int) string {
	const listed = 12
	var words []string
	for _, asset := range assets[:min(len(assets), listed)] {
		words = append(words, strconv.Itoa(asset+1))
	}
	if len(assets) > listed {
		words = append(words, fmt.Sprintf("%d more", len(assets)-listed))
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}

func (l *listing) market() *market {
	assets := &market{mean: l.mean, covariance: mat.NewSymDense(l.count, nil)}
	for i := range l.count {
		assets.names = append(assets.names, strconv.Itoa(i+1))
		for j := i; j < l.count; j++ {
			assets.covariance.SetSym(i, j, l.correlation.At(i, j)*l.deviation[i]*l.deviation[j])
		}
	}
	return assets
}
