package symmetric

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Matrix is the form x'Qx, as the rows of Q in ascending order of their entries.
type Matrix []sparse.Vector

// Add adds coef*x_i*x_j. Merge must follow the last call.
func (q Matrix) Add(i, j int, coef float64) {
	q[i] = append(q[i], sparse.Entry{Index: j, Value: coef / 2})
	q[j] = append(q[j], sparse.Entry{Index: i, Value: coef / 2})
}

// Merge collects what Add has added.
func (q Matrix) Merge() {
	for i := range q {
		q[i] = sparse.Merge(q[i])
	}
}

// Nonzeros counts the entries.
func (q Matrix) Nonzeros() (count int) {
	for _, row := range q {
		count += len(row)
	}
	return count
}

// At returns Q_ij.
func (q Matrix) At(i, j int) float64 { return q[i].At(j) }

// Dense returns Q with its zeros.
func (q Matrix) Dense() *mat.SymDense {
	dense := mat.NewSymDense(len(q), nil)
	for i, row := range q {
		for _, e := range row {
			dense.SetSym(i, e.Index, e.Value)
		}
	}
	return dense
}

// scaled returns S Q S, whose diagonal is 1, -1 or 0, and the diagonal of the inverse of S.
func (q Matrix) scaled() (unit Matrix, size []float64) {
	unit, size = make(Matrix, len(q)), make([]float64, len(q))
	for i := range q {
		if size[i] = math.Sqrt(math.Abs(q.At(i, i))); size[i] == 0 {
			size[i] = 1
		}
	}
	for i, row := range q {
		unit[i] = make(sparse.Vector, len(row))
		for k, e := range row {
			unit[i][k] = sparse.Entry{Index: e.Index, Value: e.Value / size[i] / size[e.Index]}
		}
	}
	return unit, size
}

// Convex reports whether no eigenvalue is negative. That is so, up to rounding,
// if the matrix has a Cholesky factor once it is shifted by that much.
func (q Matrix) Convex() bool {
	unit, _ := q.scaled()
	dense := unit.Dense()
	for i, row := range unit {
		if dense.At(i, i) == 0 && len(row) > 0 {
			return false
		}
		dense.SetSym(i, i, dense.At(i, i)+tolerance.Eigenvalue)
	}
	return new(mat.Cholesky).Factorize(dense)
}

// LeastEigenvalue returns the smallest eigenvalue, or NaN if it cannot be computed.
func (q Matrix) LeastEigenvalue() float64 {
	var eigen mat.EigenSym
	if !eigen.Factorize(q.Dense(), false) {
		return math.NaN()
	}
	return eigen.Values(nil)[0]
}
