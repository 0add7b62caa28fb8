package extended

import "github.com/pareto-minlp/pareto/internal/expr"

// Census counts what was found in a program.
type Census struct {
	// Terms counts the terms, dense forms and parts, SwitchedTerms those with a switch,
	// and Indicators the binaries that switch them.
	NonlinearConstraints, Terms, SwitchedTerms, Indicators int
	// Of the switched terms: those that are off when the indicator is 1, those
	// whose off value is not zero, and those whose switch no single row states.
	Inverted, Shifted, Probed int
	// Products counts the nonconvex parts that multiply two variables, and Shapes the others.
	Products, Shapes int

	rules [ruleCount]Finding
}

// Rule is a reason why a part of a program is convex.
type Rule int

// The rules.
const (
	SecondDerivative Rule = iota
	Composition
	Eigenvalues
	Norm
	GeometricMean
	Perspective
	LogSumExp
	Maximum
	Cone
	Inversion
	Logarithm
	Definition
	ruleCount
)

func (r Rule) String() string {
	return [ruleCount]string{
		SecondDerivative: "function of one variable, by the sign of its second derivative",
		Composition:      "function of a linear expression, or monotone function of a convex or concave one",
		Eigenvalues:      "quadratic form, by its eigenvalues",
		Norm:             "norm",
		GeometricMean:    "geometric mean",
		Perspective:      "perspective, such as a square over a linear expression",
		LogSumExp:        "logarithm of a sum of exponentials",
		Maximum:          "maximum or minimum",
		Cone:             "quadratic constraint that is a second-order cone",
		Inversion:        "limit on a monotone function, turned into one on its argument",
		Logarithm:        "limit on a product, turned into one on a sum of logarithms",
		Definition:       "equality that defines a variable, which is substituted",
	}[r]
}

// Finding says how often a rule was used, and on what first.
type Finding struct {
	Rule    Rule
	Count   int
	Example *expr.Node
}

// Findings returns the rules that were used.
func (c *Census) Findings() (used []Finding) {
	for _, finding := range c.rules {
		if finding.Count > 0 {
			used = append(used, finding)
		}
	}
	return used
}

// Note counts a use of a rule.
func (c *Census) Note(rule Rule, example *expr.Node) {
	if c.rules[rule].Count == 0 {
		c.rules[rule] = Finding{Rule: rule, Example: example}
	}
	c.rules[rule].Count++
}
