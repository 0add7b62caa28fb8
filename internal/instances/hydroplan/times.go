package hydroplan

import (
	"fmt"
	"math"
	"time"
)

const numberLayout = "200601021504"

// TimeNumber returns a time as a solution holds it, since that has only
// numbers: 202405141330 for 2024-05-14 13:30, and 1330 without a date.
func TimeNumber(wall time.Time, dated bool) float64 {
	number := 100*wall.Hour() + wall.Minute()
	if !dated {
		return float64(number)
	}
	return 1e4*float64(1e4*wall.Year()+100*int(wall.Month())+wall.Day()) + float64(number)
}

// Times undoes TimeNumber for the periods of a solution. It returns nil unless all
// are times, which they no longer are once a spreadsheet has rounded them.
func Times(numbers []float64) (starts []time.Time, dated bool) {
	const firstDated = 1e4
	for i, number := range numbers {
		dated = numbers[0] >= firstDated
		text := fmt.Sprintf("%012.0f", number)
		if !dated {
			text = "20000101" + text[max(len(text)-4, 0):]
		}
		start, err := time.Parse(numberLayout, text)
		if err != nil || number < 0 || number != math.Trunc(number) || dated != (number >= firstDated) || i > 1 && number == numbers[i-2] && number == numbers[i-1] {
			return nil, false
		}
		starts = append(starts, start)
	}
	return starts, dated
}
