package figure

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

func TestThirdObjectiveGivesTheColour(t *testing.T) {
	var file bytes.Buffer
	f := reporting.Front{Objectives: objectives(3), Points: [][]float64{{0, 1, 0}, {1, 0, 0}, {0, 0, 7}}}
	if _, err := Write(&file, SVG, Options{}, f); err != nil {
		t.Fatal(err)
	}
	s, _ := Options{}.subject([]reporting.Front{f})
	page := layOut(s)
	low, high := page.bar.colourOf(f.Points[0]), page.bar.colourOf(f.Points[2])
	if len(page.layers) != 1 || low != page.bar.colourOf(f.Points[1]) || low.G > 50 || high.G < 200 {
		t.Errorf("%d panels, and colours from %v to %v", len(page.layers), low, high)
	}
	if strings.Contains(file.String(), "fill:#0072B2") || !slices.Contains(texts(t, &file), "f3, minimize") {
		t.Error("the figure has plain dots, or no key to its colours")
	}
}

func TestCrowdedSurfaceKeepsItsOutlineAndItsGaps(t *testing.T) {
	const radius, width = 2, 100
	random := rand.New(rand.NewPCG(1, 2))
	places := make([]vg.Point, 5000)
	for i := range places {
		places[i] = vg.Point{X: vg.Length(width * random.Float64()), Y: vg.Length(width * random.Float64())}
	}
	kept, thinned := visible(places, radius, width)
	for i, place := range places {
		near := slices.ContainsFunc(kept, func(j int) bool {
			d := places[j].Sub(place)
			return j != i && d.Dot(d) < spacing*radius*spacing*radius
		})
		if !thinned || near == slices.Contains(kept, i) {
			t.Fatalf("the marker at %v touches another, or is left out far from any", place)
		}
	}
}

func TestParallelAxesHaveTheBestOnTop(t *testing.T) {
	f := reporting.Front{Objectives: objectives(2), Points: [][]float64{{1, 10}, {2, 20}}}
	f.Objectives[1].Sense = reporting.Maximize
	s, _ := Options{View: Parallel}.subject([]reporting.Front{f})
	p := layOutParallel(s)
	height := func(k int, value float64) vg.Length { return p.place(k, p.axes[k].offset(value)).Y }
	if height(0, 1) <= height(0, 2) || height(1, 20) <= height(1, 10) {
		t.Error("a worse value lies higher")
	}
}

func TestLogarithmicTicksTellTheTruth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low := math.Pow(10, rapid.Float64Range(-100, 100).Draw(t, "power"))
		high := low * math.Pow(10, math.Pow(10, rapid.Float64Range(-6, 2).Draw(t, "decades")))
		s := newLogScale(low, high)
		ticks := s.ticks(atMostSix)
		if len(ticks) < 2 {
			t.Fatalf("ticks %v", ticks)
		}
		for _, tick := range ticks {
			text := tick.text
			if tick.exponent != "" {
				digits, _ := strings.CutSuffix(text, "10")
				text = strings.TrimSuffix(digits, "×") + "e" + tick.exponent
				if digits == "" {
					text = "1" + text
				}
			}
			v, err := strconv.ParseFloat(strings.NewReplacer("−", "-", ",", "").Replace(text), 64)
			if err != nil || math.Abs(math.Log(v/low)/math.Log(high/low)-(tick.position*(1+2*margin)-margin)) > 0.005 {
				t.Fatalf("%v is mislabelled: %v", tick, err)
			}
		}
	})
}

func TestMissingLettersAreNamed(t *testing.T) {
	for _, c := range []struct{ name, format, want string }{
		{"水量 m³", PNG, `"水量"`}, {"מים", PDF, `"מים"`}, {"水量", SVG, ""}, {"Größe, κόστος, цена €", PDF, ""},
	} {
		note, err := Write(io.Discard, c.format, Options{}, reporting.Front{Objectives: []reporting.Objective{{Name: c.name}}})
		if err != nil || !strings.Contains(note, c.want) || (note == "") != (c.want == "") {
			t.Errorf("%s as %s: note %q, error %v", c.name, c.format, note, err)
		}
	}
}
