package peers

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

//go:embed warm.py
var warmScript string

// infinity is what both solvers take for it. JSON has no other.
const infinity = 1e20

const scipProbe = `import pyscipopt
m = pyscipopt.Model()
ipopt = "with" if "nlpi/ipopt/priority" in m.getParams() else "without"
print(f"{m.getMajorVersion()}.{m.getMinorVersion()}.{m.getTechVersion()} {ipopt} Ipopt")`

func (s Solver) findPython(ctx context.Context) (path, version string, err error) {
	if path, version = harness.FindPython(ctx, s.probe); path == "" {
		err = fmt.Errorf("no Python on PATH can import %s", s.module)
	}
	return path, version, err
}

// The messages of warm.py, which describes them.
type (
	setup struct {
		Solver     string `json:"solver"`
		Path       string `json:"path"`
		Variables  int    `json:"variables"`
		Integers   []int  `json:"integers"`
		Objectives []row  `json:"objectives"`
	}
	row struct {
		Columns      []int     `json:"columns"`
		Coefficients []float64 `json:"coefficients"`
		constant     float64
	}
	question struct {
		Weights     []float64 `json:"weights"`
		Caps        []float64 `json:"caps"`
		AbsoluteGap float64   `json:"absolute_gap"`
		RelativeGap float64   `json:"relative_gap"`
		Seconds     float64   `json:"seconds"`
	}
)

// newSetup saves a model without its objectives, which become rows.
func newSetup(solver, folder string, p *program.Program) (setup, error) {
	s := setup{Solver: solver, Path: filepath.Join(folder, "model.lp"), Integers: []int{}}
	if !allBodies(p, IsLinear) {
		s.Path = filepath.Join(folder, "model.nl")
	}
	for _, o := range p.Objectives() {
		flat := epigraph(p, o.Body)
		r := row{[]int{}, []float64{}, flat.Constant}
		for _, e := range flat.Linear {
			r.Columns, r.Coefficients = append(r.Columns, e.Index), append(r.Coefficients, e.Value)
		}
		s.Objectives = append(s.Objectives, r)
	}
	for j, v := range p.Variables() {
		if v.Integer {
			s.Integers = append(s.Integers, j)
		}
	}
	s.Variables = len(p.Variables())
	return s, harness.Save(s.Path, p.WithObjectives([]program.Objective{{Name: "none", Body: expr.Const(0)}}))
}

// question words a request, and returns the constant that its goal leaves out.
func (s setup) question(r Request) (q question, constant float64) {
	q = question{AbsoluteGap: r.AbsoluteGap, RelativeGap: r.RelativeGap, Seconds: r.Limit.Seconds()}
	for k, o := range s.Objectives {
		q.Weights, q.Caps = append(q.Weights, r.Weights[k]), append(q.Caps, min(r.Caps[k]-o.constant, infinity))
		constant += r.Weights[k] * o.constant
	}
	return q, constant
}

// withWarm keeps warm.py running for one call of use. It adds to p.
func (s Solver) withWarm(ctx context.Context, folder string, p *program.Program, use func(SolveFunc) error) error {
	model, err := newSetup(s.Name, folder, p)
	if err != nil {
		return err
	}
	ctx, kill := context.WithCancel(ctx)
	defer kill()
	var log bytes.Buffer
	command := harness.Command(ctx, folder, s.path, "-c", warmScript)
	command.Stderr = &log
	in, inErr := command.StdinPipe()
	out, outErr := command.StdoutPipe()
	if err := errors.Join(inErr, outErr, command.Start()); err != nil {
		return err
	}
	questions, answers := json.NewEncoder(in), json.NewDecoder(out)
	errEnded := errors.New("it ended without an answer")
	var ready bool
	if questions.Encode(model) != nil || answers.Decode(&ready) != nil {
		err = errEnded
	} else {
		err = use(func(_ context.Context, r Request) (a Answer, _ error) {
			defer time.AfterFunc(r.Limit+patience, kill).Stop()
			q, constant := model.question(r)
			if questions.Encode(q) != nil || answers.Decode(&a) != nil {
				return Answer{}, errEnded
			}
			if a.Bound += constant; math.Abs(a.Bound) > infinity/2 {
				a.Bound = math.Inf(int(expr.Sign(a.Bound)))
			}
			a.Solves, a.Memory = 1, harness.PeakMemory(command.Process.Pid)
			return a, nil
		})
	}
	kill()
	if _ = command.Wait(); errors.Is(err, errEnded) { // It was killed, so its log says more than its status.
		return fmt.Errorf("%w: %s", err, harness.Process{Output: log.String()}.LastLine())
	}
	return err
}
