package symmetric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// mostWork limits the entries that an elimination may update.
	mostWork = 1_000_000_000
	// largestRest limits the part of an indefinite form that is diagonalized.
	largestRest = 200
	// pivotRatio is the step by which the threshold for a pivot is lowered.
	pivotRatio = 8
)

// Square is Weight*(Entries.x)^2.
type Square struct {
	Weight  float64
	Entries sparse.Vector
}

// Eliminate completes squares with positive weights for as long as it can, large
// pivots and short rows first. The form is their sum plus the rest, which is
// zero if it is convex. ok is false if that is too much work.
func (q Matrix) Eliminate() (squares []Square, rest Matrix, ok bool) {
	rest, size := q.scaled()
	order := make([]int, len(q))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return len(q[i]) - len(q[j]) })
	work := 0
	for threshold := 1.0 / pivotRatio; threshold > tolerance.Eigenvalue/pivotRatio; threshold /= pivotRatio {
		for _, i := range order {
			pivot := rest.At(i, i)
			if pivot < threshold {
				continue
			}
			if work += rest.pivot(i, pivot); work > mostWork {
				return nil, nil, false
			}
			square := Square{pivot * size[i] * size[i], rest[i]}
			for k, e := range square.Entries {
				square.Entries[k].Value = e.Value / pivot * size[e.Index] / size[i]
			}
			squares, rest[i] = append(squares, square), nil
		}
	}
	for i := range rest {
		// A variable without a square of its own has no scale by which an entry could be small.
		rest[i] = slices.DeleteFunc(rest[i], func(e sparse.Entry) bool {
			return math.Abs(e.Value) <= tolerance.Eigenvalue && q.At(i, i) != 0 && q.At(e.Index, e.Index) != 0
		})
		for k, e := range rest[i] {
			rest[i][k].Value *= size[i] * size[e.Index]
		}
	}
	return squares, rest, true
}

// pivot removes variable i from all other rows, and returns the work done.
func (q Matrix) pivot(i int, pivot float64) (work int) {
	var buffer sparse.Vector
	for _, e := range q[i] {
		if j := e.Index; j != i {
			buffer = subtract(buffer[:0], q[j], q[i], e.Value/pivot, i)
			q[j] = append(q[j][:0], buffer...)
			work += len(buffer)
		}
	}
	return work
}

// subtract appends a - factor*b to difference, without the entry at skip.
func subtract(difference, a, b sparse.Vector, factor float64, skip int) sparse.Vector {
	for len(a)+len(b) > 0 {
		var e sparse.Entry
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].Index < b[0].Index:
			e, a = a[0], a[1:]
		case len(a) == 0 || b[0].Index < a[0].Index:
			e, b = sparse.Entry{Index: b[0].Index, Value: -factor * b[0].Value}, b[1:]
		default:
			e, a, b = sparse.Entry{Index: a[0].Index, Value: a[0].Value - factor*b[0].Value}, a[1:], b[1:]
		}
		if e.Index != skip && e.Value != 0 {
			difference = append(difference, e)
		}
	}
	return difference
}

// Support lists the variables that occur in the form.
func (q Matrix) Support() (support []int) {
	for i, row := range q {
		if len(row) > 0 {
			support = append(support, i)
		}
	}
	return support
}

// Diagonalize returns a form in few variables as squares with weights of either
// sign, in ascending order, or false if it has too many variables.
func (q Matrix) Diagonalize() (squares []Square, ok bool) {
	unit, size := q.scaled()
	support := q.Support()
	if len(support) == 0 || len(support) > largestRest {
		return nil, len(support) == 0
	}
	dense := mat.NewSymDense(len(support), nil)
	for a, i := range support {
		for b, j := range support {
			dense.SetSym(a, b, unit.At(i, j))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(dense, true) {
		return nil, false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, value := range eigen.Values(nil) {
		if math.Abs(value) <= tolerance.Eigenvalue {
			continue
		}
		square := Square{Weight: value}
		for a, i := range support {
			if v := vectors.At(a, k); math.Abs(v) > tolerance.Eigenvalue {
				square.Entries = append(square.Entries, sparse.Entry{Index: i, Value: v * size[i]})
			}
		}
		squares = append(squares, square)
	}
	return squares, true
}
