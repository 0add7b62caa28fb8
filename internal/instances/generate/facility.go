package generate

import "cmp"

// Limits on a generated facility location.
const (
	MaxSites     = 200
	MaxCustomers = 2000
)

// FacilitySize selects a facility location. A zero field means its default.
type FacilitySize struct {
	// The defaults are 10 sites and 30 customers.
	Sites, Customers int
	Seed             uint64
}

// Facility returns a facility location model and its data, with the sites and
// the customers spread evenly over a square.
func Facility(size FacilitySize) ([]File, error) {
	siteCount, customerCount := cmp.Or(size.Sites, 10), cmp.Or(size.Customers, 30)
	r, sites := newRandom(size.Seed, 0), make([][]string, siteCount)
	for i := range sites {
		sites[i] = wholeRow(numbered("site", i), r.between(10, 100), r.between(0, 100), r.between(0, 100))
	}
	r, customers := newRandom(size.Seed, 1), make([][]string, customerCount)
	for j := range customers {
		customers[j] = wholeRow(numbered("customer", j), r.between(0, 100), r.between(0, 100))
	}
	data := newDataFile("facility", size.Seed)
	data.table("SITES", "open_cost site_x site_y", sites)
	data.table("CUSTOMERS", "customer_x customer_y", customers)
	return data.files()
}
