package projected

import (
	"math"
	"slices"
)

// ramp is a part of a block's share of the row. As the row's price rises from
// one value to another the share grows evenly by amount, or at once if they are equal.
type ramp struct {
	from, to, amount float64
	block            int
}

// taken returns how much of the ramp is taken at a price, and whether all of a step there is.
func (r *ramp) taken(price float64, whole bool) float64 {
	switch {
	case price > r.to || price == r.to && (whole || r.from < r.to):
		return r.amount
	case price <= r.from:
		return 0
	}
	return r.amount * (price - r.from) / (r.to - r.from)
}

// budget solves a problem with quadratic blocks and at most one row. The row's
// activity is a rising, piecewise linear function of its price, and a search
// among the ends of the pieces takes O(n log n) time on average.
type budget struct {
	coefs        []float64 // by block
	lower, upper float64

	ramps []ramp
	ends  []float64
	last  float64 // the price of the last solve, which is near the next
}

// solve writes the value of each block to p, and returns the row's price.
func (s *budget) solve(blocks []block, p []float64) (price float64) {
	least := s.begin(blocks, p)
	var wanted float64
	switch free := least + s.total(0, false); {
	case free > s.upper:
		wanted = s.upper - least
	case free < s.lower:
		wanted = s.lower - least
	default:
		wanted = free - least
	}
	if wanted != s.total(0, false) {
		price = s.priceFor(wanted)
		s.last = price
	}
	missing := wanted - s.total(price, false)
	for i := range s.ramps {
		r := &s.ramps[i]
		taken := r.taken(price, false)
		extra := min(max(missing, 0), r.taken(price, true)-taken)
		p[r.block] += (taken + extra) / s.coefs[r.block]
		missing -= extra
	}
	return price
}

// begin lists the ramps. It puts each block where its share is least, and returns the sum of those shares.
func (s *budget) begin(blocks []block, p []float64) (least float64) {
	s.ramps = s.ramps[:0]
	for i := range blocks {
		b, coef := &blocks[i], s.coefs[i]
		if p[i] = 0; !b.mayRun {
			continue
		}
		add := func(from, to, length float64) {
			if length > 0 && coef != 0 {
				s.ramps = append(s.ramps, ramp{min(from/coef, to/coef), max(from/coef, to/coef), length * math.Abs(coef), i})
			}
		}
		start := b.Slope(b.breakpoint)
		if p[i] = b.breakpoint; b.sloped() {
			rate := b.Value(b.breakpoint) / b.breakpoint
			if add(rate, rate, b.breakpoint); coef > 0 || coef == 0 && rate >= 0 {
				p[i] = 0
			}
			start = max(start, rate)
		}
		end := max(start, b.Slope(b.on.Upper))
		switch add(start, end, b.on.Upper-b.breakpoint); {
		case coef < 0, coef == 0 && end < 0:
			p[i] = b.on.Upper
		case coef == 0 && start < 0:
			p[i] = b.on.Clamp(-b.b / (2 * b.a))
		}
		least += coef * p[i]
	}
	return least
}

func (s *budget) total(price float64, whole bool) (sum float64) {
	for i := range s.ramps {
		sum += s.ramps[i].taken(price, whole)
	}
	return sum
}

// priceFor returns the price at which the ramps add up to wanted, or the nearest to that.
func (s *budget) priceFor(wanted float64) float64 {
	const nearby = 0.02
	below, above := math.Inf(-1), math.Inf(1)
	divide := func(pivot float64) {
		if s.total(pivot, true) < wanted {
			below = max(below, pivot)
		} else {
			above = min(above, pivot)
		}
	}
	divide(s.last * (1 - nearby))
	divide(s.last * (1 + nearby))
	ends := s.ends[:0]
	for _, r := range s.ramps {
		ends = append(ends, r.from, r.to)
	}
	for s.ends = ends; ; divide(ends[len(ends)/2]) {
		if ends = slices.DeleteFunc(ends, func(end float64) bool { return !(end > below && end < above) }); len(ends) == 0 {
			break
		}
	}
	switch {
	case math.IsInf(above, 1):
		return below
	case math.IsInf(below, -1):
		return above
	}
	low, high := s.total(below, true), s.total(above, false)
	if high <= wanted {
		return above
	}
	return below + (above-below)*(wanted-low)/(high-low)
}
