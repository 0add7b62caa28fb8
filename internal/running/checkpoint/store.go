package checkpoint

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/running/destination"
)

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
