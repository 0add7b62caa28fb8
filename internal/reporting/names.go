package reporting

import (
	"regexp"
	"slices"
	"strings"
)

// Name is the name of a variable, taken apart: flow[francis,3] is of the family "flow".
type Name struct {
	Family  string
	Indices []string
}

// SplitNames takes the names of a solution apart. The built-in problems put a user's text in the
// first index as it is, so x[map, large] may be one item. The kind of the model settles that if it is
// known. Otherwise the other names tell: if a family is no regular list, all but its last
// numbers is one index, and so is a whole list of which no part recurs in another.
func SplitNames(full []string, kind string) []Name {
	names, families := make([]Name, len(full)), map[string][]int{}
	for i, text := range full {
		names[i].Family, names[i].Indices = splitName(text)
		family, list, ok := cutList(text)
		if ok && (hasItems(kind) || !strings.Contains(list, "].") && !strings.Contains(list, "][")) {
			families[family] = append(families[family], i)
		}
	}
	shared := sharedIndices(names)
	for family, members := range families {
		numbers := 0
		switch {
		case kind == "water" && family == "size": // size[pipe,mm]
			numbers = 1
		case hasItems(kind):
		case !isRegular(full, names, members) || hasOwnQuotes(full, members):
			numbers = len(full[members[0]])
			for _, i := range members {
				numbers = min(numbers, strings.Count(lastNumbers.FindString(full[i]), ","))
			}
		case slices.ContainsFunc(members, func(i int) bool { return isTuple(full[i], names[i], shared) }):
			continue
		}
		for _, i := range members {
			_, list, _ := cutList(full[i])
			parts := strings.Split(list, ",")
			text := max(1, len(parts)-numbers)
			names[i] = Name{family, append([]string{strings.Join(parts[:text], ",")}, parts[text:]...)}
		}
	}
	return names
}

// hasItems reports whether the variables of a kind of model are indexed by just the name of an item, an asset, a pipe or a junction.
func hasItems(kind string) bool { return kind == "knapsack" || kind == "portfolio" || kind == "water" }

// sharedIndices returns the indices that stand in two different lists.
func sharedIndices(names []Name) map[string]bool {
	lists, shared := map[string][]string{}, map[string]bool{}
	for _, name := range names {
		for _, index := range name.Indices {
			if earlier, seen := lists[index]; !seen {
				lists[index] = name.Indices
			} else if !slices.Equal(earlier, name.Indices) {
				shared[index] = true
			}
		}
	}
	return shared
}

// isTuple reports whether a name shows that its commas separate indices.
func isTuple(full string, name Name, shared map[string]bool) bool {
	_, list, _ := cutList(full)
	return onlyNumbers.MatchString(list) || quotedIndex.MatchString(list) || slices.ContainsFunc(name.Indices, func(index string) bool { return shared[index] })
}

// hasOwnQuotes reports whether a family has a word in quotes beside one without. A modelling
// language quotes either every word or only what needs it, so those quotes are the user's.
func hasOwnQuotes(full []string, members []int) bool {
	has := func(pattern *regexp.Regexp) bool {
		return slices.ContainsFunc(members, func(i int) bool { _, list, _ := cutList(full[i]); return pattern.MatchString(list) })
	}
	return has(quotedWord) && has(bareWord)
}

var (
	lastNumbers = regexp.MustCompile(`(,\d+)+\]$`)
	onlyNumbers = regexp.MustCompile(`^[\d,. -]*$`)
	quotedWord  = regexp.MustCompile(`^'\pL[\pL\d _-]*'$`)
	bareWord    = regexp.MustCompile(`^\pL`)
	// spacedNumbers matches a list that has a blank after each comma, and numbers there.
	spacedNumbers = regexp.MustCompile(`^[^,]*(, \d+)+$`)
	// quotedIndex matches what a modelling language writes. It takes double quotes only where it must.
	quotedIndex = regexp.MustCompile(`'[^']*'|"[^"]*[',\[\]][^"]*"`)
)

// cutList returns what stands before and within the outer brackets of a name.
func cutList(full string) (family, list string, ok bool) {
	family, list, _ = strings.Cut(full, "[")
	list, closed := strings.CutSuffix(list, "]")
	return family, list, closed && family != "" && list != ""
}

// isRegular reports whether the members of a family are lists of indices as a modelling language writes them.
func isRegular(full []string, names []Name, members []int) bool {
	_, first, _ := cutList(full[members[0]])
	return !slices.ContainsFunc(members, func(i int) bool {
		_, list, _ := cutList(full[i])
		if strings.ContainsAny(list, `'"`) {
			list = quotedIndex.ReplaceAllString(list, "q")
		}
		return len(names[i].Indices) != len(names[members[0]].Indices) && !onlyNumbers.MatchString(list+first) ||
			names[i].Indices == nil || strings.Count(list, "[") != strings.Count(list, "]") || strings.Contains(list, `"`) ||
			strings.Contains(list, ", ") && !spacedNumbers.MatchString(list)
	})
}

// splitName takes flow[francis,3] apart into "flow" and the indices "francis"
// and "3". Commas within inner brackets, or within the quotes that AMPL and
// Pyomo put around an index, do not separate. A name of any other form comes
// back whole.
func splitName(full string) (name string, indices []string) {
	name, rest, ok := cutList(full)
	if !ok {
		return full, nil
	}
	for {
		index, length, ok := firstIndex(rest)
		if !ok {
			return full, nil
		}
		if indices = append(indices, index); length == len(rest) {
			return name, indices
		}
		rest = rest[length+1:]
	}
}

// firstIndex returns the first of a list of indices and its length in the list.
// It fails on a bracket that closes the list, as in a[1].b[2].
func firstIndex(list string) (index string, length int, ok bool) {
	if list != "" && (list[0] == '\'' || list[0] == '"') {
		if quoted, _, closed := strings.Cut(list[1:]+",", list[:1]+","); closed {
			return quoted, len(quoted) + 2, true
		}
	}
	depth := 0
	for ; length < len(list) && (list[length] != ',' || depth > 0); length++ {
		switch list[length] {
		case '[':
			depth++
		case ']':
			if depth--; depth < 0 {
				return "", 0, false
			}
		}
	}
	return strings.TrimSpace(list[:length]), length, true
}
