package explorer

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"math"
)

const (
	// MaxSolutionBytes is the most that the solutions of a front may add to a page.
	MaxSolutionBytes = 50_000_000
	// blockValues is about how many values a click makes the browser inflate.
	blockValues = 1 << 16
)

// Solutions holds the solutions of a front, compressed without loss.
type Solutions struct {
	Names  []string `json:"names"`
	Charts []chart  `json:"charts"`
	// Each block is a zlib stream of BlockRows solutions, the last of the rest.
	// It holds little-endian float64s column by column, since neighbours on a
	// front share most of their values.
	BlockRows int      `json:"blockRows"`
	Blocks    [][]byte `json:"blocks"`
}

// Pack compresses a solution for each point of a front, with a value for each
// name. It reports false if they take more than [MaxSolutionBytes].
func Pack(names []string, count int, solution func(row int) []float64) (*Solutions, bool) {
	return packWithin(MaxSolutionBytes, names, count, solution)
}

func packWithin(room int, names []string, count int, solution func(row int) []float64) (*Solutions, bool) {
	const valueSize = 8
	s := &Solutions{Names: names, Charts: findCharts(names), BlockRows: max(1, blockValues/max(1, len(names)))}
	for first := 0; first < count; first += s.BlockRows {
		rows := min(s.BlockRows, count-first)
		plain := make([]byte, valueSize*rows*len(names))
		for row := range rows {
			for column, value := range solution(first + row) {
				binary.LittleEndian.PutUint64(plain[valueSize*(column*rows+row):], math.Float64bits(value))
			}
		}
		block := deflate(plain)
		if room -= base64.StdEncoding.EncodedLen(len(block)); room < 0 {
			return nil, false
		}
		s.Blocks = append(s.Blocks, block)
	}
	return s, true
}

func deflate(plain []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(plain) // A buffer takes every write.
	_ = w.Close()
	return packed.Bytes()
}
