package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
)

const (
	// version changes with the layout that Write describes, and with Fingerprint.
	version = 1
	// MaxBytes limits the size of a checkpoint.
	MaxBytes = 4 << 30

	magic = "pareto checkpoint "
)

// State is a search at one moment. All objectives are minimized in it.
type State struct {
	Model Fingerprint
	// Gap is what the solutions are proven to achieve, relative to Scale. It may be +Inf.
	Gap   float64
	Scale []float64
	// Solutions holds the variables of each point.
	Solutions [][]float64
	// Proven holds objective vectors that no feasible solution reaches in all objectives at once.
	Proven [][]float64
}

// Write writes a line with the format's version, the fingerprint, four tables,
// and the SHA-256 of all that. A table is its numbers of rows and of columns and
// then its values, all of 64 bits with the low byte first.
func (s *State) Write(w io.Writer) error {
	sum := sha256.New()
	buffer := append(fmt.Appendf(nil, "%s%d\n", magic, version), s.Model[:]...)
	for _, table := range [][][]float64{{{s.Gap}}, {s.Scale}, s.Solutions, s.Proven} {
		columns := 0
		if len(table) > 0 {
			columns = len(table[0])
		}
		buffer = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(buffer, uint64(len(table))), uint64(columns))
		for _, row := range table {
			buffer, _ = binary.Append(buffer, binary.LittleEndian, row) // Numbers always encode.
			if _, err := io.MultiWriter(w, sum).Write(buffer); err != nil {
				return err
			}
			buffer = buffer[:0]
		}
	}
	sum.Write(buffer)
	_, err := w.Write(sum.Sum(buffer))
	return err
}

var errDamaged = errors.New("is damaged")

// Parse is the inverse of Write. Its errors complete the sentence "the file ...".
func Parse(data []byte) (*State, error) {
	line, rest, _ := bytes.Cut(data, []byte("\n"))
	number, isOurs := bytes.CutPrefix(line, []byte(magic))
	if !isOurs {
		return nil, errors.New("is not a checkpoint")
	}
	if written, err := strconv.Atoi(string(number)); err != nil {
		return nil, errDamaged
	} else if written != version {
		return nil, fmt.Errorf("has the format %d, and this release reads format %d", written, version)
	}
	if len(rest) < 2*sha256.Size || sha256.Sum256(data[:len(data)-sha256.Size]) != [sha256.Size]byte(data[len(data)-sha256.Size:]) {
		return nil, errDamaged
	}
	s := &State{Model: Fingerprint(rest)}
	rest = rest[sha256.Size : len(rest)-sha256.Size]
	var tables [4][][]float64
	for k := range tables {
		var ok bool
		if tables[k], rest, ok = parseTable(rest); !ok {
			return nil, errDamaged
		}
	}
	if len(rest) > 0 || len(tables[0]) != 1 || len(tables[1]) != 1 {
		return nil, errDamaged
	}
	s.Gap, s.Scale, s.Solutions, s.Proven = tables[0][0][0], tables[1][0], tables[2], tables[3]
	return s, nil
}

func parseTable(data []byte) (table [][]float64, rest []byte, ok bool) {
	const word = 8
	if len(data) < 2*word {
		return nil, nil, false
	}
	rows, columns, data := binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[word:]), data[2*word:]
	if rows > 0 && (columns == 0 || columns > uint64(len(data))/word/rows) {
		return nil, nil, false
	}
	for range rows {
		row := make([]float64, columns)
		for j := range row {
			row[j], data = math.Float64frombits(binary.LittleEndian.Uint64(data)), data[word:]
		}
		table = append(table, row)
	}
	return table, data, true
}
