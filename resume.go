package pareto

import (
	"math"
	"sync"
	"time"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/running/checkpoint"
)

// A run is saved after firstSave, and then after pauses that double up to longestPause.
const firstSave, longestPause = 100 * time.Millisecond, 10 * time.Second

// keeper saves a run to its checkpoint. Without a store it does nothing.
type keeper struct {
	store *checkpoint.Store
	form  *extended.Form

	mutex  sync.Mutex
	source func() outcome
	err    error
}

// saved returns what an earlier run has left.
func (k *keeper) saved() outcome {
	if k.store == nil || k.store.Saved == nil {
		return outcome{gap: math.Inf(1)}
	}
	state := k.store.Saved
	o := outcome{gap: state.Gap, scale: state.Scale, proven: state.Proven}
	for _, x := range state.Solutions {
		o.points = append(o.points, k.form.PointOf(x))
	}
	return o
}

// watch makes source the origin of what is saved. It is called from another goroutine.
func (k *keeper) watch(source func() outcome) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	k.source = source
}

// start saves from time to time, and once more when the returned function is called.
func (k *keeper) start() (stop func() error) {
	if k.store == nil {
		return func() error { return nil }
	}
	pause := firstSave / 2
	stopSaving := repeat(func() time.Duration { pause = min(2*pause, longestPause); return pause }, k.save)
	return func() error {
		stopSaving()
		k.save()
		return k.err
	}
}

func (k *keeper) save() {
	k.mutex.Lock()
	source := k.source
	k.mutex.Unlock()
	if source == nil {
		return
	}
	o := source()
	state := checkpoint.State{Gap: o.gap, Scale: o.scale, Proven: o.proven}
	for _, p := range o.points {
		state.Solutions = append(state.Solutions, k.form.Original(p.Variables))
	}
	if state.Solutions != nil {
		k.err = k.store.Save(state)
	}
}
