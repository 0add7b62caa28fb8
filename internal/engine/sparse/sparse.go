// Package sparse has the sparse vectors and linear rows that the solver's
// parts hand to each other.
package sparse

import (
	"cmp"
	"slices"
)

// Entry is one nonzero of a vector.
type Entry struct {
	Index int
	Value float64
}

// Vector is a list of nonzeros with distinct indices.
type Vector []Entry

// Row is the constraint Lower <= Entries.x <= Upper. Its bounds may be infinite.
type Row struct {
	Entries      Vector
	Lower, Upper float64
}

// At returns the entry with the given index, or zero.
func (v Vector) At(index int) float64 {
	for _, e := range v {
		if e.Index == index {
			return e.Value
		}
	}
	return 0
}

// Dot returns v.x. It keeps two sums, so that an addition need not wait for the one before.
func (v Vector) Dot(x []float64) float64 {
	sum, other := 0.0, 0.0
	for _, e := range v {
		sum, other = other+e.Value*x[e.Index], sum
	}
	return sum + other
}

// AddTo adds factor*v to x.
func (v Vector) AddTo(x []float64, factor float64) {
	for _, e := range v {
		x[e.Index] += factor * e.Value
	}
}

// Times returns factor*v.
func (v Vector) Times(factor float64) Vector {
	product := make(Vector, len(v))
	for k, e := range v {
		product[k] = Entry{e.Index, factor * e.Value}
	}
	return product
}

// Merge sorts entries by index, adds up those with equal indices and drops
// zeros. It reuses their memory.
func Merge(entries []Entry) Vector {
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Index, b.Index) })
	merged := entries[:0]
	for _, e := range entries {
		if last := len(merged) - 1; last >= 0 && merged[last].Index == e.Index {
			merged[last].Value += e.Value
		} else {
			merged = append(merged, e)
		}
	}
	return slices.DeleteFunc(merged, func(e Entry) bool { return e.Value == 0 })
}

// Columns returns the n columns of the rows.
func Columns(rows []Row, n int) []Vector {
	columns := EmptyColumns(rows, n)
	for i, row := range rows {
		for _, e := range row.Entries {
			columns[e.Index] = append(columns[e.Index], Entry{i, e.Value})
		}
	}
	return columns
}

// EmptyColumns returns n vectors in one array, each with just the room for its column of the rows.
func EmptyColumns(rows []Row, n int) []Vector {
	lengths, total := make([]int, n), 0
	for _, row := range rows {
		total += len(row.Entries)
		for _, e := range row.Entries {
			lengths[e.Index]++
		}
	}
	columns, room := make([]Vector, n), make(Vector, total)
	for j, length := range lengths {
		columns[j], room = room[:0:length], room[length:]
	}
	return columns
}
