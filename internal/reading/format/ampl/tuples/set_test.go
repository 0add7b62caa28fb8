package tuples

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetAgreesWithLinearSearch(t *testing.T) {
	random, texts := rand.New(rand.NewPCG(1, 2)), &Strings{}
	atoms := []Atom{Number(0), Number(1), Number(-1), Number(0.5), texts.Atom("1"), texts.Atom("")}
	set := NewSet(3)
	var list [][]Atom
	for range 600 {
		tuple := []Atom{atoms[random.IntN(6)], atoms[random.IntN(6)], atoms[random.IntN(6)]}
		want := slices.IndexFunc(list, func(member []Atom) bool { return slices.Equal(member, tuple) })
		isNew := want < 0
		if isNew {
			want, list = len(list), append(list, tuple)
		}
		if position, added := set.Add(tuple); position != want || added != isNew {
			t.Fatalf("Add(%v) = %d, %t; want %d, %t", tuple, position, added, want, isNew)
		}
		var slice []int32
		for position, member := range list {
			if member[0] == tuple[0] && member[2] == tuple[2] {
				slice = append(slice, int32(position))
			}
		}
		if got := set.Slice(0b101, []Atom{tuple[0], tuple[2]}); !slices.Equal(got, slice) {
			t.Fatalf("the slice through %v is %v, want %v", tuple, got, slice)
		}
	}
}

func TestRangeFindsItsOwnMembersOnly(t *testing.T) {
	set := NewRange(0.3, -0.1, 1000)
	for position := range set.Len() {
		member := set.Member(position)
		if set.Find(member) != position || set.Find([]Atom{Number(member[0].Float() + 0.01)}) >= 0 {
			t.Fatalf("member %d, %g, is misplaced", position, member[0].Float())
		}
	}
}
