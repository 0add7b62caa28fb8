package generate

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl"
	"github.com/pareto-minlp/pareto/model"
)

// instance is a generated model, with the tables of its data read a second time.
type instance struct {
	*program.Program
	// keys holds, for each parameter, its indexes in the file's order.
	keys   map[string][]string
	values map[[2]string]float64
}

func mustRead(files []File, err error) *instance {
	if err != nil {
		panic(err)
	}
	p, err := ampl.Read(ampl.File{Name: files[0].Name, Text: string(files[0].Data)}, ampl.File{Name: files[1].Name, Text: string(files[1].Data)})
	if err != nil {
		panic(err)
	}
	in := &instance{p, map[string][]string{}, map[[2]string]float64{}}
	var parameters []string
	for line := range strings.Lines(string(files[1].Data)) {
		words := strings.Fields(line)
		if strings.HasPrefix(line, "param:") {
			parameters = slices.DeleteFunc(words, func(word string) bool { return strings.Contains(word, ":") })
		} else if strings.HasPrefix(line, " ") {
			first := len(words) - len(parameters)
			key := strings.Join(words[:first], ",")
			for k, name := range parameters {
				in.keys[name] = append(in.keys[name], key)
				in.values[[2]string{name, key}], _ = strconv.ParseFloat(words[first+k], 64)
			}
		}
	}
	return in
}

func (in *instance) get(parameter, key string) float64 { return in.values[[2]string{parameter, key}] }

func (in *instance) total(parameter string) (sum float64) {
	for _, key := range in.keys[parameter] {
		sum += in.get(parameter, key)
	}
	return sum
}

// point returns the solution that has the given values, and otherwise zeros.
func (in *instance) point(values map[string]float64) []float64 {
	x := make([]float64, len(in.Variables()))
	for j, v := range in.Variables() {
		x[j] = values[v.Name]
	}
	return x
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)) }

// schedule adds a unit's hourly outputs to values, with the states they imply.
func (in *instance) schedule(values map[string]float64, unit string, outputs []float64) {
	was := min(1, in.get("initial_output", unit))
	for t, output := range outputs {
		is, index := min(1, output), fmt.Sprintf("[%s,%d]", unit, t+1)
		values["output"+index], values["running"+index], values["start"+index], values["stop"+index] = output, is, max(0, is-was), max(0, was-is)
		was = is
	}
}

func TestAllThermalUnitsCanRunAllTheTime(t *testing.T) {
	for seed := range 24 {
		in := mustRead(Thermal(ThermalSize{Units: 1 + seed%12, Periods: 1 + 2*seed, Seed: uint64(seed)}))
		least, most := in.total("min_output"), in.total("max_output")
		values, want := map[string]float64{}, make([]float64, 2)
		for _, unit := range in.keys["min_output"] {
			var outputs []float64
			for _, hour := range in.keys["demand"] {
				load := (in.get("demand", hour) - least) / (most - least)
				p := (1-load)*in.get("min_output", unit) + load*in.get("max_output", unit)
				outputs = append(outputs, p)
				for k, curve := range []string{"cost", "co2_"} {
					want[k] += in.get(curve+"0", unit) + in.get(curve+"1", unit)*p + in.get(curve+"2", unit)*p*p
				}
			}
			in.schedule(values, unit, outputs)
			want[0] += in.get("start_cost", unit) * values["start["+unit+",1]"]
		}
		x := in.point(values)
		if err, got := in.Check(x, program.Feasibility), in.Minimized(x); err != nil || !slices.EqualFunc(got, want, near) {
			t.Errorf("seed %d: got %v, %v, want %v", seed, got, err, want)
		}
	}
}

// obeys states the rules for a unit with ramps of 10 up and 20 down, and limits
// of 30 after a start and 20 before a stop, without the model's algebra.
func obeys(before float64, outputs []float64, minUp, minDown int) bool {
	hours := max(minUp, minDown) // in the present state
	for _, output := range outputs {
		switch {
		case before == 0 && output > 0 && (output > 30 || hours < minDown),
			before > 0 && output == 0 && (before > 20 || hours < minUp),
			before > 0 && output > 0 && (output-before > 10 || before-output > 20):
			return false
		case (before > 0) != (output > 0):
			hours = 0
		}
		before, hours = output, hours+1
	}
	return true
}

