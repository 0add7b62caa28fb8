package reform

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// largestMixture limits the shares of a mixture, since each gets a product with every flow.
const largestMixture = 30

// findMixtures notes for each continuous variable a row that makes it one of a few shares that sum to 1.
func (b *builder) findMixtures() {
	other := func(e sparse.Entry) bool { return e.Value != 1 || b.Integer[e.Index] || b.Implied[e.Index].Lower < 0 }
	for _, row := range b.Rows {
		if row.Lower != 1 || row.Upper != 1 || len(row.Entries) > largestMixture || slices.ContainsFunc(row.Entries, other) {
			continue
		}
		for _, e := range row.Entries {
			b.mixtures[e.Index] = row.Entries
		}
	}
}

// multiplyMixture relaxes quality*flow by a product for each share, if the quality is affine in several shares of one
// mixture and the flow has none of them. All qualities of a pool then have the same products, which RLT ties to
// the flow. That is the pq-formulation of pooling (Tawarmalani and Sahinidis 2002).
func (b *builder) multiplyMixture(quality, flow *expr.Node, sign float64) (product expr.Flat, ok bool) {
	f := expr.Flatten(quality).Merged()
	if len(f.Summands) > 0 || len(f.Linear) < 2 {
		return product, false
	}
	coefs, shares := sparse.Vector(f.Linear), b.mixtures[f.Linear[0].Index]
	ok = !slices.ContainsFunc(coefs, func(e sparse.Entry) bool { return shares.At(e.Index) == 0 })
	flow.EachVariable(func(j int) { ok = ok && shares.At(j) == 0 })
	if !ok {
		return product, false
	}
	y, factor, shift := b.shifted(flow)
	product.AddLinear(shift, f)
	product.AddVariable(factor*f.Constant, y)
	for _, share := range shares { // also those without a coefficient, since RLT needs them all
		coef := factor * coefs.At(share.Index)
		product.AddLinear(coef, b.centredProduct(share.Index, y, sign*expr.Sign(coef)))
	}
	return product, true
}
