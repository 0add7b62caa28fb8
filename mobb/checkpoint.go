package mobb

import (
	"sync/atomic"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/running/checkpoint"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

// A run is saved after firstSave, and then after pauses that double up to longestPause.
const firstSave, longestPause = 100 * time.Millisecond, 10 * time.Second

// state is a run at one moment.
type state struct {
	front.Result
	proven [][]float64 // objective vectors that no solution reaches
	// searched, if not nil, is the scale of the search whose targets those are.
	searched []float64
}

// saver saves a run to its checkpoint. Without a store it does nothing.
type saver struct {
	store  *checkpoint.Store
	form   *extended.Form
	source atomic.Pointer[func() state]
	err    error
}

// open reads the checkpoint at a path, unless that is empty.
func (s *saver) open(path string, c *core.Core) (err error) {
	if s.form = c.Form; path == "" {
		return nil
	}
	if err = c.CheckResumable(); err == nil {
		s.store, err = checkpoint.Open(path, c.Form.Source)
	}
	return err
}

// saved returns what an earlier run has left.
func (s *saver) saved() (left state) {
	if s.store == nil || s.store.Saved == nil {
		return left
	}
	file := s.store.Saved
	left.Gap, left.Scale, left.proven = file.Gap, file.Scale, file.Proven
	for _, x := range file.Solutions {
		left.Points = append(left.Points, s.form.PointOf(x))
	}
	return left
}

// watch makes source the origin of what is saved. It is called from another goroutine.
func (s *saver) watch(source func() state) { s.source.Store(&source) }

// start saves from time to time, and once more when the returned function is called.
func (s *saver) start() (stop func() error) {
	if s.store == nil {
		return func() error { return nil }
	}
	pause := firstSave / 2
	stopSaving := parallel.Repeat(func() time.Duration { pause = min(2*pause, longestPause); return pause }, s.save)
	return func() error {
		stopSaving()
		s.save()
		return s.err
	}
}

func (s *saver) save() {
	source := s.source.Load()
	if source == nil {
		return
	}
	now := (*source)()
	file := checkpoint.State{Gap: now.Gap, Scale: now.Scale, Proven: now.proven}
	for _, p := range now.Points {
		file.Solutions = append(file.Solutions, s.form.Original(p.Variables))
	}
	if file.Solutions != nil {
		s.err = s.store.Save(file)
	}
}
