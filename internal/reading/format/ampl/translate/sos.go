package translate

import (
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// sosMember is a variable's place in a special ordered set: sosno numbers the set, and ref orders its members.
type sosMember struct {
	at         syntax.Position
	sosno, ref float64
}

func (t *Translator) setSuffix(a *syntax.Assignment, v *expr.Variable, value float64) {
	m, known := t.sosMembers[v]
	if !known {
		m.at = a.Position
	}
	t.spend(a.Position, memberSteps)
	if a.Target.Suffix == "sosno" {
		m.sosno = value
	} else {
		m.ref = value
	}
	t.sosMembers[v] = m
}

func (t *Translator) addOrderedSets() {
	sosno := func(v *expr.Variable) float64 { return t.sosMembers[v].sosno }
	for _, set := range compose.NumberedSets(t.program.Variables(), sosno) {
		if v, w := compose.Order(set, func(v *expr.Variable) float64 { return t.sosMembers[v].ref }); v != nil {
			t.sosMembers[v].at.Fail("%s and %s have the same ref, which leaves their order open", v.Name, w.Name)
		}
		set.Name = "sosno " + input.FormatNumber(sosno(set.Members[0]))
		t.program.AddOrderedSet(set)
	}
}
