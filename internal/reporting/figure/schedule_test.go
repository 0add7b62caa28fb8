package figure

import (
	"bytes"
	"io"
	"math"
	"slices"
	"testing"
)

func TestStepsSpanTheirPeriodsAndSkipHoles(t *testing.T) {
	values := []float64{0, 10, math.NaN(), 5}
	p := layOutSchedule(Schedule{Periods: []float64{1, 2, 3, 4}, Strips: []Strip{{Name: "x", Curves: []Curve{{Values: values}}}}})
	var got [][]float64
	for _, line := range p.steps(0, values) {
		var run []float64
		for _, place := range line {
			place = place.Sub(p.corners[0])
			// The vertical axis runs from -0.5 to 10.5.
			run = append(run, math.Round(float64(4*place.X/stripWidth)), math.Round(float64(11*place.Y/stripHeight-0.5)))
		}
		got = append(got, run)
	}
	if want := [][]float64{{0, 0, 1, 0, 1, 10, 2, 10}, {3, 5, 4, 5}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestScheduleKeepsNamesAsText(t *testing.T) {
	s := Schedule{Caption: "a & b", Periods: []float64{0, 0.5}, Strips: []Strip{
		{Name: "flow", Unit: "m³/s", Curves: []Curve{{"<script>", []float64{1, 1}}, {"other", []float64{1, 1}}}},
	}}
	var file bytes.Buffer
	for format, w := range map[string]io.Writer{SVG: &file, PDF: io.Discard, PNG: io.Discard} {
		if _, err := WriteSchedule(w, format, s); err != nil {
			t.Fatal(err)
		}
	}
	found := texts(t, &file)
	for _, want := range []string{"a & b", "flow (m³/s)", "<script>", "period"} {
		if !slices.Contains(found, want) {
			t.Errorf("%q is not among %q", want, found)
		}
	}
}
