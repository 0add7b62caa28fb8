package portfolio

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func TestMistakesInAListing(t *testing.T) {
	for _, test := range []struct{ old, replacement, want string }{
		{threeAssets, "\n", "data:1: the file is empty"},
		{threeAssets, pricesTable, "data:1: expected the number of assets"},
		{threeAssets, "3\n.01 .1\n", "data:2: the file ends after 1 of its 3 assets"},
		{"3\n", "1e12\n", "data:1: the number of assets must be a whole number from 1 to 2000"},
		{"3\n", "4\n", `data:5: expected the mean return and standard deviation of asset 4 of 4, but found "1 1 1.0"`},
		{"3\n", "2\n", "data:4: after the 2 assets, expected two asset numbers"},
		{".02 .2", ".02 -.2", "data:3: the standard deviation of asset 2 is negative"},
		{".02 .2", ".02 1e200", "data:3: 1e+200 is beyond the limit"},
		{"1 2 .5", "1 2 nan", "data:6: after the 3 assets, expected"},
		{"1 2 .5", "0 2 .5", "data:6: there is no asset 0"},
		{"1 2 .5", "1 2 1.5", "data:6: the correlation of assets 1 and 2 is 1.5, outside [-1, 1]"},
		{"1 1 1.0", "1 1 .01", "data:5: the correlation of asset 1 with itself is 0.01, not 1"},
		{"2 3 .1", "2 1 .5", "data:9: the correlation of assets 2 and 1 is already given on line 6"},
		{"1 3 -.2\n", "", "data:6: the correlation of assets 1 and 3 is missing after this line"},
		{"3 3 1.0\n", "", "data:9: the correlation of assets 3 and 3 is missing"},
		{"2 3 .1", "2 3 .9", "data:6: the covariance matrix is not positive semidefinite: the correlations among assets 1, 2 and 3 " +
			"contradict each other (0.5 on line 6, -0.2 on line 7, 0.9 on line 9)"},
	} {
		_, err := readORLibrary("data", strings.Replace(threeAssets, test.old, test.replacement, 1))
		expectMistake(t, err, test.want)
	}
}

func TestARisklessAssetContradictsNothing(t *testing.T) {
	text := strings.NewReplacer(".04 .5", ".04 0", "2 3 .1", "2 3 .9", "3 3 1.0", "3 3 0").Replace(threeAssets)
	if got := mustBuild(t, "assets = 'data'", text).Minimized([]float64{0, 0, 1}); got[0] != 0 {
		t.Errorf("the variance is %g", got[0])
	}
}

func listingOf(count int, correlation func(i, j int) float64) string {
	text := fmt.Appendf(nil, "%d\n%s", count, strings.Repeat(".01 .1\n", count))
	for i := range count {
		text = fmt.Appendf(text, "%d %[1]d 1\n", i+1)
		for j := i + 1; j < count; j++ {
			text = fmt.Appendf(text, "%d %d %g\n", i+1, j+1, correlation(i, j))
		}
	}
	return string(text)
}

// Among k assets a common correlation r is possible if and only if r >= -1/(k-1).
func TestEqualCorrelations(t *testing.T) {
	everyThird := func(r float64) func(i, j int) float64 {
		return func(i, j int) float64 {
			if i%3 == 0 && j%3 == 0 {
				return r
			}
			return 0
		}
	}
	mustBuild(t, "assets = 'data'", listingOf(15, everyThird(-0.25)))
	const refusal = "data: the covariance matrix is not positive semidefinite: the correlations among assets 1, 4, 7, 10"
	_, err := readORLibrary("data", listingOf(30, everyThird(-0.2501)))
	expectMistake(t, err, refusal+" and 13 contradict")
	_, err = readORLibrary("data", listingOf(90, everyThird(-0.051)))
	expectMistake(t, err, refusal+", 13, 16, 19, 22, 25, 28, 31, 34 and 9 more contradict")
}

func sampleCorrelation(random *rand.Rand, dates, assets int) *mat.SymDense {
	returns, correlation := mat.NewDense(dates, assets, nil), &mat.SymDense{}
	returns.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, returns)
	stat.CorrelationMatrix(correlation, returns, nil)
	return correlation
}

func TestSingularCorrelationsPass(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, dates := range []int{2, 3, 20, 150} {
		mustBuild(t, "assets = 'data'", listingOf(200, sampleCorrelation(random, dates, 200).At))
	}
}

func TestContradictionsAgreeWithEigenvalues(t *testing.T) {
	random, found := rand.New(rand.NewPCG(2, 1)), 0
	for range 300 {
		all := random.Perm(3 + random.IntN(15))
		correlation := sampleCorrelation(random, len(all)+3, len(all))
		correlation.SetSym(0, 1, 2*random.Float64()-1)
		indefinite := func(assets []int) bool {
			var part mat.SymDense
			var eigen mat.EigenSym
			part.SubsetSym(correlation, assets)
			return eigen.Factorize(&part, false) && eigen.Values(nil)[0] < 0
		}
		set := contradiction(correlation, all)
		if indefinite(all) != (set != nil) || set != nil && !indefinite(set) {
			t.Fatalf("got %v for\n%v", set, mat.Formatted(correlation))
		}
		for k := range set {
			found++
			if indefinite(slices.Delete(slices.Clone(set), k, k+1)) {
				t.Errorf("%v contradict each other without %d", set, set[k])
			}
		}
	}
	if found == 0 {
		t.Error("no matrix was indefinite")
	}
}

func BenchmarkLargestListing(b *testing.B) {
	text := listingOf(mostAssets, func(int, int) float64 { return 0.312345 })
	for b.Loop() {
		if _, err := build("assets = 'data'", text); err != nil {
			b.Fatal(err)
		}
	}
}
