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
	var best headerStart
	bestScore, offset, skipped := 0, 0, 0
	for line := range strings.Lines(text) {
		if skipped == headerLines {
			break
		}
		if !isPadding(line) {
			for _, delimiter := range delimiters {
				if score := scoreHeader(text[offset:], delimiter, expected); score > bestScore &&
					(bestScore == 0 || offset == best.offset || score/perExpectedColumn > bestScore/perExpectedColumn) {
					best, bestScore = headerStart{offset, skipped, delimiter}, score
				}
			}
		}
		offset += len(line)
		skipped++
	}
	if bestScore <= 1 {
		best.delimiter = ','
	}
	return best
}

// isPadding reports whether a line is blank or is Excel's "sep=;".
func isPadding(line string) bool {
	rest := strings.TrimFunc(line, func(r rune) bool { return isSpace(r) || r == '"' || strings.ContainsRune(delimiters, r) })
	return rest == "" || strings.EqualFold(rest, "sep=")
}

// perExpectedColumn outweighs all other signs of a header.
const perExpectedColumn = 4

// scoreHeader rates the first row of text as a header, from 1 upward.
func scoreHeader(text string, delimiter rune, expected []string) int {
	reader := newReader(text, delimiter)
	header, err := readCells(reader)
	score := 1
	if err != nil {
		return score
	}
	if len(header) > 1 {
		score++
		if next, err := readCells(reader); err == nil && len(next) == len(header) {
			score++
		}
	}
	for _, name := range expected {
		if slices.ContainsFunc(header, func(heading string) bool { return Normalize(heading) == Normalize(name) }) {
			score += perExpectedColumn
		}
	}
	return score
}
