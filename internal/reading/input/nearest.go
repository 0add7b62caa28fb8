package input

import (
	"cmp"
	"strings"
)

// Nearest returns the known name that word most likely misspells, or "" if none
// is close. Close means that, ignoring case, at most a third of the letters
// differ, or else that one name starts with the other, as "maximum" and "max" do.
func Nearest(word string, known []string) string {
	typed := []rune(strings.ToLower(Clip(word, MaxNameLength)))
	nearest, fewest, related := "", len(typed)/3+1, ""
	if len(typed) == 2 {
		fewest = 2
	}
	for _, name := range known {
		letters := []rune(strings.ToLower(Clip(name, MaxNameLength)))
		if max(len(typed)-len(letters), len(letters)-len(typed)) < fewest {
			if edits := editDistance(typed, letters); edits < fewest {
				nearest, fewest = name, edits
			}
		}
		shared := min(len(typed), len(letters))
		if related == "" && shared >= 3 && string(typed[:shared]) == string(letters[:shared]) {
			related = name
		}
	}
	return cmp.Or(nearest, related)
}

// Suggest returns the end of a message about an unknown word: the nearest known
// name or, if none is close, the first of them.
func Suggest(word string, known []string) string {
	const listed = 16
	if nearest := Nearest(word, known); nearest != "" {
		return "did you mean " + Quote(nearest) + "?"
	}
	names := make([]string, 0, listed+1)
	for i, name := range known {
		if i == listed {
			names = append(names, "...")
			break
		}
		names = append(names, Clip(name, 40))
	}
	return "the choices are " + strings.Join(names, ", ")
}

// editDistance counts insertions, deletions, substitutions and swaps of
// neighbours (the optimal string alignment distance).
func editDistance(a, b []rune) int {
	older, previous, current := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := range a {
		current[0] = i + 1
		for j := range b {
			substitution := previous[j]
			if a[i] != b[j] {
				substitution++
			}
			current[j+1] = min(substitution, previous[j+1]+1, current[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				current[j+1] = min(current[j+1], older[j-1]+1)
			}
		}
		older, previous, current = previous, current, older
	}
	return previous[len(b)]
}
