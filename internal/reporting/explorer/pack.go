package explorer

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"math"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

const (
	// maxSolutionBytes is the most that the solutions of a front may add to a page.
	maxSolutionBytes = 50_000_000
	// blockValues is about how many values a click makes the browser inflate.
	blockValues = 1 << 16
)

// solutions holds the solutions of a front, compressed without loss.
type solutions struct {
	Names  []string `json:"names"`
	Charts []chart  `json:"charts"`
	// Times has the start of each period of a hydro plant, and Ticks a few and some more of them for an axis.
	Times []string           `json:"times,omitempty"`
	Ticks [][]reporting.Tick `json:"ticks,omitempty"`
	// Each block is a zlib stream of BlockRows solutions, the last of the rest.
	// It holds little-endian float64s column by column, since neighbours on a
	// front share most of their values.
	BlockRows int      `json:"blockRows"`
	Blocks    [][]byte `json:"blocks"`
}

// pack returns the solutions of some rows, or nil if there are none or they are too large for
// a page. The size is in bytes, and is estimated if they are too large.
func (f Front) pack(rows []int) (packed *solutions, size int) {
	if f.solution == nil {
		return nil, 0
	}
	packed, size = packWithin(maxSolutionBytes, f.names, len(rows), func(i int) []float64 { return f.solution(rows[i]) })
	if packed != nil {
		packed.describe(f.solution(0), f.Front)
	}
	return packed, size
}

// describe finds the charts, and the times in one solution.
func (s *solutions) describe(solution []float64, f reporting.Front) {
	names := reporting.SplitNames(s.Names, f.Kind)
	plant := reporting.PlantOf(s.Names, names)
	if plant == nil {
		s.Charts = findCharts(names)
		return
	}
	timeline := plant.Timeline(solution)
	s.Charts, s.Times = plantCharts(findCharts(names), plant, f.Currency()), timeline.Texts()
	for _, most := range []int{4, 8} {
		s.Ticks = append(s.Ticks, timeline.Ticks(most))
	}
}

func packWithin(room int, names []string, count int, solution func(row int) []float64) (s *solutions, size int) {
	const valueSize = 8
	s = &solutions{Names: names, Charts: []chart{}, BlockRows: max(1, blockValues/max(1, len(names)))}
	for first := 0; first < count; first += s.BlockRows {
		rows := min(s.BlockRows, count-first)
		plain := make([]byte, valueSize*rows*len(names))
		for row := range rows {
			for column, value := range solution(first + row) {
				binary.LittleEndian.PutUint64(plain[valueSize*(column*rows+row):], math.Float64bits(value))
			}
		}
		block := deflate(plain)
		if size += base64.StdEncoding.EncodedLen(len(block)); size > room {
			return nil, size / (first + rows) * count
		}
		s.Blocks = append(s.Blocks, block)
	}
	return s, size
}

func deflate(plain []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(plain) // A buffer takes every write.
	_ = w.Close()
	return packed.Bytes()
}
