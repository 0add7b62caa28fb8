package portfolio

import (
	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/model"
)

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
