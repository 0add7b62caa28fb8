package portfolio

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/model"
)

// mostAssets limits the assets of a file. Their variance has two million terms.
const mostAssets = 2000

// budgetRounding lets n weights of 1/n, rounded to nine digits, fill the budget.
const budgetRounding = 1e-8

// The keys that can name the file of assets.
const (
	assetsKey  = "assets"
	pricesKey  = "prices"
	returnsKey = "returns"
)

// Problem is the limits on a portfolio, without its assets.
type Problem struct {
	// Source is the key that names the file of assets.
	Source string

	top                  settings.Section
	maxAssets            int
	minWeight, maxWeight float64
}

var layout = settings.Layout{
	{Heading: "", Keys: []string{"problem", assetsKey, pricesKey, returnsKey, "encoding", "max_assets", "min_weight", "max_weight"}},
}

// Read returns the problem that a TOML file describes.
func Read(top settings.Section) (*Problem, error) {
	top.Allow(layout)
	p := &Problem{Source: readSource(top), top: top}
	count := top.NumberOr("max_assets", mostAssets)
	if count < 1 || count != math.Trunc(count) {
		top.Failf("max_assets", "max_assets must be a whole number, 1 or more, not %s; leave it out for no limit", input.FormatNumber(count))
	}
	p.maxAssets = int(min(count, mostAssets))
	p.minWeight, p.maxWeight = readWeight(top, "min_weight", 0), readWeight(top, "max_weight", 1)
	if p.minWeight > p.maxWeight {
		top.Failf("min_weight", "min_weight %g is above max_weight %g", p.minWeight, p.maxWeight)
	}
	return p, top.Err()
}

func readSource(top settings.Section) (source string) {
	for _, key := range top.Keys() {
		if key != assetsKey && key != pricesKey && key != returnsKey {
			continue
		}
		if source != "" {
			top.Failf(key, "%s and %s both describe the assets; keep one of them", source, key)
		}
		source = key
	}
	if source == "" {
		top.Failf(pricesKey, `the portfolio has no assets; add prices = "prices.csv", returns = "returns.csv" or, for an OR-Library file, assets = "port.txt"`)
	}
	return source
}

func readWeight(top settings.Section, key string, fallback float64) float64 {
	weight := top.NumberOr(key, fallback)
	switch {
	case weight < 0:
		top.Failf(key, "%s %g is negative; assets cannot be sold short", key, weight)
	case weight > 1:
		top.Failf(key, "%s %g is above 1; a weight is a fraction of the budget, such as 0.05 for 5%%", key, weight)
	}
	return weight
}

// checkLimits refuses limits that no portfolio of so many assets meets. There
// is one of k assets if and only if k*minWeight <= 1 <= k*maxWeight.
func (p *Problem) checkLimits(assets int) error {
	fewest := math.Ceil((1 - budgetRounding) / p.maxWeight)
	switch {
	case fewest > float64(assets):
		return p.top.At("max_weight").Errorf("with max_weight %g, all %d assets together take only %.9g of the budget; raise it to 1/%[2]d or more",
			p.maxWeight, assets, float64(assets)*p.maxWeight)
	case fewest > float64(p.maxAssets):
		return p.top.At("max_assets").Errorf("max_assets is %d, but with max_weight %g it takes %g assets to spend the budget; raise one of the two",
			p.maxAssets, p.maxWeight, fewest)
	case fewest*p.minWeight > 1+budgetRounding:
		return p.top.At("min_weight").Errorf("with max_weight %g it takes %g assets to spend the budget, but so many at min_weight %g exceed it; move the two further apart",
			p.maxWeight, fewest, p.minWeight)
	}
	return nil
}

// market is the assets, with the mean and the covariance of their returns.
type market struct {
	names      []string
	mean       []float64
	covariance *mat.SymDense
}

// Model returns the model of the problem for the file that [Problem.Source] names.
func (p *Problem) Model(file table.File) (*model.Model, error) {
	assets, err := p.readMarket(file)
	if err != nil {
		return nil, err
	}
	if err := p.checkLimits(len(assets.names)); err != nil {
		return nil, err
	}
	m := model.New()
	weights := make([]model.Expr, len(assets.names))
	for i, name := range assets.names {
		weights[i] = m.Continuous("weight["+name+"]", 0, p.maxWeight)
	}
	m.Minimize("variance", assets.variance(weights))
	m.Maximize("return", model.Dot(assets.mean, weights))
	m.Require("budget", model.Sum(weights...).Between(1, 1))
	if p.minWeight > 0 || p.maxAssets < len(weights) {
		p.limitHoldings(m, assets.names, weights)
	}
	return m, nil
}

func (p *Problem) readMarket(file table.File) (*market, error) {
	if p.Source != assetsKey {
		return readHistory(file, p.Source == pricesKey)
	}
	text, err := input.Decode(file.Name, file.Data)
	if err != nil {
		return nil, err
	}
	return readORLibrary(file.Name, text)
}

// variance returns w'Qw, with one term for each pair of assets.
func (a *market) variance(weights []model.Expr) model.Expr {
	pairs := len(weights) * (len(weights) + 1) / 2
	coefficients, products := make([]float64, 0, pairs), make([]model.Expr, 0, pairs)
	for i, weight := range weights {
		coefficients, products = append(coefficients, a.covariance.At(i, i)), append(products, weight.Pow(2))
		for j := i + 1; j < len(weights); j++ {
			coefficients, products = append(coefficients, 2*a.covariance.At(i, j)), append(products, weight.Mul(weights[j]))
		}
	}
	return model.Dot(coefficients, products)
}

// limitHoldings switches each weight by a binary that says whether its asset is held.
func (p *Problem) limitHoldings(m *model.Model, names []string, weights []model.Expr) {
	held := make([]model.Expr, len(names))
	for i, name := range names {
		held[i] = m.Binary("held[" + name + "]")
		m.Require("max_weight["+name+"]", weights[i].AtMost(held[i].Times(p.maxWeight)))
		if p.minWeight > 0 {
			m.Require("min_weight["+name+"]", weights[i].AtLeast(held[i].Times(p.minWeight)))
		}
	}
	if p.maxAssets < len(held) {
		m.Require("max_assets", model.Sum(held...).AtMost(model.Const(float64(p.maxAssets))))
	}
}
