package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// File is a file of an instance. Name has no directory.
type File struct {
	Name string
	Data []byte
}

// random draws from PCG's raw output, which its algorithm fixes.
type random struct{ source *rand.PCG }

// newRandom returns one of a seed's independent streams.
func newRandom(seed, stream uint64) random { return random{rand.NewPCG(seed, stream)} }

// between returns a whole number from low to high, both included.
func (r random) between(low, high int64) int64 {
	return low + int64(r.source.Uint64()>>1)%(high-low+1)
}

// decimal prints scaled/10^places without trailing zeros.
func decimal(scaled int64, places int) string {
	if scaled < 0 {
		return "-" + decimal(-scaled, places)
	}
	digits := fmt.Sprintf("%0*d", places+1, scaled)
	point := len(digits) - places
	return strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
}
