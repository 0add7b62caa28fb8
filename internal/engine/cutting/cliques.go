package cutting

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// cliqueWork limits the members of cliques that one round visits.
	cliqueWork = 20_000_000
	// leastCliqueExcess is by how much the literals of a clique must add up to more than 1.
	leastCliqueExcess = 0.02
)

// literal is 2j for the binary j, and 2j+1 for its complement.
type literal int32

func (l literal) at(x []float64) float64 {
	if l&1 == 1 {
		return 1 - x[l>>1]
	}
	return x[l>>1]
}

// CliqueTable holds sets of literals of which at most one can be 1. Any two members of a set are in conflict.
type CliqueTable struct {
	cliques [][]literal
	of      [][]int32 // the cliques of each literal
	// seen[l] is the last visit of neighbours that has met l.
	seen        []int
	visit, work int
}

// NewCliqueTable takes from each side of each row the heaviest binaries, as long as no two of them fit.
func NewCliqueTable(rows []sparse.Row, lower, upper []float64, integer []bool) *CliqueTable {
	t := &CliqueTable{of: make([][]int32, 2*len(lower)), seen: make([]int, 2*len(lower))}
	for _, row := range rows {
		t.add(heaviest(row.Entries, row.Upper, lower, upper, integer))
		t.add(heaviest(row.Entries.Times(-1), -row.Lower, lower, upper, integer))
	}
	return t
}

// heaviest returns the clique of entries.x <= limit.
func heaviest(entries sparse.Vector, limit float64, lower, upper []float64, integer []bool) (clique []literal) {
	var weights sparse.Vector // by literal
	room, size := limit, math.Abs(limit)
	for _, e := range entries {
		j := e.Index
		least := min(e.Value*lower[j], e.Value*upper[j])
		if room, size = room-least, size+math.Abs(least); integer[j] && lower[j] == 0 && upper[j] == 1 {
			weights = append(weights, sparse.Entry{Index: 2*j + int(math.Float64bits(e.Value)>>63), Value: math.Abs(e.Value)})
		}
	}
	slices.SortStableFunc(weights, func(a, b sparse.Entry) int { return cmp.Compare(b.Value, a.Value) })
	for k, e := range weights {
		if k > 0 && !(weights[k-1].Value+e.Value > room+tolerance.Cover*(size+e.Value)) {
			break
		}
		clique = append(clique, literal(e.Index))
	}
	return clique
}

func (t *CliqueTable) add(clique []literal) {
	if len(clique) < 2 {
		return
	}
	for _, l := range clique {
		t.of[l] = append(t.of[l], int32(len(t.cliques)))
	}
	t.cliques = append(t.cliques, clique)
}

// neighbours returns the literals in conflict with l, and marks them as seen.
func (t *CliqueTable) neighbours(l literal, list []literal) []literal {
	t.visit++
	for _, c := range t.of[l] {
		for _, other := range t.cliques[c] {
			if other != l && t.seen[other] != t.visit {
				t.seen[other], list = t.visit, append(list, other)
			}
		}
		t.work += len(t.cliques[c])
	}
	return list
}

// Cliques grows a clique from each fractional literal, greedily by the values of the solution. One that is violated
// is extended until no literal conflicts with all its members, which makes it hold off other solutions too.
func (s *Separator) Cliques(t *CliqueTable) (found bool) {
	var candidates, spare []literal
	t.work = 0
	for first := range literal(len(t.of)) {
		value := first.at(s.X)
		if value < tolerance.Integrality || value > 1-tolerance.Integrality || len(t.of[first]) < 2 || t.work > cliqueWork {
			continue
		}
		clique := []literal{first}
		for candidates = t.neighbours(first, candidates[:0]); len(candidates) > 0; {
			next := slices.MaxFunc(candidates, func(a, b literal) int { return cmp.Compare(a.at(s.X), b.at(s.X)) })
			if value += next.at(s.X); next.at(s.X) < tolerance.Integrality && value < 1+leastCliqueExcess {
				break
			}
			clique, spare = append(clique, next), t.neighbours(next, spare[:0])
			candidates = slices.DeleteFunc(candidates, func(l literal) bool { return t.seen[l] != t.visit })
		}
		if value >= 1+leastCliqueExcess && s.Offer(atMostOne(clique)) {
			found = true
		}
	}
	return found
}

func atMostOne(clique []literal) sparse.Row {
	row := sparse.Row{Lower: math.Inf(-1), Upper: 1}
	for _, l := range clique {
		complement := float64(l & 1)
		row.Entries, row.Upper = append(row.Entries, sparse.Entry{Index: int(l >> 1), Value: 1 - 2*complement}), row.Upper-complement
	}
	row.Entries = sparse.Merge(row.Entries)
	return row
}
