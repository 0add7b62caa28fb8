package simplex

// activeColumns lists the columns that are not fixed and sums up the others.
// Deep in a search tree most columns are fixed, and no loop pays for them.
type activeColumns struct {
	list     []int
	slot     []int // place in list, by column
	nonzeros int   // in the listed columns

	fixedActivity []sum // by row
	fixedCost     sum
	updates       int // of those sums since they were exact
}

func newActiveColumns(n int) activeColumns {
	a := activeColumns{list: make([]int, n), slot: make([]int, n)}
	for j := range n {
		a.list[j], a.slot[j] = j, j
	}
	return a
}

// activate returns a fixed column to the problem.
func (lp *LP) activate(j int) {
	a := &lp.active
	a.slot[j] = len(a.list)
	a.list = append(a.list, j)
	a.nonzeros += len(lp.columns[j])
	lp.addFixed(j, -lp.lower[j])
	lp.reducedCost[j] = lp.cost[j] - lp.columns[j].Dot(lp.dual)
}

// deactivate takes a column that has just been fixed out of the problem.
func (lp *LP) deactivate(j int) {
	a := &lp.active
	last := a.list[len(a.list)-1]
	a.list[a.slot[j]], a.slot[last] = last, a.slot[j]
	a.list = a.list[:len(a.list)-1]
	a.nonzeros -= len(lp.columns[j])
	lp.addFixed(j, lp.lower[j])
}

func (lp *LP) addFixed(j int, amount float64) {
	if amount != 0 {
		for _, e := range lp.columns[j] {
			lp.active.fixedActivity[e.Index].add(e.Value * amount)
		}
		lp.active.fixedCost.add(lp.cost[j] * amount)
		lp.active.updates++
	}
}

// sumFixedColumns recomputes the sums, which rounding errors creep into.
func (lp *LP) sumFixedColumns() {
	a := &lp.active
	clear(a.fixedActivity)
	a.fixedCost, a.nonzeros = sum{}, 0
	for j, column := range lp.columns {
		if lp.lower[j] == lp.upper[j] {
			lp.addFixed(j, lp.lower[j])
		} else {
			a.nonzeros += len(column)
		}
	}
	a.updates = 0
}
