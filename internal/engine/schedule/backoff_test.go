package schedule

import (
	"slices"
	"testing"
)

// taken lists the first occasions on which a step is due that succeeds only on the given one.
func taken(b *Backoff, success int) (occasions []int) {
	for i := 0; len(occasions) < 6; i++ {
		if b.Due() {
			occasions = append(occasions, i)
			b.Record(i == success)
		}
	}
	return occasions
}

func TestPausesGrowWithFailuresAndShrinkWithASuccess(t *testing.T) {
	for _, c := range [][2][]int{
		{taken(&Backoff{}, -1), {0, 1, 3, 5, 8, 11}},
		{taken(&Backoff{}, 8), {0, 1, 3, 5, 8, 9}},
		{taken(Every(10), -1), {10, 31, 72, 153, 314, 635}},
		{taken(Every(10), 72), {10, 31, 72, 83, 104, 145}},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("got %v, want %v", c[0], c[1])
		}
	}
}
