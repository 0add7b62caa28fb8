package checkpoint

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/running/destination"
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

// Fingerprint identifies a model by its mathematics and the order of its parts, without its names.
type Fingerprint [sha256.Size]byte

// FingerprintOf returns the fingerprint of p.
func FingerprintOf(p *program.Program) Fingerprint {
	sum := sha256.New()
	w := bufio.NewWriter(sum)
	write := func(n *expr.Node) {
		if n.Var != nil {
			fmt.Fprintf(w, " x%d", n.Var.Index)
		} else {
			fmt.Fprintf(w, " %d:%d:%b%b", n.Op, len(n.Args), n.Value, n.Coefs)
		}
	}
	for _, v := range p.Variables() {
		fmt.Fprintf(w, "\nvariable %b %b %t", v.Lower, v.Upper, v.Integer)
	}
	for _, c := range p.Constraints() {
		fmt.Fprintf(w, "\nconstraint %b %b", c.Lower, c.Upper)
		c.Body.Walk(write)
	}
	for _, o := range p.Objectives() {
		fmt.Fprintf(w, "\nobjective %t", o.Maximize)
		o.Body.Walk(write)
	}
	for _, s := range p.Semicontinuous() {
		fmt.Fprintf(w, "\nsemicontinuous %d %b %b", s.Variable.Index, s.On.Lower, s.On.Upper)
	}
	for _, s := range p.OrderedSets() {
		fmt.Fprintf(w, "\nset %d", s.Width)
		for _, v := range s.Members {
			fmt.Fprintf(w, " %d", v.Index)
		}
	}
	_ = w.Flush() // a hash takes everything
	return Fingerprint(sum.Sum(nil))
}

// Store is the checkpoint file of one model.
type Store struct {
	file  *destination.File
	model Fingerprint
	// Saved is what the file held when it was opened, or nil if there was none.
	Saved *State
}

// Open reads the file at path if there is one, and makes sure that it can be
// written. It refuses a file that is not an intact checkpoint of p, and leaves it as it is.
func Open(path string, p *program.Program) (*Store, error) {
	s := &Store{model: FingerprintOf(p)}
	err := s.read(path, p)
	if err != nil {
		return nil, fmt.Errorf("%s: the file %w; remove it or name another checkpoint", path, err)
	}
	if s.file, err = destination.Check(path); err == nil && s.file.IsStandardOutput() {
		err = fmt.Errorf("%s: a checkpoint must be a file", path)
	}
	return s, err
}

func (s *Store) read(path string, p *program.Program) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return fmt.Errorf("cannot be read (%w)", err)
	case !info.Mode().IsRegular():
		return errors.New("is not a regular one")
	case info.Size() > MaxBytes:
		return fmt.Errorf("is larger than the limit of %d GiB", MaxBytes>>30)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("cannot be read (%w)", err)
	}
	if s.Saved, err = Parse(data); err != nil {
		return err
	}
	if s.Saved.Model != s.model {
		return errors.New("belongs to another model, or to other data, objectives or limits")
	}
	if !s.Saved.fits(p) {
		return errDamaged
	}
	return nil
}

func (s *State) fits(p *program.Program) bool {
	objectives := len(p.Objectives())
	return s.Gap >= 0 && len(s.Scale) == objectives && slices.Min(s.Scale) > 0 && len(s.Solutions) > 0 &&
		(len(s.Proven) == 0 || len(s.Proven[0]) == objectives) &&
		!slices.ContainsFunc(s.Solutions, func(x []float64) bool { return p.Check(x, program.Feasibility) != nil })
}

// Save replaces the file, all at once.
func (s *Store) Save(state State) error {
	state.Model = s.model
	return s.file.Write(state.Write)
}
