package schedule

// mostDoublings keeps the pause of a Backoff from overflowing.
const mostDoublings = 20

// Backoff runs a step less often after failures. The zero value is
// due, and pauses for one more occasion with every second failure.
type Backoff struct {
	period, failures, skip int
	fruitless              bool // it has yet to succeed, in a tree
}

// Every returns a Backoff for a costly step. It pauses for period occasions, and
// twice as long after each failure in a row. With a period of zero it does
// so until its first success, and is like the zero value from then on.
func Every(period int) *Backoff { return &Backoff{period: period, skip: period, fruitless: true} }

// Due counts an occasion, and reports whether to take it.
func (b *Backoff) Due() bool {
	b.skip--
	return b.skip < 0
}

// Record notes how the step went.
func (b *Backoff) Record(success bool) {
	if b.failures++; success && b.period > 0 {
		b.failures = 0
	} else if success {
		b.failures /= 4
	}
	period := b.period
	if b.fruitless = b.fruitless && !success; b.fruitless {
		period = max(period, 1)
	}
	b.skip = max(b.failures/2, period<<min(b.failures, mostDoublings))
}

// Pace holds the backoffs of the methods in one tree. The zero value is that of a new tree.
type Pace struct{ backoffs []*pacing }

type pacing struct {
	*Backoff
	method   *Timing // which identifies a method of any kind
	occasion Timing
}

// Backoff returns the method's backoff for an occasion in a tree.
func (m *Method[T]) Backoff(p *Pace, occasion Timing) *Backoff {
	for _, known := range p.backoffs {
		if known.method == &m.When && known.occasion == occasion {
			return known.Backoff
		}
	}
	backoff := &Backoff{}
	if occasion == InTree {
		backoff = Every(m.Period)
	}
	p.backoffs = append(p.backoffs, &pacing{backoff, &m.When, occasion})
	return backoff
}
