package figure

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func atMostSix(ticks []tick) bool { return len(ticks) <= 6 }

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		low, high float64
		whole     bool
		exponent  int
		want      string
	}{
		{1.5e7, 3.3e7, true, 6, "15 20 25 30"},
		{0, 1e-6, false, -6, "0.0 0.2 0.4 0.6 0.8 1.0"},
		{70000100, 70000190, true, 0, "70,000,100 70,000,120 70,000,140 70,000,160 70,000,180"},
		{-28000, 34406.3, false, 0, "−20,000 0 20,000"},
		{-0.3, 0.1, false, 0, "−0.3 −0.2 −0.1 0.0 0.1"},
		{0, 1, true, 0, "0 1"},
		{0, 0, true, 0, "−1 0 1"},
	} {
		s := newScale(c.low, c.high, c.whole)
		var texts []string
		for _, tick := range s.ticks(atMostSix) {
			texts = append(texts, tick.text)
		}
		if got := strings.Join(texts, " "); got != c.want || s.exponent != c.exponent {
			t.Errorf("%v..%v: got %s times 10^%d, want %s times 10^%d", c.low, c.high, got, s.exponent, c.want, c.exponent)
		}
	}
}

func TestTicksTellTheTruthOnAnyRange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.Float64().Draw(t, "a"), rapid.Float64().Draw(t, "b")
		if rapid.Bool().Draw(t, "narrow") {
			b = a * (1 - math.Pow10(-rapid.IntRange(1, 17).Draw(t, "digits")))
		}
		s := newScale(min(a, b), max(a, b), a == math.Trunc(a) && b == math.Trunc(b))
		for _, v := range []float64{a, b} {
			if position := s.position(v); !(position > 0 && position < 1) {
				t.Fatalf("%v lies at %v", v, position)
			}
		}
		ticks := s.ticks(atMostSix)
		if len(ticks) < 2 {
			t.Fatalf("ticks %v", ticks)
		}
		for _, tick := range ticks {
			v, err := strconv.ParseFloat(strings.NewReplacer("−", "-", ",", "").Replace(tick.text), 64)
			if err != nil || math.Abs((v-s.low)/(s.high-s.low)-tick.position) > 0.005 {
				t.Fatalf("%v is mislabelled: %v", tick, err)
			}
		}
	})
}
