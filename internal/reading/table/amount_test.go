package table

import "testing"

func TestAmountsOfMoney(t *testing.T) {
	for cell, want := range map[string]float64{
		"$2.35": 2.35, "(25.04)": -25.04, "($25.04)": -25.04, "$(25.04)": -25.04, "-$2.35": -2.35, "$-2.35": -2.35, "$ 1,234.50": 1234.5,
		"2,35 €": 2.35, "−2,35\u00a0€": -2.35, "(2,35 €)": -2.35, "EUR 7": 7, "R$ 1.234,56": 1234.56, "12 kr": 12,
	} {
		if got, _, ok := parseCell(cell); !ok || got != want {
			t.Errorf("%s gives %g, %t", cell, got, ok)
		}
	}
	for _, cell := range []string{"$", "()", "(25.04", "25.04)", "(-3)", "-$-3", "$3 each", "3 MW", "$."} {
		if got, _, ok := parseCell(cell); ok {
			t.Errorf("%s gives %g", cell, got)
		}
	}
	if !isAmbiguous("$1,234") || !isAmbiguous("(1.234)") {
		t.Error("an amount hides that its mark is ambiguous")
	}
}
