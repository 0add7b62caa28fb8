package output

import (
	"fmt"
	"io"
	"strings"

	"github.com/pareto-minlp/pareto/front"
)

// indicatorDecimals is how many decimals a terminal shows of a normalized value.
const indicatorDecimals = 6

// Metrics are fronts with their quality indicators.
type Metrics struct {
	Fronts
	front.Assessment
}

func indicatorCell(v float64) cell { return numberCell(v, withDecimals(indicatorDecimals)) }

func (m Metrics) indicators() sheet {
	s := sheet{textCells("front", "points", "dominated", "hypervolume", "epsilon", "igd_plus", "spread", "coverage")}
	for i, score := range m.Scores {
		s = append(s, []cell{
			textCell(m.Series[i].Name), countCell(len(m.Series[i].Points)), countCell(score.Dominated),
			indicatorCell(score.Hypervolume), indicatorCell(score.Epsilon), indicatorCell(score.IGDPlus),
			indicatorCell(score.Spread), numberCell(score.Coverage, Percentage),
		})
	}
	return s
}

// withCoverage adds a column for each front to a sheet that has a row for each.
func (m Metrics) withCoverage(s sheet, heading string) sheet {
	for j, series := range m.Series {
		s[0] = append(s[0], textCell(fmt.Sprintf(heading, series.Name)))
		for i, score := range m.Scores {
			s[1+i] = append(s[1+i], numberCell(score.Covers[j], Percentage))
		}
	}
	return s
}

// WriteCSV writes a row of indicators for each front.
func (m Metrics) WriteCSV(w io.Writer) error {
	return m.withCoverage(m.indicators(), "covers[%s]").writeCSV(w)
}

// WriteTable writes the indicators for a terminal, and what they are relative to.
func (m Metrics) WriteTable(w io.Writer) error {
	parts := []string{m.indicators().String()}
	if len(m.Series) > 1 {
		names := sheet{textCells("row covers column")}
		for _, series := range m.Series {
			names = append(names, textCells(series.Name))
		}
		parts = append(parts, m.withCoverage(names, "%s").String())
	}
	_, err := io.WriteString(w, strings.Join(parts, "\n")+m.normalization())
	return err
}

// normalization describes the reference set and the reference point in the objectives' own units.
func (m Metrics) normalization() string {
	if m.ReferenceSize == 0 {
		return ""
	}
	s := sheet{textCells("objective", "ideal", "nadir", "reference point")}
	for k, o := range m.Objectives {
		row := textCells(o.Sense.Verb() + " " + o.Title())
		for _, v := range []float64{m.Ideal[k], m.Nadir[k], m.Ideal[k] + front.ReferenceLevel*m.Scale[k]} {
			row = append(row, numberCell(o.Sense.sign()*v, func(v float64) string { return Rounded(v, valueDigits) }))
		}
		s = append(s, row)
	}
	return fmt.Sprintf("\nNormalized on the nondominated points of all fronts (%d): ideal 0, reference point %g.\n%s",
		m.ReferenceSize, front.ReferenceLevel, s)
}
