package program

import "slices"

// Tidying rewrites auxiliary variables of a solution that have slack, such as one that need
// only lie above a maximum. The solution stays feasible, and no objective gets worse.
type Tidying func(x []float64)

// AddTidying appends a step of [Program.Tidy].
func (p *Program) AddTidying(t Tidying) { p.tidyings = append(p.tidyings, t) }

// Tidy returns a solution without slack in its auxiliary variables, and whether that is another one.
// An efficient solution has none, but one that is only within a gap of the front may.
func (p *Program) Tidy(x []float64) (tidy []float64, changed bool) {
	if p.tidyings == nil {
		return x, false
	}
	tidy = slices.Clone(x)
	for _, step := range p.tidyings {
		step(tidy)
	}
	return tidy, !slices.Equal(tidy, x)
}
