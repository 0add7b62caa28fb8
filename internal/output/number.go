package output

import (
	"math"
	"strconv"
)

// Numbers in [smallestPlain, largestPlain) are written without an exponent.
const (
	smallestPlain = 1e-6
	largestPlain  = 1e15
)

// appendNumber appends the shortest text that reads back as v. Minus zero is 0.
func appendNumber(text []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case size < largestPlain && v == math.Trunc(v):
		return strconv.AppendInt(text, int64(v), 10)
	case size < largestPlain && size >= smallestPlain:
		return strconv.AppendFloat(text, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'e', -1, 64)
}

// Rounded returns v for people to read: to so many significant digits, except
// that digits before the decimal point are kept.
func Rounded(v float64, digits int) string {
	if size := math.Abs(v); size >= math.Pow10(digits) && size < largestPlain {
		v = math.Round(v)
	} else if short, err := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64); err == nil {
		v = short
	}
	return string(appendNumber(nil, v))
}

// Percentage returns a fraction for people to read, as in "0.0987%".
func Percentage(fraction float64) string {
	const digits = 3
	return Rounded(100*fraction, digits) + "%"
}
