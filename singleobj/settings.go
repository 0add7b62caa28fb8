package singleobj

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/projected"
)

// Settings steer a Solver. The zero value asks for the defaults.
type Settings struct {
	// Algorithm is empty to leave the choice to the solver.
	Algorithm Algorithm
	// Threads is the number of workers. Zero means one for each core.
	Threads int
	// Projection says whether the projected perspective relaxation (P2R) bounds the nodes in place of the LP.
	Projection Projection
	// RootCutsOnly and OneCutRound limit the tangents at fractional solutions: to the root, and to one round at a node.
	RootCutsOnly, OneCutRound bool
	// AssumeConvex takes local optima for global ones in a model that is not known to be convex. Bounds then prove nothing.
	AssumeConvex bool
}

// Projection is a choice for or against the projected perspective relaxation.
type Projection int

// The choices. ProjectionAuto takes it where it is much faster than the LP, unless an Algorithm is named.
const (
	ProjectionAuto Projection = iota
	ProjectionOff
	ProjectionOn
)

// newCore returns the core that the settings describe, or says why they do not fit the form.
func (s Settings) newCore(ctx context.Context, form *extended.Form) (*core.Core, error) {
	if len(form.Objectives) == 0 {
		return nil, errors.New("the model has no objective")
	}
	assumed := s.AssumeConvex && !form.Convex()
	if !assumed {
		form = core.Enclose(ctx, form)
	} else if s.Algorithm == SCMINLP {
		return nil, fmt.Errorf("algorithm %s is a global method, so it does not go with assuming convexity", SCMINLP)
	}
	if err := s.Algorithm.check(form); err != nil {
		return nil, err
	}
	c := core.New(form, s.Threads)
	if c.AssumeConvex = assumed; !assumed {
		c.Missing = form.Unbounded()
	}
	if s.OneCutRound {
		c.RootRounds, c.TreeRounds = 1, 1
	}
	if s.RootCutsOnly {
		c.TreeRounds = 0
	}
	switch projection, err := form.Project(); {
	case s.Projection == ProjectionAuto && s.Algorithm == "" && err == nil && projected.Quick(projection):
		c.Projection = projection
	case s.Projection != ProjectionOn || form.Infeasible:
	case !form.Convex():
		return nil, errors.New("the perspective form p2r is for convex models, and this one is not known to be; use cuts")
	case cmp.Or(s.Algorithm, LPNLP) != LPNLP:
		return nil, errors.New("the perspective form p2r is a relaxation of its own, so it goes with no other algorithm")
	case err != nil:
		return nil, fmt.Errorf("the perspective form p2r does not apply: %w; use cuts or ap2r", err)
	default:
		c.Projection = projection
	}
	return c, nil
}
