package hydro

import (
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/instances/hydroplan"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
)

var (
	reservoirKeys = []string{
		"name", "initial", "min", "max", "final_min", "inflow", "max_spill", "min_release", "ramp_up", "ramp_down",
		"head", "level", "tailwater", "energy", "peaking",
	}
	topKeys = []string{
		"problem", "series", "encoding", "price_column", "inflow_column", "inflow", "periods", "period_hours", "currency",
		"from", "until", "rows", "inflow_series", "inflow_rows", "time_column", "date_order", "objectives",
		"pumps_start_from_turbines", "reservoir", "reservoirs", "units",
	}
	unitKeys = []string{
		"name", "reservoir", "min_flow", "max_flow", "power", "efficiency", "head_loss", "curve", "curve_head", "forbidden", "available",
		"start_cost", "start_water", "min_up_hours", "min_down_hours", "initial_flow", "initial_hours",
		"pump_flow", "pump_power", "pump_start_cost", "pump_start_energy", "pump_start_water", "pump_min_up_hours", "pump_min_down_hours",
	}
	riverKeys = slices.Concat(reservoirKeys, []string{"to", "delay_hours", "outflow_before"})

	// A misplaced key is said to belong in the last section that has it.
	plantLayout = settings.Layout{
		{Heading: "[[reservoirs]]", Keys: riverKeys}, {Heading: "[[units]]", Keys: unitKeys}, {Heading: "", Keys: topKeys}, {Heading: "[reservoir]", Keys: reservoirKeys},
	}
	valleyLayout = settings.Layout{{Heading: "", Keys: topKeys}, {Heading: "[[units]]", Keys: unitKeys}, {Heading: "[[reservoirs]]", Keys: riverKeys}}
)

// Read returns the plant that a TOML file describes, still without its series.
func Read(top settings.Section) (*Plant, error) {
	p, layout := &Plant{isValley: top.Has("reservoirs")}, plantLayout
	if p.isValley {
		layout = valleyLayout
	}
	top.Allow(layout)
	p.currency, p.pumpsStartFromTurbines = top.Label("currency", hydroplan.UnnamedCurrency), top.Flag("pumps_start_from_turbines")
	p.request, p.price = readRequest(top), profile{heading: heading(top, "price_column", "price")}
	// Unknown keys come first: one of them is often why another is missing.
	reservoirs, units := p.reservoirSections(top), top.Sections("units", maxUnits)
	for _, section := range slices.Concat(reservoirs, units) {
		section.Allow(layout)
	}
	names := input.Names{}
	for _, section := range reservoirs {
		p.reservoirs = append(p.reservoirs, p.readReservoir(section, names))
	}
	if top.Err() != nil {
		return nil, top.Err()
	}
	p.readInflow(top)
	p.readRiver()
	names = input.Names{}
	for _, section := range units {
		u := readUnit(section, names)
		if i := p.reservoirAt(section, "reservoir"); i != outside {
			p.reservoirs[i].units = append(p.reservoirs[i].units, u)
		}
	}
	if len(units) == 0 {
		top.Failf("units", "the plant has no units; add a section [[units]]")
	}
	p.readObjectives(top)
	return p, top.Err()
}

func (p *Plant) reservoirSections(top settings.Section) []settings.Section {
	if !p.isValley {
		return []settings.Section{top.Section("reservoir")}
	}
	if top.Has("reservoir") {
		top.Failf("reservoir", "give one [reservoir] or several [[reservoirs]], not both")
	}
	sections := top.Sections("reservoirs", maxReservoirs)
	if len(sections) == 0 {
		top.Failf("reservoirs", "the valley has no reservoirs; add a section [[reservoirs]]")
	}
	return sections
}

