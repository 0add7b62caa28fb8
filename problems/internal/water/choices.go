package water

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

// The properties of a pipe.
const (
	existing, maxVelocity, newRoughness = "existing", "max_velocity", "new_roughness"
	minDiameter, maxDiameter            = "min_diameter_mm", "max_diameter_mm"
)

// What may become of the pipe in the network file.
const replace, keep, duplicate = "replace", "keep", "duplicate"

// mostChoices limits the binaries: pipes times diameters.
const mostChoices = 1_000_000

// choice is one way to build a link between two nodes.
type choice struct {
	// size is the pipe to lay. It is zero if none is.
	size
	// kept is the diameter of the existing pipe if that stays, and otherwise zero.
	kept float64
	loss headLoss
	// capacity is the most flow that the limit on velocity allows, in litres per second.
	capacity float64
}

// pipeRules are the properties of one pipe.
type pipeRules struct {
	existing                 string
	maxVelocity, roughness   float64
	minDiameter, maxDiameter float64
}

func (d *design) readChoices(top settings.Section, open func(string) (table.File, error)) error {
	ids := make([]string, len(d.Pipes))
	for e, pipe := range d.Pipes {
		ids[e] = pipe.ID
	}
	p, err := readProperties(top, open, "pipe", ids, existing, maxVelocity, minDiameter, maxDiameter, newRoughness)
	if err != nil {
		return err
	}
	rules, offered, count := make([]pipeRules, len(ids)), make([][]size, len(ids)), 0
	for e := range d.Pipes {
		if rules[e], err = d.readRules(p, e); err != nil {
			return err
		}
		if offered[e] = rules[e].offer(d.sizes); len(offered[e]) == 0 && rules[e].existing != keep {
			return p.at(e, minDiameter, maxDiameter).Errorf("%s and %s leave no diameter on offer for pipe %s", minDiameter, maxDiameter, input.Quote(ids[e]))
		}
		count += len(offered[e])
	}
	if count > mostChoices {
		return top.At(diametersKey).Errorf("%d pipes with up to %d diameters each are more than %d choices; offer fewer diameters", len(ids), len(d.sizes), mostChoices)
	}
	laws := newHydraulics(d.Network)
	for e, pipe := range d.Pipes {
		d.choices = append(d.choices, rules[e].choices(laws, pipe, offered[e]))
	}
	return nil
}

func (d *design) readRules(p *properties, e int) (pipeRules, error) {
	pipe, fates := d.Pipes[e], []string{replace, keep, duplicate}
	r := pipeRules{
		existing: p.word(e, existing, replace), maxVelocity: p.number(e, maxVelocity, math.Inf(1)), roughness: p.number(e, newRoughness, pipe.Roughness),
		minDiameter: p.number(e, minDiameter, 0), maxDiameter: p.number(e, maxDiameter, math.Inf(1)),
	}
	switch wanted := d.Formula.CheckRoughness(r.roughness); {
	case p.top.Err() != nil:
		return r, p.top.Err()
	case !slices.Contains(fates, r.existing):
		return r, p.at(e, existing).Errorf("%s cannot be %s; %s", existing, input.Quote(r.existing), input.Suggest(r.existing, fates))
	case r.maxVelocity <= 0:
		return r, p.at(e, maxVelocity).Errorf("max_velocity must be above 0, not %s; leave it out for no limit", input.FormatNumber(r.maxVelocity))
	case wanted != "":
		return r, p.at(e, newRoughness).Errorf("%s must be %s, not %g", newRoughness, wanted, r.roughness)
	case r.existing != replace && (pipe.Diameter < leastDiameter || pipe.Diameter > mostDiameter):
		return r, pipe.At.Errorf("pipe %s stays (%s), so its diameter must be from %d to %d mm, not %g mm; correct it, or close the pipe if it does not exist",
			input.Quote(pipe.ID), p.at(e, existing), leastDiameter, mostDiameter, pipe.Diameter)
	}
	return r, nil
}

// offer returns the part of the catalogue that may be laid.
func (r pipeRules) offer(sizes []size) []size {
	first := slices.IndexFunc(sizes, func(s size) bool { return s.Diameter >= r.minDiameter })
	if first < 0 || r.existing == keep {
		return nil
	}
	if end := slices.IndexFunc(sizes[first:], func(s size) bool { return s.Diameter > r.maxDiameter }); end >= 0 {
		return sizes[first : first+end]
	}
	return sizes[first:]
}

// choices lists the ways to build a link. An existing pipe and its duplicate make
// one equivalent pipe (D'Ambrosio 2009, theorem 7.2), so a link always has one flow.
func (r pipeRules) choices(laws *hydraulics, pipe epanet.Pipe, offered []size) (choices []choice) {
	single := func(diameter, roughness float64) choice {
		return choice{loss: laws.headLoss(pipe, diameter, roughness), capacity: flowAtVelocity(diameter, r.maxVelocity)}
	}
	var old choice
	if r.existing != replace {
		old = single(pipe.Diameter, pipe.Roughness)
		old.kept = pipe.Diameter
		choices = append(choices, old)
	}
	for _, s := range offered {
		c := single(s.Diameter, r.roughness)
		if c.size = s; r.existing == duplicate {
			// The pair is full when either pipe is.
			drop := min(old.loss.at(old.capacity), c.loss.at(c.capacity))
			c.kept, c.capacity = old.kept, old.loss.flowAt(drop)+c.loss.flowAt(drop)
			c.loss = laws.parallel(old.loss, c.loss, old.kept)
		}
		choices = append(choices, c)
	}
	return choices
}

// largest returns the largest value of a property among the choices for a pipe.
func largest(choices []choice, property func(choice) float64) float64 {
	most := math.Inf(-1)
	for _, c := range choices {
		most = max(most, property(c))
	}
	return most
}
