package figure

import (
	"math"
	"strconv"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Powers of ten from leastPlain to greatestPlain are written out.
const leastPlain, greatestPlain = -4, 6

// newLogScale returns a logarithmic scale for positive values from low to high.
func newLogScale(low, high float64) scale {
	low, high = math.Log10(low), math.Log10(high)
	pad := margin * (high - low)
	if high-low <= flatRange*max(1, -low, high) {
		pad = 1 + margin
	}
	return scale{low: low - pad, high: high + pad, logarithmic: true}
}

// logTicks returns the finest ticks that fits accepts: 1, 2 and 5 times each power of ten, the powers,
// or every few of them. Less than a decade has too few of those, and gets evenly spaced values.
func (s scale) logTicks(fits func([]tick) bool) []tick {
	if s.high-s.low < 1 {
		return s.evenLogTicks(fits)
	}
	ticks := s.decades(1, 1, 2, 5)
	for stride := 1; !fits(ticks); stride++ {
		coarser := s.decades(stride, 1)
		if len(coarser) < 2 {
			break
		}
		ticks = coarser
	}
	return ticks
}

// decades returns a tick at each digit times each power of ten that is a multiple of stride.
func (s scale) decades(stride int, digits ...float64) (ticks []tick) {
	for power := int(math.Floor(s.low)); float64(power) <= s.high; power++ {
		for _, digit := range digits {
			t := tick{position: (float64(power) + math.Log10(digit) - s.low) / (s.high - s.low)}
			if power%stride != 0 || t.position < 0 || t.position > 1 {
				continue
			}
			if s.low > leastPlain-1 && s.high < greatestPlain+1 {
				t.text = typeset(strconv.FormatFloat(digit*math.Pow10(power), 'f', max(0, -power), 64), math.Pow(10, s.high) >= groupedFrom)
			} else if t.text, t.exponent = "10", typeset(strconv.Itoa(power), false); digit != 1 {
				t.text = reporting.Rounded(digit, 1) + "×10"
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

func (s scale) evenLogTicks(fits func([]tick) bool) []tick {
	power := 0
	if s.low <= leastPlain || s.high >= greatestPlain+1 {
		power = int(math.Floor(s.low))
	}
	even := scale{low: math.Pow(10, s.low-float64(power)), high: math.Pow(10, s.high-float64(power))}
	moved := func(ticks []tick) (result []tick) {
		for _, t := range ticks {
			t.position = (math.Log10(even.low+t.position*(even.high-even.low)) + float64(power) - s.low) / (s.high - s.low)
			if power != 0 {
				t.text, t.exponent = t.text+"×10", typeset(strconv.Itoa(power), false)
			}
			result = append(result, t)
		}
		return result
	}
	return moved(even.ticks(func(ticks []tick) bool { return fits(moved(ticks)) }))
}