func (p *Plant) readReservoir(s settings.Section, names input.Names) *reservoir {
	unlimited := math.Inf(1)
	r := &reservoir{section: s, below: outside, initial: s.Number("initial")}
	if p.isValley || s.Has("name") {
		r.name = s.Name("reservoir", names)
	}
	if !p.isValley && !s.Has("min") {
		s.Number("min") // It reports the missing key.
	}
	if !s.Has("max") {
		s.Number("max")
	}
	r.minimum, r.maximum = readLimit(s, "min", 0), readLimit(s, "max", 0)
	r.finalMinimum = nonnegative(s, "final_min", 0)
	r.maxSpill, r.minRelease = readLimit(s, "max_spill", unlimited), readLimit(s, "min_release", 0)
	r.rampUp, r.rampDown = nonnegative(s, "ramp_up", unlimited), nonnegative(s, "ramp_down", unlimited)
	r.inflow = readProfile(s, "inflow", 0)
	r.energy, r.peaking = nonnegative(s, "energy", 0), s.Flag("peaking")
	r.delayHours, r.outflowBefore = hours(s, "delay_hours", 0), nonnegative(s, "outflow_before", 0)
	if r.minimum.heading == "" && r.maximum.heading == "" {
		if s.Has("min") {
			ordered(s, "min", "max")
		}
		if r.initial < r.minimum.steady || r.initial > r.maximum.steady {
			s.Failf("initial", "initial %s is not between min %s and max %s",
				input.FormatNumber(r.initial), input.FormatNumber(r.minimum.steady), input.FormatNumber(r.maximum.steady))
		}
	}
	nonnegative(s, "initial", 0)
	r.readHead(s)
	return r
}

func (r *reservoir) readHead(s settings.Section) {
	switch {
	case s.Has("head") && s.Has("level"):
		s.Failf("level", "the reservoir has both head and level; keep one")
	case s.Has("tailwater") && !s.Has("level"):
		s.Failf("tailwater", "tailwater needs level, a table such as level = [[0, 410], [5e6, 422]] of m3 and metres")
	case s.Has("head"):
		r.head = s.Numbers("head", maxCoefficients)
	case s.Has("level"):
		r.level, r.tailwater = readLevels(s), s.NumberOr("tailwater", math.NaN())
	}
}

// readInflow gives a single reservoir the inflow that the top of the file names.
func (p *Plant) readInflow(top settings.Section) {
	r := p.reservoirs[0]
	for _, key := range []string{"inflow", "inflow_column"} {
		switch {
		case top.Has(key) && p.isValley:
			top.Failf(key, `in a valley each of the [[reservoirs]] has its own inflow, as in inflow = 3.5 or inflow = "heading"`)
		case top.Has(key) && r.section.Has("inflow"):
			top.Failf(key, "give %s or the inflow in [reservoir], not both", key)
		}
	}
	switch {
	case p.isValley || r.section.Has("inflow"):
	case top.Has("inflow") && top.Has("inflow_column"):
		top.Failf("inflow", "give inflow or inflow_column, not both")
	case top.Has("inflow"):
		r.inflow = readProfile(top, "inflow", 0)
	default:
		r.inflow = profile{heading: heading(top, "inflow_column", "inflow")}
	}
}

// reservoirAt returns the index of the reservoir that a key names, or outside after a mistake.
// A plant with one reservoir need not name it.
func (p *Plant) reservoirAt(s settings.Section, key string) int {
	if !s.Has(key) && len(p.reservoirs) == 1 {
		return 0
	}
	var names []string
	for _, r := range p.reservoirs {
		names = append(names, r.name)
	}
	name := s.Text(key)
	i := slices.Index(names, name)
	if i < 0 && names[0] == "" {
		s.Failf(key, "the plant has one [reservoir] without a name; leave out the key %s", key)
	} else if i < 0 {
		s.Failf(key, "there is no reservoir %s; %s", input.Quote(name), input.Suggest(name, names))
	}
	return i
}

// readRiver links the reservoirs, and orders them from the sources down.
func (p *Plant) readRiver() {
	next := map[*reservoir]*reservoir{}
	for _, r := range p.reservoirs {
		s := r.section
		if s.Has("to") {
			if i := p.reservoirAt(s, "to"); i != outside {
				next[r] = p.reservoirs[i]
			}
		} else if s.Has("delay_hours") && r.delayHours > 0 {
			s.Failf("delay_hours", "delay_hours needs to, the reservoir that the water flows to")
		}
	}
	for _, r := range p.reservoirs {
		course := []string{input.Quote(r.name)}
		for at := next[r]; at != nil && len(course) <= len(p.reservoirs); at = next[at] {
			if course = append(course, input.Quote(at.name)); at == r {
				r.section.Failf("to", "the river flows in a circle: %s; a pump lifts water without a to of its own", strings.Join(course, " to "))
				return
			}
		}
	}
	var order []*reservoir
	var add func(r *reservoir)
	add = func(r *reservoir) {
		if slices.Contains(order, r) {
			return
		}
		for _, other := range p.reservoirs {
			if next[other] == r {
				add(other)
			}
		}
		order = append(order, r)
	}
	for _, r := range p.reservoirs {
		add(r)
	}
	for _, r := range order {
		r.below = slices.Index(order, next[r])
	}
	p.reservoirs = order
}

