package table

import (
	"slices"
	"strings"
)

// delimiters are in order of preference: a heading more often holds a comma
// than any of the others.
const delimiters = "\t;|,"

// The header is sought within this much of the text.
const (
	headerLines = 50
	headerBytes = 1 << 18
)

// headerStart is where a table begins in its text, and how it is separated.
type headerStart struct {
	offset, skippedLines int
	delimiter            rune
}

func findHeader(text string, expected []string) headerStart {
	text = text[:min(len(text), headerBytes)]
	best, mostFound := headerStart{delimiter: ','}, -1
	offset, skipped := 0, 0
	for line := range strings.Lines(text) {
		if !isPadding(line) {
			if delimiter, found := chooseDelimiter(text[offset:], expected); found > mostFound {
				best, mostFound = headerStart{offset, skipped, delimiter}, found
			}
		}
		offset += len(line)
		skipped++
		if mostFound == len(expected) || skipped == headerLines {
			break
		}
	}
	return best
}

// isPadding reports whether a line is blank or is Excel's "sep=;".
func isPadding(line string) bool {
	rest := strings.TrimFunc(line, func(r rune) bool { return isSpace(r) || r == '"' || strings.ContainsRune(delimiters, r) })
	return rest == "" || strings.EqualFold(rest, "sep=")
}

// chooseDelimiter returns the delimiter under which the first row of text is
// most like a header, and how many of the expected columns it then has. Between
// equals it prefers one that splits the next row into as many cells.
func chooseDelimiter(text string, expected []string) (best rune, mostFound int) {
	best = ','
	var bestRating [2]int
	for _, delimiter := range delimiters {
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
