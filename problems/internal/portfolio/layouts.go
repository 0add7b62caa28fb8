package portfolio

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// closes are the normalized names of a closing price, the best first, and quotes all that vendors give for a day.
var (
	closes = []string{"adj_close", "adjusted_close", "adjclose", "adjusted", "close"}
	quotes = slices.Concat(closes, []string{"open", "high", "low", "volume", "dividends", "stock_splits", "capital_gains", "repaired?"})
)

// tickerHeadings label the names of assets.
var tickerHeadings = []string{"ticker", "tickers", "symbol", "symbols"}

// open reads a table as pandas and yfinance may have saved it, and leaves it
// with one row of headings, a row for each date, and the column of dates found.
func (h *history) open(file table.File) (err error) {
	h.Table, err = file.Table("date")
	if err != nil || cmp.Or(h.Header[1:]...) == "" { // The line with "date" may be the last of several in the header.
		if whole, wholeErr := file.Table(); wholeErr == nil && len(whole.Rows) > 1 && (isStacked(whole) || namesIndex(whole.Rows[0])) {
			h.Table, err = whole, nil
		}
	}
	if err != nil {
		return err
	}
	if len(h.Rows) > 1 && isStacked(h.Table) {
		h.unstack()
	} else {
		h.keepCloses(splitHeadings(h.Header))
	}
	if len(h.Rows) > 1 && namesIndex(h.Rows[0]) {
		h.Header[0], h.Rows = "date", h.Rows[1:]
	}
	if h.date, err = h.findDates(); err != nil {
		return err
	}
	return h.pivot()
}

// namesIndex reports whether a row only says that the dates are below it.
func namesIndex(row table.Row) bool {
	return row.Cells[0] != "" && dateHeading.MatchString(table.Normalize(row.Cells[0])) && cmp.Or(row.Cells[1:]...) == ""
}

func namesQuotes(cells []string) bool {
	return slices.ContainsFunc(cells[1:], func(cell string) bool { return slices.Contains(closes, table.Normalize(cell)) })
}

// isStacked reports whether the header has two rows, of which one names the quotes and the other the assets.
func isStacked(t *table.Table) bool {
	second := t.Rows[0].Cells
	switch label := table.Normalize(second[0]); {
	case strings.ContainsFunc(label, unicode.IsDigit):
		return false
	case namesQuotes(second):
		return true
	case label == "": // and not a row of prices that lacks its date
		return namesQuotes(t.Header) && strings.ContainsFunc(strings.Join(second, ""), unicode.IsLetter)
	default:
		return namesQuotes(t.Header) && slices.Contains(tickerHeadings, label)
	}
}

func (h *history) unstack() {
	kinds, names := slices.Clone(h.Header), h.Rows[0].Cells
	if namesQuotes(names) {
		kinds, names = names, kinds
	}
	headings := make([]quoteHeading, len(kinds))
	for column, kind := range kinds {
		if slices.Contains(quotes, table.Normalize(kind)) {
			headings[column] = quoteHeading{names[column], table.Normalize(kind)}
		}
		if h.Header[column] = names[column]; column == 0 || names[column] == "" {
			h.Header[column] = kind
		}
	}
	if labels := []string{"price", "attributes"}; slices.Contains(labels, table.Normalize(kinds[0])) {
		h.Header[0] = ""
	}
	h.Rows = h.Rows[1:]
	h.keepCloses(headings)
}

// quoteHeading says which quote of which asset a column holds. It is empty for other columns.
type quoteHeading struct{ asset, quote string }

const anyQuote = `(?i:adj[ _.]?close|adjusted[ _.]close|adjusted|close|open|high|low|volume|dividends|stock[ _]splits|capital[ _]gains)`

// The ways to join a quote and an asset in one heading, as in Close_AAA, AAA.Close or ('Close', 'AAA').
var (
	quoteFirst = regexp.MustCompile(`^(?:\(')?(` + anyQuote + `)(?:', '|[ _.-])(.+?)(?:'\))?$`)
	quoteLast  = regexp.MustCompile(`^(?:\(')?(.+?)(?:', '|[ _.-])(` + anyQuote + `)(?:'\))?$`)
)

