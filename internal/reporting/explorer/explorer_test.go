package explorer

import (
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

func TestChartsFollowTheIndexThatCounts(t *testing.T) {
	for names, want := range map[string]string{
		"v[1] v[2] v[3]":                            "v:@1[0 1 2]",
		"v[10] v[9]":                                "v:@9[1 0]",
		"v[t0] v[t1] w[Hour_07] w[Hour_08]":         "v:@0[0 1] w:@7[2 3]",
		"q[a,1] q[b,1] q[a,2] q[b,2]":               "q:a@1[0 2] q:b@1[1 3]",
		"q[1,a] q[2,a]":                             "q:a@1[0 1]",
		"q[1,1] q[1,2] q[2,1] q[2,2]":               "q:1@1[0 1] q:2@1[2 3]",
		"q[1,1] q[1,2] q[2,1] q[2,2] q[3,1] q[3,2]": "q:1@1[0 2 4] q:2@1[1 3 5]",
		"on[1] on[2] price[1] price[2]":             "price:@1[2 3] on:@1[0 1]",
		"x y v[1] x[item1] x[item2]":                "",
		"arc[1,2] arc[1,5] arc[2,3]":                "",
		"v[1,1] v[2] w[1] w[01]":                    "",
	} {
		var got []string
		for _, chart := range findCharts(reporting.SplitNames(strings.Fields(names), "")) {
			for _, c := range chart.Curves {
				got = append(got, fmt.Sprintf("%s:%s@%d%v", chart.Name, c.Label, c.First, c.Columns))
			}
		}
		if diff := cmp.Diff(want, strings.Join(got, " ")); diff != "" {
			t.Errorf("%s: %s", names, diff)
		}
	}
}

func TestSolutionsAreRefusedOnlyIfTheyPackTooLarge(t *testing.T) {
	const room, count = 100_000, 50_000
	random := rand.New(rand.NewPCG(1, 2))
	if packed, _ := packWithin(room, []string{"x"}, count, func(int) []float64 { return []float64{random.Float64()} }); packed != nil {
		t.Error("400 kB of noise fit in 100 kB")
	}
	if packed, _ := packWithin(room, []string{"x"}, count, func(int) []float64 { return []float64{0.1} }); packed == nil {
		t.Error("a constant does not fit")
	}
}

func TestEveryScriptIsLoadedAndCanStandInAPage(t *testing.T) {
	files, _ := fs.Glob(scripts, "web/*.js")
	for _, file := range files {
		if !slices.Contains(scriptOrder, strings.TrimSuffix(strings.TrimPrefix(file, "web/"), ".js")) {
			t.Errorf("%s is missing from scriptOrder", file)
		}
	}
	own, err := joinScripts()
	if err != nil {
		t.Fatal(err)
	}
	for _, forbidden := range []string{"</script", "<!--"} {
		if strings.Contains(strings.ToLower(string(own)+library), forbidden) {
			t.Errorf("a script holds %s", forbidden)
		}
	}
}

func TestLibraryIsTheOneInItsNote(t *testing.T) {
	note, err := os.ReadFile("d3/README.md")
	if err != nil {
		t.Fatal(err)
	}
	if sum := fmt.Sprintf("%x", sha256.Sum256([]byte(library))); !strings.Contains(string(note), sum) {
		t.Errorf("the note does not give the checksum %s", sum)
	}
}

// BenchmarkPage packs and writes 1,000 solutions of 2,000 values, a third of them noise.
func BenchmarkPage(b *testing.B) {
	const count = 1000
	names, row := make([]string, 2000), make([]float64, 2000)
	for i := range names {
		names[i] = fmt.Sprintf("x[%d]", i)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for b.Loop() {
		page := New(curveOf(count))
		page.AddSolutions(0, names, func(int) []float64 {
			for i := 0; i < len(row); i += 3 {
				row[i] = random.Float64()
			}
			return row
		})
		if _, err := page.Write(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}
