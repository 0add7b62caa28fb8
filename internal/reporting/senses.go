package reporting

import (
	"slices"
	"strings"
)

const (
	// maxInferred is the most senses that InferSenses tries every choice for.
	maxInferred = 12
	// maxCompared is the most points of a front that it compares in pairs.
	maxCompared = 5000
)

// WithoutSense lists the objectives whose sense is unknown, for a message.
func (f Front) WithoutSense() string {
	f.Objectives = slices.DeleteFunc(slices.Clone(f.Objectives), func(o Objective) bool { return o.Sense != UnknownSense })
	return strings.Join(f.Names(), ", ")
}

// InferSenses fills in the unknown senses of the objectives if exactly one choice of them
// leaves no point dominated within its front. That takes one known sense at
// least, since flipping all senses leaves a front nondominated.
func InferSenses(objectives []Objective, fronts []Front) {
	var unknown []int
	maximize := make([]bool, len(objectives))
	for k, o := range objectives {
		maximize[k] = o.Sense == Maximize
		if o.Sense == UnknownSense {
			unknown = append(unknown, k)
		}
	}
	if len(unknown) == 0 || len(unknown) == len(objectives) || len(unknown) > maxInferred {
		return
	}
	var found []bool
	for choice := range 1 << len(unknown) {
		for bit, k := range unknown {
			maximize[k] = choice>>bit&1 == 1
		}
		if !slices.ContainsFunc(fronts, func(f Front) bool { return !nondominated(f.Points, maximize) }) {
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
		objectives[k].Sense = SenseOf(found[k])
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
