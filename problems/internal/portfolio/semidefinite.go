package portfolio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// eigenvalueRounding is how far below zero an eigenvalue of a correlation matrix
// may be. It lets a singular matrix pass that was written with all its digits.
const eigenvalueRounding = 1e-11

// mostToPrune limits the sets that are made minimal, which takes size^4 steps.
const mostToPrune = 100

// contradiction returns, in order, a few of the assets whose correlations are
// not positive semidefinite, or nil if those of all the assets are.
func contradiction(correlation *mat.SymDense, assets []int) []int {
	position := firstNegativePivot(correlation, assets)
	if position < 0 {
		return nil
	}
	set := overexplain(correlation, assets[position], assets[:position])
	for k := len(set) - 1; k >= 0 && len(set) <= mostToPrune; k-- {
		if others := slices.Delete(slices.Clone(set), k, k+1); firstNegativePivot(correlation, others) >= 0 {
			set = others
		}
	}
	slices.Sort(set)
	return set
}

// residual is an asset's row of a Cholesky factor, as far as it is known, and
// the variance that the pivots so far leave unexplained.
type residual struct {
	asset    int
	row      []float64
	variance float64
}

func newResidual(asset int) *residual {
	return &residual{asset: asset, variance: 1 + eigenvalueRounding}
}

// loading is r's next entry if the pivot is next. Their rows are equally long.
func (r *residual) loading(correlation *mat.SymDense, pivot *residual) float64 {
	return (correlation.At(r.asset, pivot.asset) - floats.Dot(r.row, pivot.row)) / math.Sqrt(pivot.variance)
}

func (r *residual) eliminate(correlation *mat.SymDense, pivot *residual) {
	loading := r.loading(correlation, pivot)
	r.row = append(r.row, loading)
	r.variance -= loading * loading
}

// firstNegativePivot factors the correlations of the assets in their order. It
// returns the position at which that fails, or -1.
func firstNegativePivot(correlation *mat.SymDense, assets []int) int {
	var pivots []*residual
	for position, asset := range assets {
		r := newResidual(asset)
		for _, pivot := range pivots {
			r.eliminate(correlation, pivot)
		}
		if r.variance <= 0 {
			return position
		}
		pivots = append(pivots, r)
	}
	return -1
}

// overexplain returns the suspect and some of the others, which explain more
// than all of its variance. As in forward regression, it takes next the one that
// explains most. The others' own correlations must be positive semidefinite.
func overexplain(correlation *mat.SymDense, suspect int, others []int) []int {
	target, set := newResidual(suspect), []int{suspect}
	candidates := make([]*residual, len(others))
	for k, asset := range others {
		candidates[k] = newResidual(asset)
	}
	for target.variance > 0 && len(candidates) > 0 {
		best, most := 0, 0.0
		for k, candidate := range candidates {
			if loading := math.Abs(target.loading(correlation, candidate)); loading > most {
				best, most = k, loading
			}
		}
		pivot := candidates[best]
		candidates = slices.Delete(candidates, best, best+1)
		for _, candidate := range candidates {
			candidate.eliminate(correlation, pivot)
		}
		target.eliminate(correlation, pivot)
		set = append(set, pivot.asset)
	}
	return set
}
