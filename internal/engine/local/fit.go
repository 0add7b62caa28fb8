package local

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// fitDegree is that of the polynomials which stand for the costs of a choice.
const fitDegree = 3

// jet returns a function with its first two derivatives.
type jet func(x float64) (value, slope, bend float64)

func (f jet) Value(x float64) float64 { value, _, _ := f(x); return value }
func (f jet) Slope(x float64) float64 { _, slope, _ := f(x); return slope }
func (f jet) Bend(x float64) float64  { _, _, bend := f(x); return bend }

// fit returns the coefficients of a choice as a function of the logarithm of its factor: by least squares if smooth is set, and
// otherwise exactly. If they have one sign it fits their logarithms, which minimizes the relative error and suits a power of the size.
func fit(choice extended.Choice, coefficients map[int]float64, smooth bool) jet {
	var at, values []float64
	for k, z := range choice.Members {
		if place := math.Log(choice.Factors[k]); k == 0 || place > at[len(at)-1] {
			at, values = append(at, place), append(values, coefficients[z])
		}
	}
	through := spline
	if smooth || len(at) < 3 {
		through = polynomial
	}
	if floats.Min(values) <= 0 && floats.Max(values) >= 0 {
		return through(at, values)
	}
	sign := math.Copysign(1, values[0])
	for k, value := range values {
		values[k] = math.Log(math.Abs(value))
	}
	logarithm := through(at, values)
	return func(x float64) (value, slope, bend float64) {
		value, slope, bend = logarithm(x)
		value = sign * math.Exp(value)
		return value, value * slope, value * (bend + slope*slope)
	}
}

// polynomial returns the one that comes nearest to the values.
func polynomial(at, values []float64) jet {
	centre, powers := floats.Sum(at)/float64(len(at)), mat.NewDense(len(at), min(fitDegree+1, len(at)), nil)
	powers.Apply(func(k, degree int, _ float64) float64 { return math.Pow(at[k]-centre, float64(degree)) }, powers)
	var solution mat.VecDense
	_ = solution.SolveVec(powers, mat.NewVecDense(len(at), values)) // the error only says that the fit is ill-conditioned
	return func(x float64) (value, slope, bend float64) {
		for _, c := range slices.Backward(solution.RawVector().Data) {
			value, slope, bend = value*(x-centre)+c, slope*(x-centre)+value, bend*(x-centre)+2*slope
		}
		return value, slope, bend
	}
}

// spline returns a piecewise cubic through the values that does not overshoot them (Fritsch and Butland 1984).
func spline(at, values []float64) jet {
	const difference = 1e-5
	var cubic interp.FritschButland
	_ = cubic.Fit(at, values) // it always returns nil
	within := expr.Interval{Lower: at[0], Upper: math.Nextafter(at[len(at)-1], at[0])}
	return func(x float64) (value, slope, bend float64) {
		x = within.Clamp(x)
		left, right := within.Clamp(x-difference), within.Clamp(x+difference)
		return cubic.Predict(x), cubic.PredictDerivative(x), (cubic.PredictDerivative(right) - cubic.PredictDerivative(left)) / (right - left)
	}
}
