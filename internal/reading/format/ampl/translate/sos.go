package translate

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// sosMember is a variable's place in a special ordered set, by AMPL's
// convention: variables with the same nonzero sosno make up a set, of type 1 if
// that is positive and else of type 2, in the order of their ref.
type sosMember struct {
	at         syntax.Position
	variable   *expr.Variable
	sosno, ref float64
}

func (t *Translator) setSuffix(a *syntax.Assignment, v *expr.Variable, value float64) {
	m := t.sosMembers[v]
	if m == nil {
		m = &sosMember{at: a.Position, variable: v}
		t.sosMembers[v] = m
	}
	t.spend(a.Position, memberSteps)
	if a.Target.Suffix == "sosno" {
		m.sosno = value
	} else {
		m.ref = value
	}
}

func (t *Translator) addOrderedSets() {
	members := slices.SortedFunc(maps.Values(t.sosMembers), func(a, b *sosMember) int {
		return cmp.Or(cmp.Compare(max(a.sosno, -a.sosno), max(b.sosno, -b.sosno)), cmp.Compare(a.sosno, b.sosno),
			cmp.Compare(a.ref, b.ref), cmp.Compare(a.variable.Index, b.variable.Index))
	})
	members = slices.DeleteFunc(members, func(m *sosMember) bool { return m.sosno == 0 })
	var set program.OrderedSet
	for i, m := range members {
		set.Members = append(set.Members, m.variable)
		if i+1 < len(members) && members[i+1].sosno == m.sosno {
			if next := members[i+1]; m.sosno < 0 && next.ref == m.ref {
				m.at.Fail("%s and %s have the same ref, which leaves their order open", m.variable.Name, next.variable.Name)
			}
			continue
		}
		set.Name, set.Width = "sosno "+input.FormatNumber(m.sosno), 1
		if m.sosno < 0 {
			set.Width = 2
		}
		t.program.AddOrderedSet(set)
		set = program.OrderedSet{}
	}
}
