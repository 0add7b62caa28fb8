package generate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Limits on a generated knapsack.
const (
	MaxItems      = 10_000
	MaxObjectives = 10
	MaxLimits     = 20
)

// KnapsackSize selects a knapsack. A zero field means its default.
type KnapsackSize struct {
	// The defaults are 50 items, 2 objectives and 1 limit.
	Items, Objectives, Limits int
	// Shape is "linear" (the default: each item is taken or left), "concave"
	// (several of each, with diminishing returns) or "mixed" (concave, with
	// every third quantity continuous).
	Shape string
	Seed  uint64
}

// Shapes lists the values of KnapsackSize.Shape.
var Shapes = []string{"linear", "concave", "mixed"}

// Knapsack returns the TOML file of a knapsack and its items. Each capacity is
// half of what all items together would use.
func Knapsack(size KnapsackSize) ([]File, error) {
	items, objectives, limits := cmp.Or(size.Items, 50), cmp.Or(size.Objectives, 2), cmp.Or(size.Limits, 1)
	shape := cmp.Or(size.Shape, "linear")
	table := itemTable{random: newRandom(size.Seed, 0), rows: make([][]string, 1+items), linear: shape == "linear"}
	largest := table.addQuantities(shape)
	const itemsName = "knapsack-items.csv"
	text := fmt.Appendf(nil, "# A %s knapsack, generated with seed %d.\n", shape, size.Seed)
	text = fmt.Appendf(text, "# Each formula is in an item's columns and its quantity x, and is summed over the items.\n")
	text = fmt.Appendf(text, "problem = \"knapsack\"\nitems = %q\n", itemsName)
	for k := 1; k <= objectives; k++ {
		text = fmt.Appendf(text, "\n[[objectives]]\nname = \"profit%d\"\nmaximize = %q\n", k, table.addObjective(k))
	}
	for k := 1; k <= limits; k++ {
		use, total := table.addLimit(k, largest)
		text = fmt.Appendf(text, "\n[[limits]]\nname = \"weight%d\"\nuse = %q\ncapacity = %d\n", k, use, total/2)
	}
	return []File{{"knapsack.toml", text}, {itemsName, table.bytes()}}, nil
}

// itemTable grows by columns. Its first row is the header.
type itemTable struct {
	random
	rows   [][]string
	linear bool
}

func (t *itemTable) add(heading string, cell func(item int) string) {
	t.rows[0] = append(t.rows[0], heading)
	for item, row := range t.rows[1:] {
		t.rows[1+item] = append(row, cell(item))
	}
}

// draw adds a column of whole numbers from low to high, shown with the last
// places digits as a fraction, and returns the whole numbers.
func (t *itemTable) draw(heading string, low, high int64, places int) []int64 {
	values := make([]int64, len(t.rows)-1)
	t.add(heading, func(item int) string {
		values[item] = t.between(low, high)
		return decimal(values[item], places)
	})
	return values
}

// addQuantities adds the names and ranges, and returns each item's largest quantity.
func (t *itemTable) addQuantities(shape string) []int64 {
	t.add("name", func(item int) string { return numbered("item", item) })
	if t.linear {
		return slices.Repeat([]int64{1}, len(t.rows)-1)
	}
	largest := t.draw("max", 2, 4, 0)
	if shape == "mixed" {
		t.add("integer", func(item int) string { return [...]string{"0", "1", "1"}[item%3] })
	}
	return largest
}

// addObjective adds the columns of objective k and returns its formula.
func (t *itemTable) addObjective(k int) string {
	profit, bend := "p"+strconv.Itoa(k), "b"+strconv.Itoa(k)
	t.draw(profit, 10, 100, 0)
	switch {
	case t.linear:
		return profit + " * x"
	case k%3 == 1:
		t.draw(bend, 30, 200, 2)
		return profit + " * log(1 + " + bend + "*x)"
	case k%3 == 2:
		t.draw(bend, 20, 120, 2)
		return profit + "*x - " + bend + "*x^2"
	}
	t.draw(bend, 20, 90, 2)
	return profit + " * (1 - exp(-" + bend + "*x))"
}

// addLimit adds the columns of limit k, and returns its formula and what the
// largest quantities use of it.
func (t *itemTable) addLimit(k int, largest []int64) (use string, total int64) {
	weight, crowding := "w"+strconv.Itoa(k), "v"+strconv.Itoa(k)
	for item, value := range t.draw(weight, 10, 100, 0) {
		total += value * largest[item]
	}
	if t.linear {
		return weight + " * x", total
	}
	for item, value := range t.draw(crowding, 0, 5, 0) {
		total += value * largest[item] * largest[item]
	}
	return weight + "*x + " + crowding + "*x^2", total
}

func (t *itemTable) bytes() []byte {
	var text []byte
	for _, row := range t.rows {
		text = append(append(text, strings.Join(row, ",")...), '\n')
	}
	return text
}
