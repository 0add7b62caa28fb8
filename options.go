package pareto

import "time"

// Options steer [Solve]. The zero value asks for the defaults.
//
// An option that does not apply to the method is an error.
type Options struct {
	// Method computes the front. Empty means MethodBranchAndBound, the only one
	// that also takes a single objective.
	Method Method
	// Step, if positive, makes MethodWeightedSum and MethodEpsilon use a uniform
	// grid with at most this spacing, as a share of the weights or of the range.
	Step float64
	// Vertices asks for the vertices of the front of a linear model without integers.
	// The gap then refers to their convex hull, and its default is 1e-7.
	// They are found by MethodWeightedSum, which an empty Method then means.
	Vertices bool
	// Tolerance is the gap to prove. Zero selects the default: the exact front
	// if every objective depends on integer variables only, otherwise 1e-4 for
	// one objective and 1e-3 for several. Methods that prove no gap solve their
	// subproblems to a tenth of it.
	Tolerance float64
	// TimeLimit stops the run with the points so far. Zero means no limit.
	TimeLimit time.Duration
	// MemoryLimit, if positive, is the number of bytes that the process is to stay
	// within. Once its live data take 40% of what the program leaves of that, the search turns
	// depth-first, and at 60% it stops with the points so far. The rest is for the garbage collector, which
	// keeps to the limit if it is told with runtime/debug.SetMemoryLimit.
	// A large model may get fewer Threads.
	MemoryLimit int64
	// Threads is the number of workers. Zero means one for each core. At most 256 are used.
	// Runs with the same number give the same result, unless a limit stops them.
	Threads int
	// Objectives names the objectives to use, in order. Empty means all.
	Objectives []string
	// Where restricts the search to the part of the front within the limits. The
	// gap and the scales then refer to that part, and if it is empty the status is
	// Infeasible. A limit on how bad an objective may be holds like a constraint,
	// also for an objective that is not in use. A limit on how good it may be needs
	// exactly two objectives, and a point beyond it stays if the gap rests on it.
	Where []Limit
	// Refine says how the two branch-and-bound methods improve their points.
	// Empty means RefineLocal.
	Refine Refine
	// Perspective says how terms that a binary switches are relaxed.
	// Empty means PerspectiveAuto.
	Perspective Perspective
	// CutStrategy says where fractional solutions get tangents and perspective cuts. Empty means CutsTree.
	CutStrategy CutStrategy
	// Algorithm solves a model with one objective, and the single-objective
	// problems that a method for several poses. Empty means AlgorithmAuto.
	Algorithm Algorithm
	// AssumeConvex takes local optima for global ones in a model that is not known to be
	// convex. It needs no bounds and is often quicker, but its result is Heuristic.
	AssumeConvex bool
	// NoStructure makes MethodBranchAndBound use its general search also for a
	// small knapsack with three or more objectives, whose packings it otherwise enumerates.
	NoStructure bool
	// Approximate, if set, solves a linear model in which the nonlinear functions, each
	// of one or two bounded variables, are piecewise linear. Its points are evaluated
	// on the true model, and no gap is proven. Inspect then describes the linear model.
	Approximate Approximation
	// Breakpoints are the numbers of them for the x and the y of Approximate.
	// Zero means 5 for x, and for y as many as for x.
	Breakpoints [2]int
	// Checkpoint, if set, is a file to which MethodBranchAndBound saves its points and
	// what it has proven, from time to time and at the end. If the file exists, the run
	// goes on from it, also to a finer Tolerance. One of another model is an error.
	Checkpoint string
	// Start holds solutions for MethodBranchAndBound to begin from, such as those of an earlier
	// run, in the order of the model's variables. One that no longer fits is repaired or dropped.
	Start [][]float64
	// Statistics fills in Result.Statistics. The timing slows a run by a few percent.
	Statistics bool
	// Progress, if set, is called about ten times a second, one call at a time.
	Progress func(Progress)
}

// Method is a way to compute a front.
type Method string

