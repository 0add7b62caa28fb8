package tuples

import (
	"math"
	"math/bits"
	"slices"
)

// Set is a sequence of distinct tuples of one dimension.
type Set struct {
	dimension, size int
	atoms           []Atom
	// A range stores no atoms: member k is first + k*step. Other sets have step 0.
	first, step float64

	// table is a hash table with linear probing of 1 + the positions of the
	// first hashed members. It catches up when the set is searched.
	table  []int32
	hashed int
	// expected follows the member last found. Loops mostly ask for it next, which spares a cache miss in the table.
	expected int
	slices   map[uint32]*slicing
}

// NewSet returns an empty set. One of dimension 0 can hold the empty tuple.
func NewSet(dimension int) *Set { return &Set{dimension: dimension} }

// NewRange returns the size numbers first, first + step, ... It cannot be added to.
func NewRange(first, step float64, size int) *Set {
	return &Set{dimension: 1, size: size, first: first, step: step}
}

// Range returns the first member and the step of a set that [NewRange] made.
func (s *Set) Range() (first, step float64, ok bool) { return s.first, s.step, s.step != 0 }

// Len returns the number of members.
func (s *Set) Len() int { return s.size }

// Component returns component k of the member at a position.
func (s *Set) Component(position, k int) Atom {
	if s.step != 0 {
		// The conversion forbids a fused multiply-add, so that all machines agree.
		return Number(s.first + float64(float64(position)*s.step))
	}
	return s.atoms[position*s.dimension+k]
}

// Member returns the member at a position. The caller must not modify it.
func (s *Set) Member(position int) []Atom {
	if s.step != 0 {
		return []Atom{s.Component(position, 0)}
	}
	return s.atoms[position*s.dimension : (position+1)*s.dimension]
}

// Append adds a copy of a tuple that is known not to be a member.
func (s *Set) Append(tuple []Atom) {
	s.atoms = append(s.atoms, tuple...)
	s.size++
	s.slices = nil
}

// Add returns the position of a tuple, after appending it if it is new.
func (s *Set) Add(tuple []Atom) (position int, added bool) {
	if position = s.Find(tuple); position >= 0 {
		return position, false
	}
	s.Append(tuple)
	return s.size - 1, true
}

// Has reports whether a tuple is a member.
func (s *Set) Has(tuple []Atom) bool { return s.Find(tuple) >= 0 }

// Find returns the position of a tuple, or -1.
func (s *Set) Find(tuple []Atom) int {
	switch {
	case s.size == 0:
		return -1
	case s.step != 0:
		k := math.Round((tuple[0].Float() - s.first) / s.step)
		if k >= 0 && k < float64(s.size) && s.Component(int(k), 0) == tuple[0] {
			return int(k)
		}
		return -1
	case s.expected < s.size && slices.Equal(s.Member(s.expected), tuple):
		s.expected++
		return s.expected - 1
	case s.hashed < s.size:
		s.index()
	}
	s.expected = int(s.table[s.slot(tuple)])
	return s.expected - 1
}

// index enters the members that were appended since the last search.
func (s *Set) index() {
	if 2*s.size > len(s.table) {
		s.table, s.hashed = make([]int32, 2<<bits.Len(uint(s.size))), 0
	}
	for ; s.hashed < s.size; s.hashed++ {
		s.table[s.slot(s.Member(s.hashed))] = int32(s.hashed + 1)
	}
}

// slot returns where in the table a tuple is, or would be put.
func (s *Set) slot(tuple []Atom) int {
	const multiplier = 0x9E3779B97F4A7C15 // 2^64 divided by the golden ratio
	var hash uint64
	for _, a := range tuple {
		hash = (hash ^ uint64(a) ^ uint64(a)>>32) * multiplier
		hash = (hash ^ hash>>29) * multiplier
		hash ^= hash >> 32
	}
	mask := len(s.table) - 1
	for slot := int(hash) & mask; ; slot = (slot + 1) & mask {
		if entry := int(s.table[slot]); entry == 0 || slices.Equal(s.atoms[(entry-1)*s.dimension:entry*s.dimension], tuple) {
			return slot
		}
	}
}

// slicing groups the members of a set by some of their components.
type slicing struct {
	keys   *Set
	groups [][]int32
}

// Sliced reports whether [Set.Slice] has an index for these components yet.
func (s *Set) Sliced(components uint32) bool { return s.slices[components] != nil }

// Slice returns, in order, the positions of the members that equal key in the
// components whose bits are set. The first call for some components indexes the whole set.
func (s *Set) Slice(components uint32, key []Atom) []int32 {
	index := s.slices[components]
	if index == nil {
		index = s.groupBy(components)
		if s.slices == nil {
			s.slices = map[uint32]*slicing{}
		}
		s.slices[components] = index
	}
	if group := index.keys.Find(key); group >= 0 {
		return index.groups[group]
	}
	return nil
}

func (s *Set) groupBy(components uint32) *slicing {
	index := &slicing{keys: NewSet(bits.OnesCount32(components))}
	var key []Atom
	for position := range s.size {
		key = key[:0]
		for k := range s.dimension {
			if components&(1<<k) != 0 {
				key = append(key, s.Component(position, k))
			}
		}
		group, added := index.keys.Add(key)
		if added {
			index.groups = append(index.groups, nil)
		}
		index.groups[group] = append(index.groups[group], int32(position))
	}
	return index
}
