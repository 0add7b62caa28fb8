package format

import (
	"os"
	"strings"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl"
	"github.com/pareto-minlp/pareto/internal/reading/format/lp"
	"github.com/pareto-minlp/pareto/internal/reading/format/mof"
	"github.com/pareto-minlp/pareto/internal/reading/format/mps"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
	"github.com/pareto-minlp/pareto/internal/reading/format/vlp"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// File is a file's name and its decoded text, or the bytes of an .nl file.
type File struct{ Name, Text string }

// Open reads and unpacks a file of at most input.MaxModelBytes.
func Open(path string) (File, error) {
	data, err := input.ReadBytes(path, input.MaxModelBytes)
	if err != nil {
		return File{}, err
	}
	if nlOpening.Match(data[:min(len(data), openingLength)]) { // It may be binary.
		return File{path, string(data)}, nil
	}
	text, err := input.Decode(path, data)
	return File{path, text}, err
}

// Read returns the program in a model file, and the paths of the files beside
// it that were read too. Only an AMPL model takes data files. An error is an *input.Error.
func Read(model File, data ...File) (p *program.Program, companions []string, err error) {
	format, whole := model.Format(), input.Position{File: model.Name}
	for _, second := range data {
		if format != AMPL {
			return nil, nil, whole.Errorf("is not an AMPL model, so it takes no data file such as %s", second.Name)
		}
		if other := second.Format(); other != Data && other != AMPL && other != "" {
			return nil, nil, input.Position{File: second.Name}.Errorf("is a model of its own, not data for %s", model.Name)
		}
	}
	switch format {
	case AMPL:
		files := []ampl.File{ampl.File(model)}
		for _, file := range data {
			files = append(files, ampl.File(file))
		}
		p, err = ampl.Read(files...)
	case NL:
		return readNL(model)
	case MPS:
		p, err = mps.Read(model.Name, model.Text)
	case LP:
		p, err = lp.Read(model.Name, model.Text)
	case MOF:
		p, err = mof.Read(model.Name, model.Text)
	case VLP:
		p, err = vlp.Read(model.Name, model.Text)
	case Data:
		err = whole.Errorf("is neither a model nor a knapsack benchmark; if it is the data of an AMPL model, give the .mod file too")
	default:
		err = whole.Errorf("is not a model file (%s)", Extensions)
	}
	return p, nil, err
}

// readNL reads an .nl file with the names in the .col and .row files beside it.
func readNL(model File) (p *program.Program, companions []string, err error) {
	stem, _, _ := splitName(model.Name)
	var texts [2]string
	for i, extension := range [...]string{".col", ".row"} {
		if path := findCompanion(stem, extension); path != "" {
			file, err := Open(path)
			if err != nil {
				return nil, nil, err
			}
			texts[i], companions = file.Text, append(companions, path)
		}
	}
	p, err = nl.Read(model.Name, []byte(model.Text), nl.Names{Columns: texts[0], Rows: texts[1]})
	return p, companions, err
}

// findCompanion returns the path of the file with a stem and an extension, or "" if there is none.
func findCompanion(stem, extension string) string {
	for _, ending := range []string{extension, extension + ".gz", strings.ToUpper(extension), strings.ToUpper(extension + ".gz")} {
		if _, err := os.Stat(stem + ending); err == nil {
			return stem + ending
		}
	}
	return ""
}
