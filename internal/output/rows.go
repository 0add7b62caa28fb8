package output

import (
	"encoding/csv"
	"io"
	"strconv"
)

// pointColumn heads the column that links a front to its solutions.
const pointColumn = "point"

// writeRows writes a CSV table with a numbered row for each of count points.
// It is done with one result of values before it asks for the next.
func writeRows(w io.Writer, names []string, count int, values func(point int) []float64) error {
	header := []string{pointColumn}
	for _, name := range names {
		header = append(header, guard(name))
	}
	if err := csv.NewWriter(w).WriteAll([][]string{header}); err != nil {
		return err
	}
	var line []byte
	for point := range count {
		line = strconv.AppendInt(line[:0], int64(point+1), 10)
		for _, v := range values(point) {
			line = appendNumber(append(line, ','), v)
		}
		line = append(line, '\n')
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}
