package plan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reporting"
)

// family is the variables that share a name and a number of indices.
type family struct {
	name string
	// indices and places have an entry for each variable. Its place is that among the file's names.
	indices [][]string
	places  []int
	// sets holds the values of each index, and tuples those of all together.
	sets   []indexSet
	tuples indexSet
	// periodic says that the last index is known to be the period.
	periodic bool
}

// indexSet is a set of tuples of one width: numbers in ascending order, anything else in that of the file.
type indexSet struct {
	width   int
	members [][]string
	places  map[string]int
}

// keyOf joins indices by a character that no name holds.
func keyOf(indices []string) string { return strings.Join(indices, "\n") }

func familiesOf(names []reporting.Name, places []int) []*family {
	type signature struct {
		name  string
		width int
	}
	var families []*family
	known := map[signature]*family{}
	for _, place := range places {
		name, indices := names[place].Family, names[place].Indices
		f := known[signature{name, len(indices)}]
		if f == nil {
			f = &family{name: name}
			known[signature{name, len(indices)}], families = f, append(families, f)
		}
		f.indices, f.places = append(f.indices, indices), append(f.places, place)
	}
	for _, f := range families {
		f.tuples = newIndexSet(f.indices, 0, len(f.indices[0]))
		for at := range f.tuples.width {
			f.sets = append(f.sets, newIndexSet(f.indices, at, 1))
		}
	}
	return families
}

// newIndexSet returns the set of a stretch of each tuple.
func newIndexSet(tuples [][]string, at, width int) indexSet {
	s := indexSet{width: width, places: map[string]int{}}
	for _, tuple := range tuples {
		member := tuple[at : at+width]
		if _, exists := s.places[keyOf(member)]; !exists {
			s.places[keyOf(member)], s.members = len(s.members), append(s.members, member)
		}
	}
	if numbers := numbersOf(s.members); numbers != nil {
		slices.SortStableFunc(s.members, func(a, b []string) int { return cmp.Compare(numbers[s.places[a[0]]], numbers[s.places[b[0]]]) })
		for place, member := range s.members {
			s.places[member[0]] = place
		}
	}
	return s
}

// numbersOf returns nil unless each tuple is one number.
func numbersOf(tuples [][]string) (numbers []float64) {
	for _, tuple := range tuples {
		if len(tuple) != 1 {
			return nil
		}
		number, ok := input.ParseNumber(tuple[0])
		if !ok {
			return nil
		}
		numbers = append(numbers, number)
	}
	return numbers
}

// isMostOf reports whether s is a subset of rows that has more than half of
// them. So periods 1 to 24 are most of 0 to 24, but units 1 to 3 are not.
func (s indexSet) isMostOf(rows indexSet) bool {
	return s.width == rows.width && s.width > 0 && 2*len(s.members) > len(rows.members) &&
		!slices.ContainsFunc(s.members, func(member []string) bool { _, exists := rows.places[keyOf(member)]; return !exists })
}

// fit returns where the family's indices run over the rows, or -1. Of several
// places it takes the one with most values, and then the last.
func (f *family) fit(rows indexSet) int {
	if f.periodic {
		return len(f.sets) - 1
	}
	if f.tuples.isMostOf(rows) {
		return 0
	}
	best := -1
	for at, set := range f.sets {
		if set.isMostOf(rows) && (best < 0 || len(set.members) >= len(f.sets[best].members)) {
			best = at
		}
	}
	return best
}

// rowsFor returns the index set that most variables run over. Among equals it
// prefers one of numbers, which is likely time, and then the larger.
func rowsFor(families []*family, wholeTuples bool) (best indexSet) {
	var bestRating [3]int
	for _, f := range families {
		candidates := f.sets
		if wholeTuples && len(f.sets) > 1 {
			candidates = []indexSet{f.tuples}
		} else if wholeTuples {
			continue
		}
		for _, rows := range candidates {
			rating := [3]int{0, min(len(numbersOf(rows.members)), 1), len(rows.members)}
			for _, other := range families {
				if other.fit(rows) >= 0 {
					rating[0] += len(other.places)
				}
			}
			if slices.Compare(rating[:], bestRating[:]) > 0 {
				best, bestRating = rows, rating
			}
		}
	}
	return best
}
