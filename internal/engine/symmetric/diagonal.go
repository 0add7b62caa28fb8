package symmetric

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// The barrier weight falls by barrierRatio after every sweep, down to leastBarrier.
	firstBarrier, barrierRatio, leastBarrier = 1.0, 0.85, 0.01
	// largestSplit is the size up to which the sweeps, each cubic in it, are affordable.
	largestSplit = 600
	// largestShifted is the size up to which one decomposition into eigenvalues is.
	largestShifted = 1500
)

// SplitDiagonal returns a large d >= 0, zero where wanted is not set, and the
// convex rest Q - diag(d). For a singular form d is zero.
//
// With Q scaled to a unit diagonal it maximizes sum(d) + mu*log det(Q - diag(d))
// one coordinate at a time while mu falls (Dong 2016). If W is the inverse of
// the rest, the best step in coordinate i is 1/W_ii - mu.
func (q Matrix) SplitDiagonal(wanted []bool) (d []float64, rest Matrix) {
	n := len(q)
	d = make([]float64, n)
	if n > largestSplit {
		return d, q
	}
	unit, size := q.scaled()
	var factor mat.Cholesky
	var inverse mat.SymDense
	if !factor.Factorize(unit.Dense()) || factor.InverseTo(&inverse) != nil {
		return d, q
	}
	w, column := mat.DenseCopyOf(&inverse), make([]float64, n)
	for mu := firstBarrier; mu > leastBarrier; mu *= barrierRatio {
		for i := range n {
			step := max(1/w.At(i, i)-mu, -d[i])
			if !wanted[i] || step == 0 {
				continue
			}
			d[i] += step
			copy(column, w.RawRowView(i))
			rate := step / (1 - step*column[i])
			for j, value := range column {
				floats.AddScaled(w.RawRowView(j), rate*value, column)
			}
		}
	}
	rest = make(Matrix, n)
	for i, row := range q {
		d[i] *= size[i] * size[i]
		rest[i] = sparse.Merge(append(sparse.Vector{{Index: i, Value: -d[i]}}, row...))
	}
	if !rest.Convex() { // rounding errors have built up in W
		return make([]float64, n), q
	}
	return d, rest
}

// ConvexShift returns the least multiple of Q's diagonal whose addition makes Q convex, with a margin for rounding.
// It returns nil if Q is convex or too large, or if one of its variables has no positive square.
func (q Matrix) ConvexShift() (d []float64) {
	if len(q) == 0 || len(q) > largestShifted {
		return nil
	}
	for i, row := range q {
		if len(row) > 0 && q.At(i, i) <= 0 {
			return nil
		}
	}
	unit, _ := q.scaled()
	least := unit.LeastEigenvalue()
	for i := 0; i < len(q) && least < 0; i++ {
		d = append(d, (tolerance.Eigenvalue-least)*q.At(i, i))
	}
	return d
}
