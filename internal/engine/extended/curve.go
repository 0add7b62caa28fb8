package extended

import "github.com/pareto-minlp/pareto/internal/expr"

// Curve is a function of one variable, to be shown convex or known to be.
type Curve struct{ expr.Curve }

func newCurve(n *expr.Node) Curve { return Curve{expr.NewCurve(n)} }
