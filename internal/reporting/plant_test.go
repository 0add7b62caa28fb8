package reporting

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto/internal/instances/hydroplan"
)

// With revenue = 100 - v²/2, the water value at v is v.
func TestWaterValueIsTheSlopeOfTheEnvelope(t *testing.T) {
	f := Front{Objectives: []Objective{{Name: "revenue", Unit: "EUR"}, {Name: "final_volume"}}}
	for i := range 1001 {
		v, dent := float64(i)/100, 1e-4*float64(i%2)
		f.Points = append(f.Points, []float64{100 - v*v/2 - dent, v})
	}
	w := f.WaterValues()
	for _, point := range f.Points[10:990] {
		if got := w.At(point); math.Abs(got-point[1]) > 1e-3 {
			t.Fatalf("the value at %g is %g", point[1], got)
		}
	}
	f.Points = [][]float64{{10, 0}, {9, 100}, {5, 150}, {4, 200}}
	w = f.WaterValues()
	for i, want := range []string{"0.01 EUR/m³", "0.03 EUR/m³: using more earns 0.01, and keeping more costs 0.05", "0.05 EUR/m³", "0.05 EUR/m³"} {
		if got := w.Describe(f.Points[i]); got != "the water value there is "+want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if f.Objectives[1].Name = "risk"; f.WaterValues() != nil {
		t.Error("a front without water has a water value")
	}
}

func TestTicksAreAtRoundTimes(t *testing.T) {
	for _, c := range []struct {
		step  time.Duration
		count int
		want  string
	}{
		{15 * time.Minute, 12, "[{2 23:00} {6 14 May} {10 01:00}]"},
		{time.Hour, 72, "[{2 14 May} {26 15 May} {50 16 May}]"},
		{24 * time.Hour, 366, "[{49 Jul 2024} {141 Oct 2024} {233 Jan 2025} {323 Apr 2025}]"},
		{time.Hour, 1, "[]"},
	} {
		var numbers []float64
		for i := range c.count {
			numbers = append(numbers, hydroplan.TimeNumber(time.Date(2024, 5, 13, 22, 30, 0, 0, time.UTC).Add(time.Duration(i)*c.step), true))
		}
		var l Timeline
		if l.Starts, l.Dated = hydroplan.Times(numbers); fmt.Sprint(l.Ticks(4)) != c.want {
			t.Errorf("got %v, want %s", l.Ticks(4), c.want)
		}
	}
	if starts, _ := hydroplan.Times([]float64{2.02405e11, 2.02405e11}); starts != nil {
		t.Errorf("numbers that a spreadsheet has rounded give %v", starts)
	}
}
