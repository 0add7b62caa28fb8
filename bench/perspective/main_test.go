package main

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto/internal/instances/generate"
)

// With one objective and indicators that are in no other row, all three strong forms have the same relaxation.
func TestTheStrongFormsAgreeOnSensors(t *testing.T) {
	small := family{name: "small", generate: func() ([]generate.File, error) { return generate.Sensors(generate.SensorsSize{Sensors: 12}) }}
	var table strings.Builder
	if err := report(t.Context(), &table, []family{small}, time.Minute); err != nil {
		t.Fatal(err)
	}
	gaps := map[string]float64{}
	for line := range strings.Lines(table.String()) {
		if cells := strings.Split(line, " | "); len(cells) == 5 {
			gaps[cells[1]], _ = strconv.ParseFloat(strings.TrimSuffix(cells[2], "%"), 64)
		}
	}
	if spread := max(gaps["cuts"], gaps["ap2r"], gaps["p2r"]) - min(gaps["cuts"], gaps["ap2r"], gaps["p2r"]); spread > 0.01 || gaps["off"] < 5+gaps["cuts"] {
		t.Errorf("the root gaps are %v", gaps)
	}
}
