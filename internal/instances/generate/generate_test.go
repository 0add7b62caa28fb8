package generate

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"testing"
)

func TestDecimal(t *testing.T) {
	for scaled, want := range map[int64]string{0: "0", 5: "0.05", -5: "-0.05", 150: "1.5", 1000: "10", -1234: "-12.34"} {
		if got := decimal(scaled, 2); got != want {
			t.Errorf("decimal(%d, 2) = %s, want %s", scaled, got, want)
		}
	}
	if got := decimal(100, 0); got != "100" {
		t.Errorf("decimal(100, 0) = %s", got)
	}
}

func mustHydro(t *testing.T, size HydroSize) []File {
	t.Helper()
	files, err := Hydro(size)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestPricesArePositiveAndFollowTheWeek(t *testing.T) {
	for seed := range uint64(10) {
		lines := strings.Fields(string(mustHydro(t, HydroSize{Periods: MaxPeriods, Seed: seed})[1].Data))[1:]
		var byHour [168]float64
		lowest := math.Inf(1)
		for period, line := range lines {
			price, err := strconv.ParseFloat(strings.Split(line, ",")[1], 64)
			if err != nil {
				t.Fatal(err)
			}
			byHour[period%168] += price
			lowest = min(lowest, price)
		}
		night, evening, sundayEvening := byHour[3], byHour[18], byHour[6*24+18]
		if len(lines) != MaxPeriods || lowest <= 0 || evening < 2*night || evening < 1.2*sundayEvening {
			t.Errorf("seed %d: %d periods, lowest price %g, sums %g, %g, %g", seed, len(lines), lowest, night, evening, sundayEvening)
		}
	}
}

func TestALongerHorizonExtendsAShorterOne(t *testing.T) {
	day, week := mustHydro(t, HydroSize{Periods: 24, Seed: 7}), mustHydro(t, HydroSize{Seed: 7})
	if !bytes.Equal(day[0].Data, week[0].Data) || !bytes.HasPrefix(week[1].Data, day[1].Data) {
		t.Error("the day is not the start of the week")
	}
	if other := mustHydro(t, HydroSize{Seed: 8}); bytes.Equal(other[1].Data, week[1].Data) {
		t.Error("two seeds give the same series")
	}
}
