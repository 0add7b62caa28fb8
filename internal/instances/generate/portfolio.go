package generate

import (
	"cmp"
	"fmt"
	"time"
)

// Limits on a generated portfolio.
const (
	MaxAssets = 2000
	MinWeeks  = 2
	MaxWeeks  = 2600
)

// PortfolioSize selects a history of prices. A zero field means its default.
type PortfolioSize struct {
	// The defaults are 30 assets and 156 weeks of returns.
	Assets, Periods int
	Seed            uint64
}

var sectors = [...]string{"bank", "energy", "food", "health", "tech"}

// Prices are in hundredths of a cent, and stay in this range so that they
// neither round to zero nor overflow.
const leastPrice, mostPrice = 1e4, 1e10

// stock follows a factor model. Its weekly return, in basis points, is
// drift + beta*market/100 + its sector's move + noise of its own volatility.
type stock struct {
	random
	price, drift, beta, volatility int64
}

// Portfolio returns the TOML file of a portfolio and its weekly prices. It may
// hold a third of the assets, and at most ten.
func Portfolio(size PortfolioSize) ([]File, error) {
	assets, weeks := cmp.Or(size.Assets, 30), cmp.Or(size.Periods, 156)
	prices := File{"portfolio-prices.csv", priceHistory(size.Seed, assets, weeks)}
	text := fmt.Appendf(nil, `# A portfolio of fictitious stocks, generated with seed %d.
problem = "portfolio"
prices = %q  # one row a week, one column an asset
max_assets = %d
min_weight = 0.05  # of an asset that is held
max_weight = 1
`, size.Seed, prices.Name, min(10, (assets+2)/3))
	return []File{{"portfolio.toml", text}, prices}, nil
}

// priceHistory gives the factors and each stock a stream of their own, so that
// more weeks or stocks leave the others as they are.
func priceHistory(seed uint64, assets, weeks int) []byte {
	text, stocks := []byte("date"), make([]stock, assets)
	for i := range stocks {
		r := newRandom(seed, uint64(1+i))
		beta := r.between(40, 160)
		stocks[i] = stock{r, r.between(20, 200) * 1e4, beta/5 + r.between(-10, 10), beta, beta + r.between(100, 250)}
		text = fmt.Appendf(text, ",%s", numbered(sectors[i%len(sectors)], i/len(sectors)))
	}
	factors, firstFriday := newRandom(seed, 0), time.Date(2021, time.January, 1, 0, 0, 0, 0, time.UTC)
	for week := range weeks + 1 {
		text = fmt.Appendf(text, "\n%s", firstFriday.AddDate(0, 0, 7*week).Format(time.DateOnly))
		market, moves := factors.bell(180), [len(sectors)]int64{}
		for k := range moves {
			moves[k] = factors.bell(120)
		}
		for i := range stocks {
			text = fmt.Appendf(text, ",%s", decimal(stocks[i].price/100, 2))
			stocks[i].advance(market, moves[i%len(sectors)])
		}
	}
	return append(text, '\n')
}

func (s *stock) advance(market, sector int64) {
	points := s.drift + s.beta*market/100 + sector + s.bell(s.volatility)
	s.price = min(max(s.price+s.price*points/10_000, leastPrice), mostPrice)
}

// bell draws around zero with about the given standard deviation, as the sum of three even draws.
func (r random) bell(deviation int64) int64 {
	return r.between(-deviation, deviation) + r.between(-deviation, deviation) + r.between(-deviation, deviation)
}
