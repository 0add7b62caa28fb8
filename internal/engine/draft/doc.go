// Package draft is an extended form under construction, which the steps of package reform
// share. It keeps the bounds that are implied, takes back an attempt that fails, and follows
// the debug solution through every variable that is added or fixed.
package draft