// splitHeadings returns nil unless some asset has several quotes, so that a heading such as "High Yield" stays a name.
func splitHeadings(header []string) []quoteHeading {
	headings, count := make([]quoteHeading, len(header)), map[string]int{}
	for column, heading := range header {
		if parts := quoteLast.FindStringSubmatch(heading); parts != nil && !slices.Contains(quotes, table.Normalize(heading)) {
			headings[column] = quoteHeading{parts[1], parts[2]}
		} else if parts := quoteFirst.FindStringSubmatch(heading); parts != nil && !slices.Contains(quotes, table.Normalize(heading)) {
			headings[column] = quoteHeading{parts[2], parts[1]}
		}
		headings[column].quote = table.Normalize(strings.ReplaceAll(headings[column].quote, ".", "_"))
		count[headings[column].asset]++
	}
	if !slices.ContainsFunc(headings, func(q quoteHeading) bool { return count[q.asset] > 1 && slices.Contains(closes, q.quote) }) {
		return nil
	}
	return headings
}

// keepCloses names the best closing price of each asset after it, and ignores its other quotes.
func (h *history) keepCloses(headings []quoteHeading) {
	best := map[string]int{}
	for _, q := range headings {
		if rank := slices.Index(closes, q.quote); rank >= 0 {
			best[q.asset] = max(best[q.asset], len(closes)-rank)
		}
	}
	for column, q := range headings {
		switch {
		case q.quote == "" || best[q.asset] == 0:
		case q.quote == closes[len(closes)-best[q.asset]]:
			h.Header[column] = q.asset
		default:
			h.Header[column], h.ignored[column] = q.asset+" "+q.quote, true
		}
	}
}

// pivot turns a table with a row for each date and asset into one with a column for each asset.
func (h *history) pivot() error {
	names, values := h.named(tickerHeadings...), h.named("return", "returns")
	if h.prices {
		values = h.named(slices.Concat(closes, []string{"price"})...)
	}
	if names < 0 || values < 0 || h.date < 0 {
		return nil
	}
	header, columns, dates := []string{"date"}, map[string]int{}, map[string]int{}
	var rows []table.Row
	for _, row := range h.Rows {
		name, err := h.Name(row, names)
		if columns[name] == 0 {
			columns[name], header = len(header), append(header, name)
			err = cmp.Or(err, input.Names{}.Add(h.At(row.Line), "asset", name))
		}
		if _, known := dates[row.Cells[h.date]]; !known {
			dates[row.Cells[h.date]], rows = len(rows), append(rows, table.Row{Line: row.Line})
		}
		if err != nil {
			return err
		}
	}
	if len(rows)*len(header) > mostHoles*len(h.Rows) {
		return h.At(h.HeaderLine).Errorf("the %d assets share few of the %d dates; every asset needs a %s on every date", len(columns), len(rows), h.noun())
	}
	for t := range rows {
		rows[t].Cells = make([]string, len(header))
	}
	h.lines = map[[2]int]int{}
	for _, row := range h.Rows {
		date, column := row.Cells[h.date], columns[row.Cells[names]]
		wide := rows[dates[date]]
		if first := h.lines[[2]int{wide.Line, column}]; first != 0 {
			return h.At(row.Line).Errorf("the %s of %s%s is already on line %d", h.noun(), input.Quote(header[column]), h.on(row), first)
		}
		wide.Cells[0], wide.Cells[column], h.lines[[2]int{wide.Line, column}] = date, row.Cells[values], row.Line
	}
	h.Header, h.Rows, h.date = header, rows, 0
	clear(h.ignored)
	return nil
}

// mostHoles limits the cells of a pivoted table for each that is given, which limits its size.
const mostHoles = 4

// locate returns a row with the line of one of its cells.
func (h *history) locate(row table.Row, column int) table.Row {
	row.Line = cmp.Or(h.lines[[2]int{row.Line, column}], row.Line)
	return row
}
