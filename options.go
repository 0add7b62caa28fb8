package pareto

import "time"

// Options steer [Solve]. The zero value asks for the defaults.
type Options struct {
	// Tolerance is the gap to prove. Zero selects the default: the exact front
	// if every objective depends on integer variables only, otherwise 1e-4 for
	// one objective and 1e-3 for several.
	Tolerance float64
	// TimeLimit stops the run with the points so far. Zero means no limit.
	TimeLimit time.Duration
	// Threads is the number of workers. Zero means one for each core.
	Threads int
	// Objectives names the objectives to use, in order. Empty means all.
	Objectives []string
	// Refine says how the points are improved. Empty means RefineLocal.
	Refine Refine
	// Perspective says how terms that a binary switches are relaxed.
	// Empty means PerspectiveAuto.
	Perspective Perspective
	// Progress, if set, is called about ten times a second, one call at a time.
	Progress func(Progress)
}

// Refine is a way to improve the points of a front.
type Refine string

// The refinements.
const (
	// RefineOff reports points as the search found them.
	RefineOff Refine = "off"
	// RefineLocal re-optimizes each point with its integer variables fixed.
	RefineLocal Refine = "local"
)

// Perspective is a way to relax nonlinear terms that a binary variable switches.
type Perspective string

// The relaxations.
const (
	// PerspectiveAuto leaves the choice to the solver.
	PerspectiveAuto Perspective = "auto"
	// PerspectiveOff uses plain tangents.
	PerspectiveOff Perspective = "off"
	// PerspectiveCuts uses perspective cuts.
	PerspectiveCuts Perspective = "cuts"
)

// Progress is the state of a run that is under way.
type Progress struct {
	Elapsed time.Duration
	Points  int
	Nodes   int64
	// Gap is the gap proven so far, or +Inf before there is one.
	Gap float64
}
