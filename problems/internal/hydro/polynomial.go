package hydro

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
)

const (
	// curveSteps is how finely a polynomial is sampled. The checks look for slips, and no proof rests on them.
	curveSteps = 256
	// curveSlack keeps a curve that touches its limit from being refused for a rounding error.
	curveSlack = 1e-6
	// leastPercentage is the efficiency from which it is likely to be in percent.
	leastPercentage = 10
)

// sample is the value of a polynomial at one argument.
type sample struct{ at, value float64 }

// extremes returns the least and the greatest sample of a polynomial from low to high.
func extremes(coefficients []float64, low, high float64) (least, greatest sample) {
	least.value, greatest.value = math.Inf(1), math.Inf(-1)
	for step := range curveSteps + 1 {
		s := sample{at: low + (high-low)*float64(step)/curveSteps}
		for _, c := range slices.Backward(coefficients) {
			s.value = s.value*s.at + c
		}
		if s.value < least.value {
			least = s
		}
		if s.value > greatest.value {
			greatest = s
		}
	}
	return least, greatest
}

// checkHead refuses a head that is negative at a volume the reservoir can have, and returns the greatest.
func (r *reservoir) checkHead(s settings.Section) float64 {
	least, greatest := extremes(r.head, r.minimum.least(), r.maximum.greatest())
	if least.value < -curveSlack {
		s.Failf("head", "head is %.4g m at a volume of %.0f, and must not be negative from min to max; "+
			"give metres as a polynomial in m3, lowest degree first", least.value, least.at)
	}
	return greatest.value
}

// checkEfficiency refuses what no turbine does at a flow that it may run at.
func (u *unit) checkEfficiency(s settings.Section, greatestHead float64) {
	const fix = "give a polynomial in m3/s, lowest degree first and with all its digits, that fits from min_flow to max_flow"
	for _, band := range u.bands {
		switch least, greatest := extremes(u.efficiency, band.low, band.high); {
		case least.value < -curveSlack:
			s.Failf("efficiency", "efficiency is %.4g at a flow of %.4g, and must be from 0 to 1; %s", least.value, least.at, fix)
		case leastPercentage <= greatest.value && greatest.value <= 100:
			s.Failf("efficiency", "efficiency is %.4g at a flow of %.4g, and must be from 0 to 1; if it is in percent, divide each coefficient by 100",
				greatest.value, greatest.at)
		case greatest.value > 1+curveSlack:
			s.Failf("efficiency", "efficiency is %.7g at a flow of %.4g, and must be from 0 to 1; %s", greatest.value, greatest.at, fix)
		}
		if loss := u.headLoss * band.high * band.high; loss > max(greatestHead, 0) {
			s.Failf("head_loss", "head_loss %s loses %.4g m at a flow of %.4g, but the head is at most %.4g m; give the factor k of the loss k*flow^2",
				input.FormatNumber(u.headLoss), loss, band.high, greatestHead)
		}
	}
}
