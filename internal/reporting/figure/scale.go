package figure

import (
	"math"
	"strconv"
	"strings"
)

const (
	// margin is the part of the data's range that is left free at either end.
	margin = 0.05
	// flatRange is the relative range below which values count as one.
	flatRange = 1e-13
	// Values from plainFrom up to plainBelow are labelled as they are.
	plainFrom, plainBelow = 1e-2, 1e6
	// Large values that differ by less than narrowRange, relatively, are labelled
	// in full up to wholeBelow: 70,000,100 reads better than 70.0001 millions.
	narrowRange, wholeBelow = 1e-3, 1e13
	// groupedFrom is the size from which thousands are grouped.
	groupedFrom = 1e4
	// leastExponent keeps 10^exponent a normal number.
	leastExponent = -306
)

// scale is the interval that an axis shows, in units of 10^exponent.
type scale struct {
	low, high float64
	exponent  int
	// whole says that all values are whole numbers, and so must the ticks be.
	whole bool
}

// tick is a round value on an axis. Its position runs from 0 to 1.
type tick struct {
	position float64
	text     string
}

// newScale returns a scale for values from low to high.
func newScale(low, high float64, whole bool) scale {
	var s scale
	size := max(-low, high)
	narrow := high > low && high-low < narrowRange*size && size < wholeBelow
	if size > 0 && size < plainFrom || size >= plainBelow && !narrow {
		// A multiple of three that brings the size to between 0.5 and 500.
		s.exponent = max(leastExponent, 3*int(math.Floor((math.Log10(size)+math.Log10(2))/3)))
	}
	s.whole = whole && s.exponent == 0
	unit := math.Pow10(s.exponent)
	low, high, size = low/unit, high/unit, size/unit
	pad := margin * (high - low)
	if high-low <= flatRange*size {
		pad = margin * size
		if s.whole {
			pad = max(pad, 1+margin)
		}
	}
	s.low, s.high = low-pad, high+pad
	return s
}

// position returns where a value lies on the axis, from 0 to 1.
func (s scale) position(value float64) float64 {
	return (value/math.Pow10(s.exponent) - s.low) / (s.high - s.low)
}

// ticks returns the multiples of the finest round step that fits accepts, or
// else of the coarsest one that leaves two of them. The round steps are 1, 2
// and 5 times a power of ten.
func (s scale) ticks(fits func([]tick) bool) []tick {
	power := int(math.Floor(math.Log10(s.high-s.low))) - 1
	if s.whole {
		power = max(power, 0)
	}
	var finer []tick
	for ; ; power++ {
		for _, digit := range []float64{1, 2, 5} {
			ticks := s.multiples(digit, power)
			if len(ticks) < 2 {
				return finer
			}
			if fits(ticks) {
				return ticks
			}
			finer = ticks
		}
	}
}

// multiples returns a tick at each multiple of digit * 10^power.
func (s scale) multiples(digit float64, power int) []tick {
	step := digit * math.Pow10(power)
	var ticks []tick
	for i := int64(math.Ceil(s.low / step)); float64(i)*step <= s.high; i++ {
		value := float64(i) * step
		ticks = append(ticks, tick{
			position: (value - s.low) / (s.high - s.low),
			text:     typeset(strconv.FormatFloat(value, 'f', max(0, -power), 64), max(-s.low, s.high) >= groupedFrom),
		})
	}
	return ticks
}

// typeset gives a decimal number true minus signs and, if asked, groups its thousands.
func typeset(number string, grouped bool) string {
	if grouped {
		end := strings.IndexAny(number+".", ".e")
		first := len(number) - len(strings.TrimPrefix(number, "-"))
		for i := end - 3; i > first; i -= 3 {
			number = number[:i] + "," + number[i:]
		}
	}
	return strings.ReplaceAll(number, "-", "−")
}
