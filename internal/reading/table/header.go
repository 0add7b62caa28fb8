package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// delimiters are in order of preference: a heading more often holds a comma
// than any of the others.
const delimiters = "\t;|,"

// headerLines is how many lines are searched for the header.
const headerLines = 50

// headerStart is where a table may begin in its text, and how it is separated.
type headerStart struct {
	offset, skippedLines int
	delimiter            rune
	// found counts the expected columns that the line has.
	found int
}

// delimiterHint matches a first line such as "sep=;", which Excel obeys.
var delimiterHint = regexp.MustCompile(`^(?i)"?sep=([\t;|,:])"?[\t;, ]*\n`)

// findHeader returns the first line with the most of the expected columns. If no
// line has any, the shape of the lines tells the header from a title.
func (t *Table) findHeader(text string, expected []string) headerStart {
	text = text[:min(len(text), t.limits.headerBytes)]
	choices, hint := delimiters, delimiterHint.FindStringSubmatch(text)
	if t.sheet != "" {
		choices = string(sheetDelimiter)
	} else if hint != nil {
		choices = hint[1]
	}
	var starts []headerStart
	offset, skipped := 0, 0
	for line := range strings.Lines(text) {
		if isHint := skipped == 0 && hint != nil; !isHint && !isPadding(line) {
			delimiter, found := chooseDelimiter(text[offset:], choices, expected)
			starts = append(starts, headerStart{offset, skipped, delimiter, found})
			if found > 0 && found == len(expected) {
				break
			}
		}
		offset += len(line)
		if skipped++; skipped == headerLines {
			break
		}
	}
	if len(starts) == 0 {
		return headerStart{delimiter: rune(choices[len(choices)-1])}
	}
	if best := slices.MaxFunc(starts, func(a, b headerStart) int { return cmp.Compare(a.found, b.found) }); best.found > 0 {
		return best
	}
	return belowTitle(text, starts)
}

// belowTitle returns the first line that holds only words, stands above a number,
// and is wider than all before it. Failing that it returns the first line.
// A row of units or of holes is no wider than its header, so it is never taken for one.
func belowTitle(text string, starts []headerStart) headerStart {
	for i := 1; i+1 < len(starts); i++ {
		cells := func(line headerStart) []string {
			cells, _ := readCells(newReader(text[line.offset:], starts[i].delimiter))
			return cells
		}
		header := cells(starts[i])
		isAsWide := func(line headerStart) bool { return filledWidth(cells(line)) >= filledWidth(header) }
		if !slices.ContainsFunc(header, isNumber) && slices.ContainsFunc(cells(starts[i+1]), hasDigit) && !slices.ContainsFunc(starts[:i], isAsWide) {
			return starts[i]
		}
	}
	return starts[0]
}

// filledWidth counts cells up to the last one that is not empty.
func filledWidth(cells []string) int {
	width := len(cells)
	for width > 0 && cells[width-1] == "" {
		width--
	}
	return width
}

// isPadding reports whether a line has only empty cells.
func isPadding(line string) bool {
	return !strings.ContainsFunc(line, func(r rune) bool { return !isSpace(r) && r != '"' && !strings.ContainsRune(delimiters, r) })
}

// chooseDelimiter returns the delimiter under which the first row of text is
// most like a header, and how many of the expected columns it then has. Between
// equals it prefers one that splits the next row into as many cells.
func chooseDelimiter(text, choices string, expected []string) (best rune, mostFound int) {
	best = rune(choices[len(choices)-1])
	var bestRating [2]int
	for _, delimiter := range choices {
		reader := newReader(text, delimiter)
		header, err := readCells(reader)
		if err != nil {
			continue
		}
		evenness := 0
		if len(header) > 1 {
			evenness = 1
			if next, err := readCells(reader); err == nil && len(next) == len(header) {
				evenness = 2
			}
		}
		if rating := [2]int{countFound(header, expected), evenness}; slices.Compare(rating[:], bestRating[:]) > 0 {
			best, bestRating = delimiter, rating
		}
	}
	return best, bestRating[0]
}

func countFound(header, expected []string) int {
	found := 0
	for _, name := range expected {
		name = Normalize(name)
		if slices.ContainsFunc(header, func(heading string) bool { return Normalize(heading) == name }) {
			found++
		}
	}
	return found
}
