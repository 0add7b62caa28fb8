package formattest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/program"
)

// Describe prints what a reader returned, to compare with a model worked out by
// hand: the error, or else the objectives, the constraints, the variables other
// than continuous ones on [0, inf), and the ordered sets, with "; " between them.
func Describe(p *program.Program, err error) string {
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, o := range p.Objectives() {
		sense := "min"
		if o.Maximize {
			sense = "max"
		}
		parts = append(parts, fmt.Sprintf("%s %s: %v", sense, o.Name, o.Body))
	}
	for _, c := range p.Constraints() {
		parts = append(parts, fmt.Sprintf("%s: %v in [%g, %g]", c.Name, c.Body, c.Lower, c.Upper))
	}
	for _, v := range p.Variables() {
		kind, lower, upper := "", v.Lower, v.Upper
		if v.Integer {
			kind = " integer"
		}
		if i := slices.IndexFunc(p.Semicontinuous(), func(s program.Semicontinuous) bool { return s.Variable == v }); i >= 0 {
			kind, lower, upper = kind+" 0 or", p.Semicontinuous()[i].On.Lower, p.Semicontinuous()[i].On.Upper
		}
		if kind != "" || lower != 0 || !math.IsInf(upper, 1) {
			parts = append(parts, fmt.Sprintf("%s%s in [%g, %g]", v.Name, kind, lower, upper))
		}
	}
	for _, s := range p.OrderedSets() {
		part := fmt.Sprintf("S%d %s:", s.Width, s.Name)
		for _, v := range s.Members {
			part += " " + v.Name
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}
