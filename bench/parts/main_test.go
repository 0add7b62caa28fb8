package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestTableHasARowForEachNumberOfParts(t *testing.T) {
	s := settings{counts: []int{1, 3}, instances: []string{"generate knapsack --items 15"}}
	var text strings.Builder
	if err := s.run(t.Context(), t.TempDir(), &text); err != nil {
		t.Fatal(err)
	}
	const figures = `( \S+ \|){7}\n`
	if !regexp.MustCompile(`--items 15 \| 1 \|` + figures + `.*--items 15 \| 3 \|` + figures + `$`).MatchString(text.String()) {
		t.Errorf("got\n%s", &text)
	}
}
