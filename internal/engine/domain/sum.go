package domain

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// longSum is the number of terms from which it pays to leave the fixed ones out.
const longSum = 32

// Sum is the left side of a row, for use with one Domain. Deep in a tree most of its variables
// are fixed, so it keeps ever shorter lists of the others, until Undo frees some.
type Sum struct{ levels []terms }

// terms is a sum with the terms of fixed variables added up.
type terms struct {
	free        sparse.Vector
	fixed, size float64
	mark        int // the length of the trail when it was made
}

// NewSum returns the sum of the entries, which it keeps.
func NewSum(entries sparse.Vector) Sum { return Sum{[]terms{{free: entries}}} }

func (s *Sum) terms() *terms { return &s.levels[len(s.levels)-1] }

// shorten leaves out the variables that are fixed now.
func (d *Domain) shorten(s *Sum) {
	old, n := *s.terms(), len(s.levels)
	s.levels, d.shortened = slices.Grow(s.levels, 1)[:n+1], append(d.shortened, s)
	t := s.terms()
	*t = terms{t.free[:0], old.fixed, old.size, len(d.trail)}
	for _, e := range old.free {
		if term := e.Value * d.Lower[e.Index]; d.Fixed(e.Index) {
			t.fixed, t.size = t.fixed+term, t.size+math.Abs(term)
		} else {
			t.free = append(t.free, e)
		}
	}
}
