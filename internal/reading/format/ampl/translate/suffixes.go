package translate

import (
	"maps"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// usualSuffixes need no declaration. The first four change the model, and the others only guide a solver.
var usualSuffixes = []string{
	"sosno", "ref", "relax", "objweight",
	"objpriority", "objabstol", "objreltol", "priority", "direction", "lazy", "sstatus",
}

// computedSuffixes are AMPL's own. A declaration cannot make them harmless to ignore.
var computedSuffixes = []string{"astatus", "lb", "ub", "val"}

// suffixes holds those that change the model.
type suffixes struct {
	declared  map[string]bool
	variables map[*expr.Variable]variableSuffixes
	// weights has each objweight by the name of its objective. A negative one reverses the sense.
	weights map[string]float64
}

// variableSuffixes place a variable in a special ordered set: sosno numbers the set, and ref
// orders its members. A positive relax makes it continuous.
type variableSuffixes struct {
	at                syntax.Position
	sosno, ref, relax float64
}

func newSuffixes() suffixes {
	s := suffixes{map[string]bool{}, map[*expr.Variable]variableSuffixes{}, map[string]float64{}}
	for _, name := range usualSuffixes {
		s.declared[name] = true
	}
	return s
}

func (t *Translator) letSuffix(a *syntax.Assignment, over *indexing, e *entity, subscripts []func() atom) {
	name := a.Target.Suffix
	if !t.suffixes.declared[name] && !slices.Contains(computedSuffixes, name) {
		a.Target.Fail("the suffix %s is not declared; %s", input.Quote(name), input.Suggest(name, slices.Sorted(maps.Keys(t.suffixes.declared))))
	}
	set := t.suffixSetter(e, syntax.Attribute{Position: a.Position, Keyword: name, Value: a.Value})
	if set == nil {
		return
	}
	t.commands = append(t.commands, func() {
		over.each(func() {
			key := t.push(subscripts)
			set(key)
			t.pop(key)
		})
	})
}

// suffixPhrases compiles those of a declaration, and returns what applies them to a member.
func (t *Translator) suffixPhrases(e *entity, h syntax.Header) (setters []func(key []atom)) {
	for _, phrase := range h.Suffixes {
		t.suffixes.declared[phrase.Keyword] = true
		if set := t.suffixSetter(e, phrase); set != nil {
			setters = append(setters, set)
		}
	}
	return setters
}

// suffixSetter returns what gives a suffix of a member its value, or nil if that leaves the model as it is.
func (t *Translator) suffixSetter(e *entity, a syntax.Attribute) func(key []atom) {
	switch name := a.Keyword; {
	case slices.Contains(computedSuffixes, name):
		a.Fail("giving a value to the suffix %s is not supported", input.Quote(name))
	case e.parameter != nil || e.set != nil:
		a.Fail("the %s %s has no suffixes", e.kind, input.Quote(e.name))
	case name == "objweight" && e.kind == "objective":
		value := t.number(a.Value)
		return func(key []atom) {
			weight := value()
			t.checkMember(a.Position, e, key)
			t.suffixes.weights[t.memberName(e, key)] = weight
		}
	case (name == "sosno" || name == "ref") && e.variable == nil:
		a.Fail("the suffix %s needs a variable that is not defined by an expression", name)
	case (name == "sosno" || name == "ref" || name == "relax") && e.variable != nil:
		value := t.number(a.Value)
		return func(key []atom) { t.setSuffix(a, e.variable.get(a.Position, key).Var, value()) }
	}
	t.compile(a.Value) // Its names must exist.
	return nil
}

func (t *Translator) setSuffix(a syntax.Attribute, v *expr.Variable, value float64) {
	s, known := t.suffixes.variables[v]
	if !known {
		s.at = a.Position
	}
	t.spend(a.Position, memberSteps)
	switch a.Keyword {
	case "sosno":
		s.sosno = value
	case "ref":
		s.ref = value
	default:
		s.relax = value
	}
	t.suffixes.variables[v] = s
}

func (t *Translator) applySuffixes() {
	given := t.suffixes.variables
	for v, s := range given {
		v.Integer = v.Integer && s.relax <= 0
	}
	sosno := func(v *expr.Variable) float64 { return given[v].sosno }
	for _, set := range compose.NumberedSets(t.program.Variables(), sosno) {
		if v, w := compose.Order(set, func(v *expr.Variable) float64 { return given[v].ref }); v != nil {
			given[v].at.Fail("%s and %s have the same ref, which leaves their order open", v.Name, w.Name)
		}
		set.Name = "sosno " + input.FormatNumber(sosno(set.Members[0]))
		t.program.AddOrderedSet(set)
	}
	objectives := slices.Clone(t.program.Objectives())
	for k, o := range objectives {
		objectives[k].Maximize = o.Maximize != (t.suffixes.weights[o.Name] < 0)
	}
	t.program = t.program.WithObjectives(objectives)
}
