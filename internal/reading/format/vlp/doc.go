// Package vlp reads the multi-objective linear programs of Bensolve (Löhne and
// Weißing 2017). Start at [Read].
package vlp
