package problems

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	waterFile   = "problem = 'water'\nnetwork = 'n.inp'\ndiameters = 'd.csv'\nmin_pressure = 20\n"
	networkFile = "[TITLE]\nВодопровод\n[JUNCTIONS]\na 10 4 day\n[RESERVOIRS]\nr 50\n[PIPES]\np r a 100 200 130\n[PATTERNS]\nday 1 3\n[OPTIONS]\nUNITS LPS\n"
)

func TestWaterFilesSavedOnWindows(t *testing.T) {
	for _, saved := range []encoding.Encoding{unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), charmap.Windows1251} {
		network, err := saved.NewEncoder().String(strings.ReplaceAll(networkFile, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		enterFolder(t, map[string]string{"p.toml": waterFile + "pattern_period = 2", "n.inp": network, "d.csv": "Cost per m;Diameter mm\r\n7,5;101,6\r\n"})
		in, err := Load("p.toml", Options{})
		if err != nil || in.Kind != "water" || !slices.Equal(in.Files, []string{"p.toml", "n.inp", "d.csv"}) {
			t.Fatalf("%v: got %+v, %v", saved, in, err)
		}
		s := &solution{in: in, x: make([]float64, len(programOf(in).Variables()))}
		s.set("size[p,101.6]", 1)
		if flow, cost := programOf(in).Variables()[s.index("flow[p]")].Lower, objectives(in, s.x)[0]; flow != 12 || cost != 750 {
			t.Errorf("%v: the flow is %g and the cost %g", saved, flow, cost)
		}
	}
}

func TestWaterNeedsAllItsFiles(t *testing.T) {
	enterFolder(t, map[string]string{"p.toml": waterFile, "n.inp": networkFile})
	_, err := Load("p.toml", Options{})
	expectMistake(t, err, "p.toml:3: diameters file d.csv: ")
	_, err = Load("n.inp", Options{})
	expectMistake(t, err, `n.inp: this is an EPANET network, not a problem; give a TOML file with the lines problem = "water", network = "n.inp"`)
}