func (p *Plant) readObjectives(top settings.Section) {
	const key = "objectives"
	known := []string{hydroplan.Revenue, hydroplan.FinalVolume, hydroplan.StoredEnergy, hydroplan.Peaking}
	if p.objectives = known[:2]; !top.Has(key) {
		return
	}
	if p.objectives = top.Texts(key); len(p.objectives) == 0 {
		top.Failf(key, "objectives is empty; the choices are %s", strings.Join(known, ", "))
	}
	if r := p.reservoirs[0]; len(p.reservoirs) == 1 && !r.section.Has("peaking") {
		r.peaking = true
	}
	for k, name := range p.objectives {
		switch {
		case !slices.Contains(known, name):
			top.Failf(key, "unknown objective %s; %s", input.Quote(name), input.Suggest(name, known))
		case slices.Contains(p.objectives[:k], name):
			top.Failf(key, "the objective %s is listed twice", name)
		case name == hydroplan.StoredEnergy && !slices.ContainsFunc(p.reservoirs, func(r *reservoir) bool { return r.section.Has("energy") }):
			top.Failf(key, "stored_energy needs the MWh that a stored m3 is worth; give a reservoir a key such as energy = 0.0004")
		case name == hydroplan.Peaking && !slices.ContainsFunc(p.reservoirs, func(r *reservoir) bool { return r.peaking }):
			top.Failf(key, "peaking needs a reservoir whose outflow should be steady; give one the key peaking = true")
		}
	}
}

// checkHeads refuses a head that a unit needs and cannot have. It needs the limits of the series.
func (p *Plant) checkHeads() {
	for _, r := range p.reservoirs {
		if r.level != nil {
			r.checkLevels()
		}
		for _, u := range r.units {
			key := "efficiency"
			if u.curveHead > 0 {
				key = "curve_head"
			}
			switch {
			case !u.section.Has(key):
			case r.head != nil:
				u.checkEfficiency(u.section, r.checkHead(r.section))
			case r.level != nil:
				u.checkEfficiency(u.section, p.checkFall(r))
			default:
				u.section.Failf(key, "%s needs the key head in %s, such as head = [77] for a constant 77 m, or a table level", key, r)
			}
		}
	}
}

// checkLevels refuses a table that does not reach from min to max.
func (r *reservoir) checkLevels() {
	first, last, low, high := r.level[0].x, r.level[len(r.level)-1].x, r.minimum.least(), r.maximum.greatest()
	if first > low || last < high {
		r.section.Failf("level", "level covers the volumes from %s to %s, but they may run from %s to %s; each pair is [m3, metres]",
			input.FormatNumber(first), input.FormatNumber(last), input.FormatNumber(low), input.FormatNumber(high))
	}
}

// checkFall refuses a level that can sink below the water under it, and returns the greatest head.
func (p *Plant) checkFall(r *reservoir) float64 {
	lowest, highest, key := r.tailwater, r.tailwater, "tailwater"
	if math.IsNaN(r.tailwater) {
		if r.below == outside || p.reservoirs[r.below].level == nil {
			r.section.Failf("level", "level needs tailwater, the level in metres under the turbines, unless the reservoir that it flows to has a level too")
			return 0
		}
		below := p.reservoirs[r.below]
		lowest, highest, key = below.level.at(below.minimum.least()), below.level.at(below.maximum.greatest()), "level"
	}
	if level := r.level.at(r.minimum.least()); level < highest {
		r.section.Failf(key, "the level may sink to %.6g m, below the %.6g m of the water under the turbines", level, highest)
	}
	return r.level.at(r.maximum.greatest()) - lowest
}
