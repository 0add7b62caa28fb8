package pareto

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

const (
	// The default tolerances for objectives that depend on continuous variables.
	optimumTolerance, frontTolerance = 1e-4, 1e-3
	// polyhedralTolerance is the default for the extreme supported points of a
	// linear model, which are finitely many.
	polyhedralTolerance = 1e-7
	// largestGrid is the number of subproblems that Options.Step may ask for.
	largestGrid = 1_000_000
)

// check finds the mistakes in the options that do not depend on the model.
func (o *Options) check() error {
	switch {
	case !(o.Tolerance >= 0) || math.IsInf(o.Tolerance, 1):
		return fmt.Errorf("the tolerance is %g; it must be a number that is not negative", o.Tolerance)
	case o.TimeLimit < 0:
		return fmt.Errorf("the time limit is %v; it must not be negative", o.TimeLimit)
	case o.MemoryLimit < 0:
		return fmt.Errorf("the memory limit is %d; it must not be negative", o.MemoryLimit)
	case o.Threads < 0:
		return fmt.Errorf("the number of threads is %d; it must not be negative", o.Threads)
	case !(o.Step >= 0 && o.Step <= 1):
		return fmt.Errorf("the step is %g; it must be between 0 and 1", o.Step)
	}
	if err := cmp.Or(
		oneOf("method", o.Method, MethodBranchAndBound, MethodClassic, MethodWeightedSum, MethodEpsilon, MethodLexicographic),
		oneOf("refinement", o.Refine, RefineOff, RefineLocal, RefineFinal, RefineEager),
		oneOf("perspective form", o.Perspective, PerspectiveAuto, PerspectiveOff, PerspectiveCuts, PerspectiveAP2R, PerspectiveP2R),
		oneOf("cut strategy", o.CutStrategy, CutsTree, CutsTreeOnce, CutsRoot, CutsRootOnce),
		oneOf("algorithm", o.Algorithm, AlgorithmAuto, AlgorithmLPNLP, AlgorithmNLPBB, AlgorithmOA, AlgorithmECP, AlgorithmGBD, AlgorithmHybrid),
		o.checkApproximation(),
	); err != nil {
		return err
	}
	if o.Step > 0 && o.Method != MethodWeightedSum && o.Method != MethodEpsilon {
		return fmt.Errorf("a step does not apply to method %s, only to %s and %s", o.Method, MethodWeightedSum, MethodEpsilon)
	}
	if o.Checkpoint != "" && o.Method != MethodBranchAndBound {
		return fmt.Errorf("a checkpoint does not apply to method %s, only to %s", o.Method, MethodBranchAndBound)
	}
	if o.Refine != "" && o.Method != MethodBranchAndBound && o.Method != MethodClassic {
		return fmt.Errorf("a refinement does not apply to method %s, only to %s and %s", o.Method, MethodBranchAndBound, MethodClassic)
	}
	return nil
}

func oneOf[T ~string](what string, value T, known ...T) error {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	return fmt.Errorf("there is no %s %q; use one of %q", what, value, known)
}