// The methods.
const (
	// MethodBranchAndBound proves its gap, and is the fastest.
	MethodBranchAndBound Method = "bb"
	// MethodClassic is the branch-and-bound of Cacchiani and D'Ambrosio (2014).
	// It proves a front only if the objectives depend on integer variables alone.
	MethodClassic Method = "classic"
	// MethodWeightedSum finds the extreme supported points, and proves no gap.
	MethodWeightedSum Method = "weighted-sum"
	// MethodEpsilon is the adaptive epsilon-constraint method. It proves its gap unless Step is set.
	MethodEpsilon Method = "epsilon"
	// MethodLexicographic finds one lexicographic optimum for each objective, and proves no gap.
	MethodLexicographic Method = "lexicographic"
)

// Refine is a way to improve the points of a front.
type Refine string

// The refinements.
const (
	// RefineOff reports points as the search found them.
	RefineOff Refine = "off"
	// RefineLocal re-optimizes each point with its integer variables fixed.
	RefineLocal Refine = "local"
	// RefineFinal re-optimizes each point of the finished front in each objective
	// in turn, over the whole model and with the other objectives capped.
	RefineFinal Refine = "final"
	// RefineEager does that to each point as soon as it is found.
	RefineEager Refine = "eager"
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
	// PerspectiveAP2R rewrites the model so that its plain relaxation comes near
	// the perspective one, and uses plain tangents on that.
	PerspectiveAP2R Perspective = "ap2r"
	// PerspectiveP2R minimizes the indicators out of the relaxation. It is an
	// error unless each of them only switches one variable, whose terms are in the objectives.
	PerspectiveP2R Perspective = "p2r"
)

// CutStrategy says at which nodes, and in how many rounds, the cuts of nonlinear terms are separated.
type CutStrategy string

// The strategies of Frangioni and Gentile (2006).
const (
	// CutsTree separates at every node, for as long as that pays.
	CutsTree CutStrategy = "tree"
	// CutsTreeOnce separates one round at every node.
	CutsTreeOnce CutStrategy = "tree-once"
	// CutsRoot separates at the root only, for as long as that pays.
	CutsRoot CutStrategy = "root"
	// CutsRootOnce separates one round at the root.
	CutsRootOnce CutStrategy = "root-once"
)

// Algorithm is a way to solve a problem with one objective. All prove their gap.
// Only AlgorithmAuto, AlgorithmLPNLP and AlgorithmSCMINLP take nonconvex models.
type Algorithm string

// The algorithms.
const (
	// AlgorithmAuto leaves the choice to the solver.
	AlgorithmAuto Algorithm = "auto"
	// AlgorithmLPNLP grows one tree of linear relaxations, and solves a nonlinear program where one is integral.
	AlgorithmLPNLP Algorithm = "lp-nlp"
	// AlgorithmNLPBB solves a nonlinear program at each node.
	AlgorithmNLPBB Algorithm = "nlp-bb"
	// AlgorithmOA alternates between a linear master and a nonlinear program with the master's integers.
	AlgorithmOA Algorithm = "oa"
	// AlgorithmECP adds tangents at the master's solution, and solves no nonlinear program.
	AlgorithmECP Algorithm = "ecp"
	// AlgorithmGBD is generalized Benders decomposition, whose master has only the integers.
	AlgorithmGBD Algorithm = "gbd"
	// AlgorithmHybrid is a few rounds of AlgorithmOA, then AlgorithmLPNLP with a nonlinear program at some nodes.
	AlgorithmHybrid Algorithm = "hybrid"
	// AlgorithmSCMINLP is for models whose nonconvex terms are bounded functions of one variable. Its master
	// keeps their convex pieces, and has secants between ever more breakpoints for the concave ones.
	AlgorithmSCMINLP Algorithm = "sc-minlp"
)

// Progress is the state of a run that is under way.
type Progress struct {
	Elapsed time.Duration
	Points  int
	Nodes   int64
	// Expected, if positive, is about how many points the finished front will have.
	Expected int
	// Gap is the gap proven so far, or +Inf before there is one.
	Gap float64
}
