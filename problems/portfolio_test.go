package problems

import (
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/instances/generate"
)

func TestPortfolioFiles(t *testing.T) {
	const problem = "problem = 'portfolio'\n"
	enterFolder(t, map[string]string{
		"listed.toml": problem + "assets = 'port.txt'", "port.txt": "\uFEFF2\r\n.1 .2\r\n.05 .15\r\n1 1 1\r\n1 2 -.5\r\n2 2 1",
		"priced.toml": problem + "prices = 'prices.csv'", "prices.csv": "Date;A;B\r16.1.24;128,7;56,7\r15.1.24;99;54\r12.1.24;110;45\r11.1.24;100;50\r",
		"lost.toml": problem + "returns = 'price.csv'",
	})
	for path, file := range map[string]string{"listed.toml": "port.txt", "priced.toml": "prices.csv"} {
		in, err := Load(path, Options{})
		if err != nil || in.Kind != "portfolio" || !slices.Equal(in.Files, []string{path, file}) {
			t.Fatalf("got %+v, %v", in, err)
		}
		want := []float64{(0.04 + 0.0225 - 2*0.5*0.2*0.15) / 4, 0.075}
		if got := objectives(in, []float64{0.5, 0.5}); !slices.EqualFunc(got, want, near) {
			t.Errorf("%s: got %v, want %v", path, got, want)
		}
	}
	_, err := Load("lost.toml", Options{})
	expectMistake(t, err, `lost.toml:2: returns file price.csv: no such file; did you mean "prices.csv"?`)
}

func TestGeneratedPortfoliosAreFeasible(t *testing.T) {
	for seed, weeks := range []int{generate.MinWeeks, 3, 20, 156, generate.MaxWeeks} {
		assets := 1 + 9*seed
		files, err := generate.Portfolio(generate.PortfolioSize{Assets: assets, Periods: weeks, Seed: uint64(seed)})
		if err != nil {
			t.Fatal(err)
		}
		in := mustLoad(t, string(files[0].Data), string(files[1].Data))
		var x []float64
		for _, v := range programOf(in).Variables() {
			x = append(x, 0)
			if strings.HasSuffix(v.Name, "[bank1]") {
				x[v.Index] = 1
			}
		}
		if err := in.Model.Check(x); err != nil || len(x) != 2*assets {
			t.Errorf("seed %d: %d variables, and holding one asset gives %v", seed, len(x), err)
		}
	}
}
