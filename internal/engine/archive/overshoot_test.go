package archive

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto/front"
)

func TestOnlyDoubtfulFarEndsOvershoot(t *testing.T) {
	unknown := []float64{math.Inf(-1), math.Inf(-1)}
	for name, c := range map[string]struct {
		ends, reach []float64 // the ends come before (1, 100), (50, 50) and (100, 0)
		wantHighest float64
	}{
		"far out for next to nothing": {[]float64{0.95, 300}, unknown, 100},
		"two of them":                 {[]float64{0.9, 900, 0.95, 300}, unknown, 100},
		"a row of small steps":        {[]float64{0.92, 160, 0.94, 140, 0.96, 120}, unknown, 120},
		"a gain beyond the margin":    {[]float64{0.8, 300}, unknown, 300},
		"not far out":                 {[]float64{0.95, 120}, unknown, 120},
		"a lexicographic optimum":     {[]float64{0.95, 300}, []float64{100, 300}, 300},
	} {
		var points []*front.Point
		for values := append(c.ends, 1, 100, 50, 50, 100, 0); len(values) > 0; values = values[2:] {
			points = append(points, &front.Point{Objectives: values[:2]})
		}
		if least, highest := front.Extent(WithoutOvershoots(points, []float64{0.1, 0.1}, c.reach), 1); least != 0 || highest != c.wantHighest {
			t.Errorf("%s: the front spans %g to %g, want 0 to %g", name, least, highest, c.wantHighest)
		}
	}
}
