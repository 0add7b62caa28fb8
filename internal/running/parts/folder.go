package parts

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/running/checkpoint"
	"github.com/pareto-minlp/pareto/internal/running/destination"
)

// Most is the largest number of parts.
const Most = 10_000

// Record is what a search has found and proven. All objectives are minimized in it.
type Record struct {
	// Run is random, and the same in all files of a folder. Part counts from 1, and is 0 for the coarse front.
	Run  string
	Part int
	// Solutions holds the model's own variables for each point. Gap, relative to Scale, and Proven refer to the part's box.
	Solutions, Proven [][]float64
	Gap               float64
	Scale             []float64
	// Inside counts the points that lie in the box.
	Inside int
	// Ended reports that the search has done what it can. Obstacle says why, if that was not enough.
	Ended    bool
	Obstacle string
	// The work, summed over all starts.
	Nodes, Subproblems int64
	Elapsed            time.Duration
}

// Plan is what the split leaves for the parts and the merge.
type Plan struct {
	Model     checkpoint.Fingerprint
	Parts     int
	Tolerance float64
	Rounding  front.Rounding
	Coarse    Record
	// These are the fields of a mobb.Division. A run that the split has settled needs no boxes.
	Lower, Upper                 [][]float64
	Ideal, RootBounds, PartScale []float64
	Supports                     []front.Support
	Infeasible                   bool
	Unbounded                    []bool
	// Conflict names the constraints that make the model infeasible.
	Conflict []string
}

// Folder is the folder of a run, with its plan.
type Folder struct {
	Plan
	path string
}

// PlanPath returns the file that holds the plan of a folder.
func PlanPath(folder string) string { return filepath.Join(folder, "plan") }

// Exists reports whether a split has been finished in a folder.
func Exists(path string) bool {
	_, err := os.Stat(PlanPath(path))
	return err == nil
}

// Prepare makes a folder for a new run, or says why it cannot hold one.
func Prepare(path string) error {
	if Exists(path) {
		return fmt.Errorf("%s: the folder holds a run already; remove it or name another", path)
	}
	records := filepath.Join(path, "parts")
	if left, _ := os.ReadDir(records); len(left) > 0 {
		return fmt.Errorf("%s: the folder holds files of another run; remove it or name another", records)
	}
	if err := destination.MakeFolder(records); err != nil {
		return err
	}
	_, err := destination.Check(PlanPath(path))
	return err
}

// Create starts a run in a folder that Prepare has made.
func Create(path string, plan Plan) (*Folder, error) {
	plan.Coarse.Run = rand.Text()
	return &Folder{plan, path}, write(PlanPath(path), &plan)
}

// Withdraw removes the plan of a run that no part has begun, if there is one.
func Withdraw(path string) error { return os.RemoveAll(PlanPath(path)) }

// Open reads the plan of a run.
func Open(path string) (*Folder, error) {
	plan, err := read[Plan](PlanPath(path))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s: the folder holds no finished split; make one with pareto split", path)
	case errors.Is(err, ErrDamaged):
		return nil, fmt.Errorf("%w; restore it from a copy, or split again in another folder", err)
	case err != nil:
		return nil, err
	}
	_, _ = os.ReadDir(filepath.Join(path, "parts")) // This makes NFS forget which files it has found missing.
	return &Folder{*plan, path}, nil
}

// files returns the paths of a part's checkpoint and result.
func (f *Folder) files(part int) []string {
	stem := filepath.Join(f.path, "parts", fmt.Sprint(part))
	return []string{stem + ".checkpoint", stem + ".result"}
}

// Save replaces a part's checkpoint, or if its search has ended its result.
func (f *Folder) Save(record Record) error {
	record.Run = f.Coarse.Run
	files := f.files(record.Part)
	if err := destination.MakeFolder(filepath.Dir(files[0])); err != nil { // Some ways to copy a folder drop the empty ones.
		return err
	}
	if !record.Ended {
		return write(files[0], &record)
	}
	if err := write(files[1], &record); err != nil {
		return err
	}
	_ = os.Remove(files[0]) // One that stays does no harm.
	return nil
}

// Load returns the intact records of a part, of which there are two at most, and whether a file
// is damaged or unreadable. The error is for a file of another run, part or format.
func (f *Folder) Load(part int) (records []*Record, damage bool, err error) {
	// The checkpoint comes first, since it is removed after the result is written.
	for _, path := range f.files(part) {
		record, err := read[Record](path)
		_, unreadable := errors.AsType[*fs.PathError](err)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case errors.Is(err, ErrDamaged) || unreadable:
			damage = true
		case err != nil:
			return nil, false, err
		case record.Run != f.Coarse.Run:
			return nil, false, fmt.Errorf("%s: the file belongs to another run; remove it, and solve part %d of this one", path, part)
		case record.Part != part:
			return nil, false, fmt.Errorf("%s: the file belongs to part %d; give it its name back, or remove it", path, record.Part)
		default:
			records = append(records, record)
		}
	}
	return records, damage, nil
}

// Result returns the result of a part, or nil unless it has an intact one.
func (f *Folder) Result(part int) *Record {
	if record, err := read[Record](f.files(part)[1]); err == nil && record.Run == f.Coarse.Run && record.Part == part {
		return record
	}
	return nil
}

// Watcher reads parts again only when their files have changed.
type Watcher struct {
	folder *Folder
	seen   map[int][]stamp
}

type stamp struct{ size, modified int64 }

// Watch returns a watcher to which all files are new.
func (f *Folder) Watch() *Watcher { return &Watcher{f, map[int][]stamp{}} }

// News returns the intact records of a part if it has changed since the last call.
func (w *Watcher) News(part int) []*Record {
	var stamps []stamp
	for _, path := range w.folder.files(part) {
		if info, err := os.Stat(path); err == nil {
			stamps = append(stamps, stamp{info.Size(), info.ModTime().UnixNano()})
		}
	}
	if slices.Equal(stamps, w.seen[part]) {
		return nil
	}
	w.seen[part] = stamps
	records, _, _ := w.folder.Load(part) // The merge reports what is wrong with them.
	return records
}
