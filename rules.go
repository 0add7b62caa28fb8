package pareto

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/grid"
)

// check finds the mistakes in the options that do not depend on the model.
func (o *Options) check() error {
	switch {
	case o.TimeLimit < 0:
		return fmt.Errorf("the time limit is %v; it must not be negative", o.TimeLimit)
	case o.MemoryLimit < 0:
		return fmt.Errorf("the memory limit is %d; it must not be negative", o.MemoryLimit)
	case o.Threads < 0:
		return fmt.Errorf("the number of threads is %d; it must not be negative", o.Threads)
	}
	if err := cmp.Or(
		core.CheckTolerance(o.Tolerance),
		grid.CheckStep(o.Step),
		oneOf("method", o.Method, MethodBranchAndBound, MethodClassic, MethodWeightedSum, MethodEpsilon, MethodLexicographic),
		oneOf("refinement", o.Refine, RefineOff, RefineLocal, RefineFinal, RefineEager),
		oneOf("perspective form", o.Perspective, PerspectiveAuto, PerspectiveOff, PerspectiveCuts, PerspectiveAP2R, PerspectiveP2R),
		oneOf("cut strategy", o.CutStrategy, CutsTree, CutsTreeOnce, CutsRoot, CutsRootOnce),
		oneOf("algorithm", o.Algorithm, AlgorithmAuto, AlgorithmLPNLP, AlgorithmNLPBB, AlgorithmOA, AlgorithmECP, AlgorithmGBD, AlgorithmHybrid, AlgorithmSCMINLP),
		o.checkApproximation(),
		o.checkVertices(),
	); err != nil {
		return err
	}
	if o.Step > 0 && o.Method != MethodWeightedSum && o.Method != MethodEpsilon {
		return fmt.Errorf("a step does not apply to method %s, only to %s and %s", o.Method, MethodWeightedSum, MethodEpsilon)
	}
	if o.Checkpoint != "" && o.Method != MethodBranchAndBound {
		return fmt.Errorf("a checkpoint does not apply to method %s, only to %s", o.Method, MethodBranchAndBound)
	}
	if o.Start != nil && (o.Method != MethodBranchAndBound || o.Approximate != "") {
		return fmt.Errorf("solutions to start from apply only to method %s, without an approximation", MethodBranchAndBound)
	}
	if o.Refine != "" && o.Method != MethodBranchAndBound && o.Method != MethodClassic {
		return fmt.Errorf("a refinement does not apply to method %s, only to %s and %s", o.Method, MethodBranchAndBound, MethodClassic)
	}
	return nil
}

func (o *Options) checkVertices() error {
	switch {
	case !o.Vertices:
	case o.Method != MethodWeightedSum:
		return fmt.Errorf("vertices are found by method %s, not by %s; leave the method out", MethodWeightedSum, o.Method)
	case o.Step > 0 || o.Approximate != "" || o.Refine != "" || o.Checkpoint != "" || o.Start != nil:
		return errors.New("the search for vertices takes no step, approximation, refinement, checkpoint or solutions to start from")
	}
	return nil
}

func oneOf[T ~string](what string, value T, known ...T) error {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	return fmt.Errorf("there is no %s %q; use one of %q", what, value, known)
}

// checkFit finds what the method would refuse about the model, so that Inspect can tell.
func (o *Options) checkFit(c *core.Core) error {
	switch {
	case o.Vertices:
		return c.CheckPolyhedral()
	case o.Perspective == PerspectiveAP2R && len(c.Form.StandIns) > 0:
		return errors.New("the perspective form ap2r does not take this model's logic or rounding; use cuts")
	case o.Perspective == PerspectiveAP2R && !c.Form.Convex():
		return fmt.Errorf("the perspective form %s is for convex models, and this one is not known to be; use %s", o.Perspective, PerspectiveCuts)
	case o.Checkpoint != "":
		return c.CheckResumable()
	case o.Method == MethodClassic:
		return c.CheckEnumerable()
	case o.Method == MethodWeightedSum:
		return grid.Check(len(c.Form.Objectives), o.Step, grid.WeightsSize)
	}
	return grid.Check(len(c.Form.Objectives), o.Step, grid.CapsSize)
}
