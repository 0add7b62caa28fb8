package generate

import "cmp"

// MaxSensors limits a generated sensor placement.
const MaxSensors = 100_000

// SensorsSize selects a sensor placement. The default is 100 sensors.
type SensorsSize struct {
	Sensors int
	Seed    uint64
}

// Sensors returns a sensor placement model and its data. Dearer sensors tend to use less energy.
func Sensors(size SensorsSize) ([]File, error) {
	count := cmp.Or(size.Sensors, 100)
	r, rows := newRandom(size.Seed, 0), make([][]string, count)
	for i := range rows {
		price := r.between(10, 100)
		rows[i] = wholeRow(numbered("sensor", i), price, r.between(20_000, 100_000)/(price+20))
	}
	data := newDataFile("sensors", size.Seed)
	data.table("SENSORS", "price drain", rows)
	return data.files()
}
