package main

import (
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestPageReportsWhatWasMeasured(t *testing.T) {
	folder := t.TempDir()
	if err := os.Mkdir(filepath.Join(folder, "images"), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := run(t.Context(), folder, weightedHours); err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile(filepath.Join(folder, "study.md"))
	if err != nil {
		t.Fatal(err)
	}
	again, err := measure(t.Context(), weightedHours) // The counts repeat.
	if err != nil {
		t.Fatal(err)
	}
	h := again.Last()
	for _, row := range []string{
		fmt.Sprintf("| 3 | %d | %d | %d | %d |", len(h.Off.Points), len(h.Final.Points), len(h.Eager.Points), len(h.Own.Points)),
		fmt.Sprintf("| 3 | %d | %d | %d | %d |", h.Off.Tree.Nodes, h.Off.Tree.Dominated, h.Off.Tree.Leaves, h.Own.Nodes),
		fmt.Sprintf("| `weighted-sum:0.001` | %d | %.4f |", len(again.Weighted[0].Points), again.Weighted[0].Hypervolume),
	} {
		if !strings.Contains(string(page), row) {
			t.Errorf("no row %s in\n%s", row, page)
		}
	}
	images := regexp.MustCompile(`images/[\w.-]+`).FindAllString(string(page), -1)
	if len(images) != 2 {
		t.Errorf("the page shows %q, want two figures", images)
	}
	for _, name := range images {
		data, _ := os.ReadFile(filepath.Join(folder, name))
		if _, err := png.DecodeConfig(strings.NewReader(string(data))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
