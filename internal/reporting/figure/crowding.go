package figure

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/plot/vg"
)

const (
	// spacing is the least distance between the markers of a crowded surface, in radii.
	spacing = 2.5
	// curveCells is how many times more cells than a straight line a curve may occupy.
	// One that only falls or only rises occupies at most twice as many.
	curveCells = 2.5
	// crowded is the share of markers that must be alone in their cells for all to be drawn.
	crowded = 0.8
)

// visible returns the indices of the places that get a marker in a panel of the given width.
// Along a curve markers may merge, and only those that no eye could tell from another are left
// out. Over a surface they would merge into a block, so they keep apart, and thinned is set.
func visible(places []vg.Point, radius, width vg.Length) (indices []int, thinned bool) {
	occupied := float64(len(onePerCell(places, 2*radius)))
	if occupied <= curveCells*float64(width/(2*radius)) || occupied >= crowded*float64(len(places)) {
		return onePerCell(places, radius/4), false
	}
	return keptApart(places, spacing*radius), true
}

func cellOf(place vg.Point, side vg.Length) [2]int {
	return [2]int{int(place.X / side), int(place.Y / side)}
}

// onePerCell returns the index of the first place in each cell of a square grid.
func onePerCell(places []vg.Point, side vg.Length) (kept []int) {
	taken := make(map[[2]int]bool)
	for i, place := range places {
		if cell := cellOf(place, side); !taken[cell] {
			taken[cell] = true
			kept = append(kept, i)
		}
	}
	return kept
}

// keptApart returns the indices of places that are at least a distance apart, such that
// every other lies within that distance of one. A shuffled order leaves no false pattern.
func keptApart(places []vg.Point, distance vg.Length) (kept []int) {
	cells := make(map[[2]int][]vg.Point)
	for _, i := range shuffled(len(places)) {
		isNear := func(other vg.Point) bool { d := other.Sub(places[i]); return d.Dot(d) < distance*distance }
		cell, free := cellOf(places[i], distance), true
		for around := 0; around < 9 && free; around++ {
			free = !slices.ContainsFunc(cells[[2]int{cell[0] + around%3 - 1, cell[1] + around/3 - 1}], isNear)
		}
		if free {
			cells[cell], kept = append(cells[cell], places[i]), append(kept, i)
		}
	}
	return kept
}

// shuffled returns the same permutation in every run.
func shuffled(count int) []int { return rand.New(rand.NewPCG(1, 1)).Perm(count) }
