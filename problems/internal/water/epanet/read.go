package epanet

import (
	"cmp"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Network is in metres and litres per second, whatever the units of its file.
type Network struct {
	// Nodes holds the junctions and then the reservoirs, each in the file's order.
	Nodes []Node
	// Junctions is how many of the nodes are junctions.
	Junctions int
	// Pipes holds the pipes that are open.
	Pipes []Pipe

	Formula Formula
	// Viscosity is the water's kinematic one, in m²/s.
	Viscosity float64
}

// Node is a junction or a reservoir.
type Node struct {
	ID string
	At input.Position
	// Level is a junction's elevation, or a reservoir's head.
	Level float64
	// Demand is negative where water enters, and zero at a reservoir.
	Demand float64
}

// Pipe joins two different nodes, which are given by their index.
type Pipe struct {
	ID       string
	At       input.Position
	From, To int
	Length   float64
	// Diameter is in millimetres. It may be any number, since files for a design hold placeholders.
	Diameter float64
	// Roughness has the meaning that the network's Formula gives it.
	Roughness float64
	// MinorLoss is the head that fittings take, in velocity heads.
	MinorLoss float64
}

// Other returns the end of the pipe that is not the given one.
func (p Pipe) Other(node int) int { return p.From + p.To - node }

// Incident returns the indices of the pipes that end at each node.
func (n *Network) Incident() [][]int {
	incident := make([][]int, len(n.Nodes))
	for e, pipe := range n.Pipes {
		incident[pipe.From] = append(incident[pipe.From], e)
		incident[pipe.To] = append(incident[pipe.To], e)
	}
	return incident
}

// Spread searches breadth first from the reservoirs. It calls visit once for
// each junction that it reaches, with the pipe by which it does.
func (n *Network) Spread(visit func(junction, pipe int)) {
	incident, reached := n.Incident(), make([]bool, n.Junctions)
	var queue []int
	for reservoir := n.Junctions; reservoir < len(n.Nodes); reservoir++ {
		queue = append(queue, reservoir)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, e := range incident[queue[0]] {
			if next := n.Pipes[e].Other(queue[0]); next < n.Junctions && !reached[next] {
				reached[next], queue = true, append(queue, next)
				visit(next, e)
			}
		}
	}
}

// mostElements limits the nodes, and also the pipes.
const mostElements = 100_000

// reader holds what the sections so far have said.
type reader struct {
	Network
	period     int
	units      units
	multiplier float64
	// viscosity is the line of that option, whose meaning depends on others.
	viscosity      *record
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
		{"[EMITTERS]", refuseOutflow("emitter at junction")},
		{"[LEAKAGE]", refuseOutflow("leakage of pipe")},
		{"[CONTROLS]", refuse("controls are not supported; delete them, and close pipes in [STATUS]")},
		{"[RULES]", refuse("rules are not supported; delete them, and close pipes in [STATUS]")},
		{"[ROUGHNESS]", refuse("the section [ROUGHNESS] is not supported; give the roughness in [PIPES]")},
		{"[OPTIONS]", r.readOption},
		{"[PATTERNS]", r.readPattern},
		{"[JUNCTIONS]", r.readJunction},
		{"[RESERVOIRS]", r.readReservoir},
		{"[TANKS]", r.readTank},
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
	network.Viscosity = r.kinematicViscosity()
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
