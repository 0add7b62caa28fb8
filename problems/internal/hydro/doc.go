// Package hydro schedules a pumped-storage plant, or a valley of reservoirs that
// flow into each other. The model of a station follows Borghetti, D'Ambrosio, Lodi
// and Martello (2008), with the water that is left as an objective.
//
// [Read] and [Plant.ReadSeries] check the user's files, and [Plant.Model] states the
// mathematics: model.go the water, operation.go the units, and starts.go their
// starts. [Plant.WhyInfeasible] finds the limits that conflict. Package hydroplan
// says how solutions are drawn.
//
// A checkpoint holds a fingerprint of the model. So a plant with one [reservoir] must
// keep its variables, bounds and rows, in their order, unless it uses a new key.
package hydro
