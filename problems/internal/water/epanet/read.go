package epanet

import (
	"cmp"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// mostElements limits the nodes, and also the pipes.
const mostElements = 100_000

// reader holds what the sections so far have said.
type reader struct {
	Network
	period         int
	units          units
	multiplier     float64
	patterns       map[string]pattern
	defaultPattern string

	nodeLines, pipeLines input.Names
	nodeIndex            map[string]int
	// demands holds the lines that give each junction's demand.
	demands []demands
	closed  map[string]bool
}

// Read returns the network in a decoded text. period counts the multipliers of
// patterns from 1. If it is zero, no pattern in use may vary.
//
// The network has a junction, and open pipes lead from a reservoir to each one.
func Read(file, text string, period int) (*Network, error) {
	var found mistakes
	sections, err := split(file, text, &found)
	if err != nil {
		return nil, err
	}
	r := &reader{
		period: period, units: unitsByName["GPM"], multiplier: 1, patterns: map[string]pattern{}, defaultPattern: "1",
		nodeLines: input.Names{}, pipeLines: input.Names{}, nodeIndex: map[string]int{}, closed: map[string]bool{},
	}
	// Each section needs only those above it, whatever their order in the file.
	for _, section := range []struct {
		heading string
		read    func(record)
	}{
		{"[PUMPS]", refuseElement("pump", "replace it by a reservoir with the head that it delivers")},
		{"[VALVES]", refuseElement("valve", "replace it by a pipe")},
		{"[TANKS]", refuseElement("tank", "replace it by a reservoir at the water level to design for")},
		{"[EMITTERS]", refuseOutflow("emitter at junction")},
		{"[LEAKAGE]", refuseOutflow("leakage of pipe")},
		{"[CONTROLS]", refuse("controls are not supported; delete them, and close pipes in [STATUS]")},
		{"[RULES]", refuse("rules are not supported; delete them, and close pipes in [STATUS]")},
		{"[ROUGHNESS]", refuse("the section [ROUGHNESS] is not supported; give the roughness in [PIPES]")},
		{"[OPTIONS]", r.readOption},
		{"[PATTERNS]", r.readPattern},
		{"[JUNCTIONS]", r.readJunction},
		{"[RESERVOIRS]", r.readReservoir},
		{"[DEMANDS]", r.readDemand},
		{"[PIPES]", r.readPipe},
		{"[STATUS]", r.readStatus},
	} {
		for _, line := range sections[section.heading] {
			if section.read(line); found.first != nil {
				return nil, found.first
			}
		}
	}
	r.sumDemands()
	network := r.Network
	network.Pipes = slices.DeleteFunc(network.Pipes, func(p Pipe) bool { return r.closed[p.ID] })
	if err := cmp.Or(found.first, network.checkSupply(input.Position{File: file})); err != nil {
		return nil, err
	}
	return &network, nil
}

func refuse(message string) func(record) {
	return func(line record) { line.report(line.at.Errorf("%s", message)) }
}

func refuseElement(kind, advice string) func(record) {
	return func(line record) {
		line.report(line.at.Errorf("%s %s: %ss are not supported; %s", kind, line.quoted(0), kind, advice))
	}
}

// refuseOutflow refuses an outflow that depends on pressure, unless its coefficients are zero.
func refuseOutflow(what string) func(record) {
	return func(line record) {
		for i := 1; i < len(line.fields); i++ {
			if value, ok := input.ParseNumber(line.text(i)); !ok || value != 0 {
				line.failf(i, "the %s %s is not supported; give its outflow as a demand", what, line.quoted(0))
				return
			}
		}
	}
}

func (n *Network) checkSupply(file input.Position) error {
	switch n.Junctions {
	case 0:
		return file.Errorf("the network has no junctions; list them under [JUNCTIONS]")
	case len(n.Nodes):
		return file.Errorf("the network has no reservoir; list one under [RESERVOIRS]")
	}
	reached := make([]bool, n.Junctions)
	n.Spread(func(junction, _ int) { reached[junction] = true })
	if j := slices.Index(reached, false); j >= 0 {
		return n.Nodes[j].At.Errorf("no open pipes lead from a reservoir to junction %s; connect it or delete it", input.Quote(n.Nodes[j].ID))
	}
	return nil
}