func TestThermalRowsAdmitExactlyTheLawfulSchedules(t *testing.T) {
	const hours, levels = 4, 6
	files, err := Thermal(ThermalSize{})
	for variant := range 3 * 3 * 3 {
		minUp, minDown, initial := 1+variant%3, 1+variant/3%3, []int{0, 20, 50}[variant/9]
		files[1].Data = fmt.Appendf(nil, `data;
param periods := %d;
param demand default 0;
param: UNITS: min_output max_output ramp_up ramp_down start_limit stop_limit min_up min_down initial_output cost0 cost1 cost2 start_cost co2_0 co2_1 co2_2 :=
  u 10 50 10 20 30 20 %d %d %d 1 1 1 1 1 1 1
;`, hours, minUp, minDown, initial)
		in := mustRead(files, err)
		for code := range levels * levels * levels * levels {
			outputs, values := make([]float64, hours), map[string]float64{}
			for hour := range outputs {
				outputs[hour], code = float64(code%levels*10), code/levels
			}
			in.schedule(values, "u", outputs)
			x := in.point(values)
			violated := slices.ContainsFunc(in.Constraints(), func(c program.Constraint) bool {
				value := c.Body.Eval(x)
				return !strings.HasPrefix(c.Name, "balance") && (value < c.Lower || value > c.Upper)
			})
			if violated == obeys(float64(initial), outputs, minUp, minDown) {
				t.Fatalf("up %d, down %d, from %d: the model admits %v: %t", minUp, minDown, initial, outputs, !violated)
			}
		}
	}
}

// expectFront compares with the objectives of every nonempty subset of the keys.
func expectFront(t *testing.T, in *instance, keys []string, objectives func(subset []string) [2]float64) {
	t.Helper()
	const tolerance = 1e-4
	result, err := pareto.Solve(t.Context(), (*model.Model)(in.Program), pareto.Options{Tolerance: tolerance})
	if err != nil {
		t.Fatal(err)
	}
	var all [][2]float64
	for mask := 1; mask < 1<<len(keys); mask++ {
		all = append(all, objectives(slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return mask>>slices.Index(keys, key)&1 == 0 })))
	}
	slack := tolerance * result.Points[0].Objectives[1]
	for _, y := range all {
		if !slices.ContainsFunc(result.Points, func(p pareto.Point) bool { return p.Objectives[0] <= y[0] && p.Objectives[1] <= y[1]+slack }) {
			t.Errorf("the front misses %v", y)
		}
	}
	for _, p := range result.Points {
		if !slices.ContainsFunc(all, func(y [2]float64) bool { return y[0] <= p.Objectives[0] && y[1] <= p.Objectives[1]+slack }) {
			t.Errorf("%v is better than any subset", p.Objectives)
		}
	}
}

// The least sum of a[i]*s[i]^2 over shares s that sum to 1 is 1/sum(1/a[i]).
func TestSensorsFrontInClosedForm(t *testing.T) {
	in := mustRead(Sensors(SensorsSize{Sensors: 7, Seed: 3}))
	expectFront(t, in, in.keys["price"], func(sensors []string) (y [2]float64) {
		for _, sensor := range sensors {
			y[0], y[1] = y[0]+in.get("price", sensor), y[1]+1/in.get("drain", sensor)
		}
		return [2]float64{y[0], 1 / y[1]}
	})
}

func TestFacilityFrontInClosedForm(t *testing.T) {
	in := mustRead(Facility(FacilitySize{Sites: 5, Customers: 4, Seed: 3}))
	expectFront(t, in, in.keys["site_x"], func(sites []string) (y [2]float64) {
		for _, site := range sites {
			y[0] += in.get("open_cost", site)
		}
		for _, customer := range in.keys["customer_x"] {
			nearness := 0.0
			for _, site := range sites {
				nearness += 1 / math.Hypot(in.get("site_x", site)-in.get("customer_x", customer), in.get("site_y", site)-in.get("customer_y", customer))
			}
			y[1] += 1 / nearness
		}
		return y
	})
}

// A node's first arc comes from its parent in the tree.
func TestANetworksTreeMeetsTheDemand(t *testing.T) {
	for seed := range 30 {
		in := mustRead(Network(NetworkSize{Nodes: MinNodes + 3*seed, Seed: uint64(seed)}))
		values, below, want := map[string]float64{}, map[string]float64{}, make([]float64, 2)
		arcs := in.keys["capacity"]
		for _, node := range slices.Backward(in.keys["demand"][1:]) {
			arc := arcs[slices.IndexFunc(arcs, func(arc string) bool { return strings.HasSuffix(arc, ","+node) })]
			parent, _, _ := strings.Cut(arc, ",")
			flow := below[node] + in.get("demand", node)
			below[parent] += flow
			if flow < 0 {
				arc, flow = node+","+parent, -flow
			}
			values["flow["+arc+"]"], values["built["+arc+"]"] = flow, 1
			want[0], want[1] = want[0]+in.get("build_cost", arc), want[1]+(in.get("unit_cost", arc)+in.get("congestion", arc)*flow)*flow
		}
		x := in.point(values)
		if err, got := in.Check(x, program.Feasibility), in.Minimized(x); err != nil || !slices.EqualFunc(got, want, near) {
			t.Errorf("seed %d: got %v, %v, want %v", seed, got, err, want)
		}
	}
}
