package format

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
)

// These give the fields of a record by its letter and, for the records
// that follow without one, by the segment: i is an integer, r a real number,
// c a character, w a word, o an opcode, and s and l short and long constants.
var (
	letterFields  = map[byte]string{'S': "iiw", 'V': "iii", 'C': "i", 'O': "ii", 'd': "i", 'x': "i", 'k': "i", 'J': "ii", 'G': "ii", 'o': "o", 'v': "i", 'n': "r", 's': "s", 'l': "l"}
	segmentFields = map[string]string{"S0": "ii", "S1": "ii", "r": "crr", "b": "crr"}
)

// toBinary restates plant.nl in the binary format with a first letter.
func toBinary(text string, format byte, order binary.AppendByteOrder) []byte {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	lines[0] = string(format) + lines[0][1:]
	lines[5] = map[binary.AppendByteOrder]string{binary.LittleEndian: " 0 0 1 1", binary.BigEndian: " 0 0 2 1"}[order]
	data, segment := []byte(strings.Join(lines[:10], "\n")+"\n"), ""
	for _, line := range lines[10:] {
		line, _, _ = strings.Cut(line, "#")
		types, special := segmentFields[segment]
		if !special {
			types = "ir"
		}
		if line[0] > '9' {
			data, types, segment = append(data, line[0]), letterFields[line[0]], strings.Fields(line)[0]
			line = line[1:]
		}
		for i, field := range strings.Fields(line) {
			data = appendField(data, types[i], field, format, order)
		}
	}
	return data
}

func appendField(data []byte, kind byte, field string, format byte, order binary.AppendByteOrder) []byte {
	x, _ := strconv.ParseFloat(field, 64)
	switch {
	case kind == 'c':
		return append(data, field...)
	case kind == 'w':
		return append(order.AppendUint32(data, uint32(len(field))), field...)
	case kind == 'r':
		return order.AppendUint64(data, math.Float64bits(x))
	case kind == 's', kind == 'o' && format != 'b':
		return order.AppendUint16(data, uint16(int16(x)))
	case kind == 'i' && format == 'h':
		return order.AppendUint64(data, uint64(int64(x)))
	}
	return order.AppendUint32(data, uint32(int32(x)))
}

func TestNLBinaryInEveryLayout(t *testing.T) {
	for _, format := range []byte("bzh") {
		for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
			data := string(toBinary(plantText(t), format, order))
			if err := Agree(plant(), mustReadNL(t, data, plantNames)); err != nil {
				t.Errorf("%c, %v: %v", format, order, err)
			}
			for length := range len(data) {
				wantNLError(t, data[:length], nl.Names{}, "m.nl")
			}
		}
	}
}

func TestNLBinaryMistakes(t *testing.T) {
	data := string(toBinary(plantText(t), 'b', binary.LittleEndian))
	at := strings.Index(data, "o\x2C") + 1
	wantNLError(t, strings.Replace(data, "o\x2C", "o\x30", 1), nl.Names{}, "m.nl: byte "+strconv.Itoa(at)+`: the operator "atan2"`)
	wantNLError(t, strings.Replace(data, " 0 0 1 1", " 0 0 4 1", 1), nl.Names{}, "not in IEEE arithmetic")
}
