package explorer

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/regret"
)

const (
	// smoothPoints is how many points a browser redraws within a frame.
	smoothPoints = 10_000
	// dataBytes leaves a page under 5 MB, with its scripts.
	dataBytes = 4_500_000
	// fewestPoints is where thinning stops, however large the solutions are.
	fewestPoints = 100
	// headroom allows for points that compress worse once their neighbours are gone.
	headroom = 0.9
)

// shownFront is what the page's scripts get of a front.
type shownFront struct {
	reporting.Front
	// Total counts the points before thinning, and Thinning is the gap that it costs.
	Total    int     `json:"total"`
	Thinning float64 `json:"thinning"`
	// Start is the row of the point that the page opens on.
	Start     int        `json:"start"`
	Solutions *solutions `json:"solutions,omitempty"`
}

// show returns a front as JSON, thinned to its share of the page, and notes on what is missing.
func (p *Page) show(f Front) (text json.RawMessage, notes []string, err error) {
	shown := shownFront{Front: f.Front, Total: len(f.Points)}
	if len(f.Points) == 0 {
		shown.Points = [][]float64{}
		text, err = json.Marshal(shown)
		return text, nil, err
	}
	regrets := regret.New(f.Front)
	start := regrets.Middle()
	if f.WithoutSense() == "" {
		start = regrets.Knee()
	}
	count, room := cmp.Or(p.MostPoints, max(fewestPoints, smoothPoints/len(p.Fronts))), dataBytes/len(p.Fronts)
	var rows []int
	for {
		rows = regrets.Sample(count, start)
		sample := f.Only(rows...)
		shown.Points, shown.Numbers, shown.Start = sample.Points, sample.Numbers, slices.Index(rows, start)
		var size int
		shown.Solutions, size = f.pack(rows)
		if text, err = json.Marshal(shown); err != nil {
			return nil, nil, err
		}
		if size = max(size, len(text)); size <= room || p.MostPoints > 0 || min(count, len(rows)) <= fewestPoints {
			break
		}
		count = max(fewestPoints, int(headroom*float64(min(count, len(rows)))*float64(room)/float64(size)))
	}
	if f.solution != nil && shown.Solutions == nil {
		notes = append(notes, fmt.Sprintf("the solutions of %s are left out, since they take more than %d MB; explore fewer --points to see them",
			f.Name, maxSolutionBytes/1_000_000))
	}
	if len(rows) == len(f.Points) {
		return text, notes, nil
	}
	shown.Thinning = regrets.Gap(rows)
	shown.Proof = widened(f.Front, shown.Thinning)
	notes = append(notes, fmt.Sprintf("the page has %d of the %d points of %s, which costs a gap of %s; explore --points sets their number",
		len(rows), len(f.Points), f.Name, reporting.Percentage(shown.Thinning)))
	text, err = json.Marshal(shown)
	return text, notes, err
}

// widened returns the proof that is left of a front once thinning has cost a gap.
func widened(f reporting.Front, gap float64) *reporting.Proof {
	if f.Proof == nil || f.Gap == nil {
		return f.Proof
	}
	proof := *f.Proof
	proof.Gap, proof.Slack = new(*f.Gap+gap), slices.Clone(f.Slack)
	for k := range proof.Slack {
		low, high := reporting.Range(f.Points, k)
		proof.Slack[k] += gap * (high - low)
	}
	return &proof
}