// checkFit finds what keeps the method from being used on the model.
func (o *Options) checkFit(form *extended.Form) error {
	if o.Step > 0 {
		size := scalarize.CapGridSize(len(form.Objectives), o.Step)
		if o.Method == MethodWeightedSum {
			size = scalarize.WeightGridSize(len(form.Objectives), o.Step)
		}
		if size > largestGrid {
			return fmt.Errorf("the step %g gives a grid of %.3g subproblems; the limit is %d", o.Step, size, largestGrid)
		}
	}
	if len(form.Sets) > 0 && (o.Algorithm == AlgorithmGBD || o.Method == MethodClassic) {
		return fmt.Errorf("algorithm %s and method %s take neither ordered sets nor semi-continuous variables without bounds", AlgorithmGBD, MethodClassic)
	}
	switch {
	case form.Convex():
	case o.algorithm() != singleobj.LPNLP:
		return fmt.Errorf("algorithm %s is for convex models, and this one is not known to be; leave the algorithm to the solver", o.Algorithm)
	case o.Perspective == PerspectiveAP2R || o.Perspective == PerspectiveP2R:
		return fmt.Errorf("the perspective form %s is for convex models, and this one is not known to be; use %s", o.Perspective, PerspectiveCuts)
	case o.AssumeConvex && o.Checkpoint != "":
		return errors.New("a checkpoint keeps proofs, and assuming convexity gives none; use one or the other")
	}
	if o.Perspective == PerspectiveP2R && !form.Infeasible {
		if o.Method == MethodClassic || o.algorithm() != singleobj.LPNLP {
			return fmt.Errorf("the perspective form %s is a relaxation of its own, so it goes with neither method %s nor another algorithm", PerspectiveP2R, MethodClassic)
		}
		if _, err := form.Project(); err != nil {
			return fmt.Errorf("the perspective form %s does not apply: %w; use %s or %s", PerspectiveP2R, err, PerspectiveCuts, PerspectiveAP2R)
		}
	}
	if o.Method == MethodClassic && !form.Infeasible {
		for j, v := range form.Source.Variables() {
			if v.Integer && math.IsInf(form.Upper[j]-form.Lower[j], 1) {
				return fmt.Errorf("method %s tries each value of an integer variable, so %q needs finite bounds", o.Method, v.Name)
			}
		}
	}
	return nil
}

// reformulation returns the steps of reform.Extend that the options ask for.
// The classic method relaxes the model as it is written, unless told otherwise.
func (o *Options) reformulation() reform.Options {
	if o.Method == MethodClassic {
		return reform.Options{NoPerspective: o.Perspective != PerspectiveCuts && o.Perspective != PerspectiveAP2R, KeepIntegers: true}
	}
	return reform.Options{NoPerspective: o.Perspective == PerspectiveOff}
}

// projection returns the projection to bound nodes with, or nil.
func (o *Options) projection(form *extended.Form) *extended.Projection {
	automatic := cmp.Or(o.Perspective, PerspectiveAuto) == PerspectiveAuto && cmp.Or(o.Algorithm, AlgorithmAuto) == AlgorithmAuto &&
		o.Method != MethodClassic
	if p, err := form.Project(); err == nil && (o.Perspective == PerspectiveP2R || automatic && singleobj.QuickProjection(p)) {
		return p
	}
	return nil
}

// newCore returns the core that the options describe.
func (o *Options) newCore(form *extended.Form) *singleobj.Core {
	core := singleobj.NewCore(form, o.Threads)
	core.Algorithm, core.Projection = o.algorithm(), o.projection(form)
	core.AssumeConvex = o.AssumeConvex
	core.Separation = singleobj.Separation{
		RootOnly: o.CutStrategy == CutsRoot || o.CutStrategy == CutsRootOnce,
		Once:     o.CutStrategy == CutsTreeOnce || o.CutStrategy == CutsRootOnce,
	}
	return core
}

// algorithm returns the core's name for the algorithm.
func (o *Options) algorithm() singleobj.Algorithm {
	return map[Algorithm]singleobj.Algorithm{
		AlgorithmNLPBB: singleobj.NLPBB, AlgorithmOA: singleobj.OuterApproximation, AlgorithmECP: singleobj.CuttingPlanes,
		AlgorithmGBD: singleobj.Benders, AlgorithmHybrid: singleobj.Hybrid,
	}[o.Algorithm]
}

func (o *Options) defaultTolerance(form *extended.Form) float64 {
	switch {
	case form.Discrete:
		return 0
	case len(form.Source.Objectives()) == 1:
		return optimumTolerance
	case o.Method == MethodWeightedSum && o.Step == 0 && form.Linear():
		return polyhedralTolerance
	}
	return frontTolerance
}
