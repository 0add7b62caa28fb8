package output

import "slices"

const (
	// maxInferred is the most senses that InferSenses tries every choice for.
	maxInferred = 12
	// maxCompared is the most points of a front that it compares in pairs.
	maxCompared = 5000
)

// InferSenses fills in the unknown senses of f if exactly one choice of them
// leaves no point dominated within its front. That takes one known sense at
// least, since flipping all senses leaves a front nondominated.
func (f Fronts) InferSenses() {
	var unknown []int
	maximize := make([]bool, len(f.Objectives))
	for k, o := range f.Objectives {
		maximize[k] = o.Sense == Maximize
		if o.Sense == UnknownSense {
			unknown = append(unknown, k)
		}
	}
	if len(unknown) == 0 || len(unknown) == len(f.Objectives) || len(unknown) > maxInferred {
		return
	}
	var found []bool
	for choice := range 1 << len(unknown) {
		for bit, k := range unknown {
			maximize[k] = choice>>bit&1 == 1
		}
		if !slices.ContainsFunc(f.Series, func(s Series) bool { return !nondominated(s.Points, maximize) }) {
			if found != nil {
				return
			}
			found = slices.Clone(maximize)
		}
	}
	if found == nil {
		return
	}
	for _, k := range unknown {
		f.Objectives[k].Sense = senseOf(found[k])
	}
}

func nondominated(points [][]float64, maximize []bool) bool {
	stride := 1 + len(points)/maxCompared
	for i := 0; i < len(points); i += stride {
		for j := 0; j < i; j += stride {
			a, b := points[i], points[j]
			better, worse := false, false
			for k := 0; k < len(a) && (!better || !worse); k++ {
				if a[k] != b[k] {
					wins := a[k] > b[k] == maximize[k]
					better, worse = better || wins, worse || !wins
				}
			}
			if better != worse {
				return false
			}
		}
	}
	return true
}
