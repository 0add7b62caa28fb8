// Package hydro schedules a pumped-storage plant with one reservoir, for revenue
// and for the water left at the end. The model follows Borghetti, D'Ambrosio,
// Lodi and Martello (2008), with the final volume as an objective.
//
// [Read] and [Plant.ReadSeries] check the user's files, and [Plant.Model] states
// the mathematics. Package hydroplan says how its solutions are drawn.
package hydro
