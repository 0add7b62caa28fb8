package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

func objectives(count int) []reporting.Objective {
	var list []reporting.Objective
	for k := range count {
		list = append(list, reporting.Objective{Name: "f" + strconv.Itoa(k+1), Sense: reporting.Minimize})
	}
	return list
}

func drawn(t *testing.T, format string, objectives []reporting.Objective, fronts ...reporting.Front) *bytes.Buffer {
	t.Helper()
	var file bytes.Buffer
	for i := range fronts {
		fronts[i].Objectives = objectives
	}
	if _, err := Write(&file, format, Options{Colour: NoColour}, fronts...); err != nil {
		t.Fatal(err)
	}
	return &file
}

// texts returns the texts of an SVG file, which must be well formed.
func texts(t *testing.T, file io.Reader) []string {
	t.Helper()
	var found []string
	for decoder := xml.NewDecoder(file); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && strings.TrimSpace(string(text)) != "" {
			found = append(found, string(text))
		}
	}
}

func TestGapStaysEmpty(t *testing.T) {
	var points [][]float64
	for i := range 10_001 {
		if i <= 4000 || i >= 6000 {
			points = append(points, []float64{float64(i), float64(-i)})
		}
	}
	picture, err := png.Decode(drawn(t, PNG, objectives(2), reporting.Front{Points: points}))
	if err != nil {
		t.Fatal(err)
	}
	var starts, ends []int // of the runs of pixel columns that hold the front's colour
	inside := false
	for x := range picture.Bounds().Dx() {
		inked := false
		for y := 0; y < picture.Bounds().Dy() && !inked; y++ {
			inked = color.RGBAModel.Convert(picture.At(x, y)) == palette[0]
		}
		if inked && !inside {
			starts = append(starts, x)
		} else if inside && !inked {
			ends = append(ends, x)
		}
		inside = inked
	}
	if len(ends) != 2 {
		t.Fatalf("the front is drawn from %v to %v, want two pieces", starts, ends)
	}
	if gap := float64(starts[1]-ends[0]) / float64(ends[1]-starts[0]); gap < 0.19 || gap > 0.2 {
		t.Errorf("the gap takes %v of the front, want a fifth", gap)
	}
}

func TestEachPairHasAPanel(t *testing.T) {
	for count, panels := range map[int]int{1: 1, 2: 1, 3: 3, 5: 10} {
		file := drawn(t, SVG, objectives(count), reporting.Front{Points: [][]float64{make([]float64, count)}})
		if dots := strings.Count(file.String(), "fill:#0072B2"); dots != panels {
			t.Errorf("%d objectives: the point is drawn %d times, want %d", count, dots, panels)
		}
		found := texts(t, file)
		for _, o := range objectives(count) {
			if !slices.Contains(found, o.Name+", minimize") {
				t.Errorf("%d objectives: no axis for %s in %q", count, o.Name, found)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	named := []reporting.Objective{{Name: `<text a="b">&`, Unit: "m³", Sense: reporting.Maximize}, {Name: "bell\a\n" + strings.Repeat("long ", 99)}}
	fronts := []reporting.Front{{Name: "</svg>", Points: [][]float64{{1, 2}}}, {Name: "水", Points: [][]float64{{2, 1}}}}
	found := texts(t, drawn(t, SVG, named, fronts...))
	for _, want := range []string{`<text a="b">& (m³), maximize`, "</svg>", "水"} {
		if !slices.Contains(found, want) {
			t.Errorf("no %q in %q", want, found)
		}
	}
	if !slices.ContainsFunc(found, func(text string) bool {
		return strings.HasPrefix(text, "bell\ufffd long") && strings.Contains(text, "…")
	}) {
		t.Errorf("the long name is not shortened in %q", found)
	}
	if file := drawn(t, PDF, named, fronts...).String(); !strings.HasPrefix(file, "%PDF-") || !strings.Contains(file, "%%EOF") {
		t.Error("the PDF is incomplete")
	}
}

func TestNoPoints(t *testing.T) {
	if found := texts(t, drawn(t, SVG, objectives(2), reporting.Front{})); !slices.Contains(found, "no points") {
		t.Errorf("got %q", found)
	}
}

func TestFrontsDifferInShapeAndColour(t *testing.T) {
	markers := markersFor(make([]reporting.Front, len(palette)), panelsWidth, smallestRadius)
	for i := range palette {
		for j := range i {
			if a, b := markers[i], markers[j]; a.Shape == b.Shape || a.Color == b.Color {
				t.Errorf("fronts %d and %d look alike", i, j)
			}
		}
	}
}

func TestCoincidingFrontsAllShow(t *testing.T) {
	line := func(count int) (points [][]float64) {
		for i := range count {
			points = append(points, []float64{float64(i) / float64(count-1), -float64(i) / float64(count-1)})
		}
		return points
	}
	for _, sizes := range [][]int{{2, 30, 1000}, {1000, 1000, 1000}, {1000, 190, 10}, {20, 20, 20, 20, 20}} {
		var fronts []reporting.Front
		for _, size := range sizes {
			fronts = append(fronts, reporting.Front{Points: line(size)})
		}
		picture, err := png.Decode(drawn(t, PNG, objectives(2), fronts...))
		if err != nil {
			t.Fatal(err)
		}
		pixels := map[color.Color]int{}
		for y := picture.Bounds().Dy() / 2; y < picture.Bounds().Dy(); y++ { // below the legend
			for x := range picture.Bounds().Dx() {
				pixels[color.RGBAModel.Convert(picture.At(x, y))]++
			}
		}
		for i := range fronts {
			if shown := pixels[palette[i]]; shown < 100 {
				t.Errorf("fronts of %v points: number %d shows in %d pixels", sizes, i, shown)
			}
		}
	}
}
