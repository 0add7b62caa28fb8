package reporting

import (
	"fmt"
	"math"
	"strconv"
)

const (
	// PointColumn heads the column that links a front to its solutions.
	PointColumn = "point"
	// TableDigits is how many digits of an objective's range a table resolves.
	TableDigits = 6
	excerptRows = 15
)

// Sheet returns a row for each point, and heads the column of each objective as given.
func (f Front) Sheet(heading func(Objective) string) Sheet {
	s := Sheet{Texts(PointColumn)}
	for _, number := range f.Numbers {
		s = append(s, []Cell{Count(number)})
	}
	for k, o := range f.Objectives {
		s[0] = append(s[0], Text(heading(o)))
		show := f.columnFormat(k)
		for i, point := range f.Points {
			s[i+1] = append(s[i+1], Number(point[k], show))
		}
	}
	return s
}

// Excerpt returns an indented table for a terminal: a small front in full, and of
// a large one evenly spaced rows from the first to the last.
func (f Front) Excerpt() string {
	if len(f.Points) == 0 {
		return ""
	}
	all, shown := f.Sheet(func(o Objective) string { return string(o.Sense) + " " + o.Title() }), min(len(f.Points), excerptRows)
	s := Sheet{append(Texts(""), all[0]...)}
	for row := range shown {
		s = append(s, append(Texts(""), all[1+row*(len(f.Points)-1)/max(shown-1, 1)]...))
	}
	if shown == len(f.Points) {
		return s.String()
	}
	return fmt.Sprintf("%s%d of %d points shown; --out FILE writes them all\n", s, shown, len(f.Points))
}

// columnFormat returns a format that gives all values of objective k the same
// number of decimals, so that they line up.
func (f Front) columnFormat(k int) func(float64) string {
	low, high := Range(f.Points, k)
	if high-low < smallestPlain || max(-low, high) >= largestPlain {
		return Significant(ValueDigits)
	}
	decimals := 0
	for _, point := range f.Points {
		if point[k] != math.Trunc(point[k]) {
			decimals = max(0, TableDigits-int(math.Ceil(math.Log10(high-low))))
			break
		}
	}
	return func(v float64) string {
		if math.Abs(v) <= math.Pow10(-decimals)/2 {
			v = 0
		}
		return strconv.FormatFloat(v, 'f', decimals, 64)
	}
}
