package mps

import (
	"maps"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Read returns the model in the text of an MPS file. An error is an *input.Error.
//
// The free layout is tried first. It reads a fixed file too, unless that has
// blanks in names or leaves fields empty, and then it fails. If both layouts
// fail, the one that got further tells the mistake.
func Read(file, text string) (*program.Program, error) {
	r := read(file, text, false)
	if r.err != nil {
		if fixed := read(file, text, true); fixed.err == nil || fixed.err.Line > r.err.Line {
			r = fixed
		}
	}
	if r.err == nil {
		r.finish()
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.model.Program(file)
}

type reader struct {
	record
	fixed bool
	// section is the current one, and seen holds all so far.
	section string
	seen    map[string]bool

	model    quadratic.Model
	rows     []*row
	rowNamed map[string]*row
	columns  map[string]*column
	// vectors holds the name of the vector in RHS, RANGES and BOUNDS.
	vectors map[string]string

	maximize, senseGiven bool
	// chosen is the row that OBJNAME names, if any, and chosenAt its line.
	chosen   string
	chosenAt input.Position
	// objective is the first one, once a quadratic section has needed it.
	objective *row
	// negated says that a comment marks the objective as the negative of one to maximize.
	negated bool

	// column is the one that COLUMNS is listing, and integer whether it is between markers.
	column  *column
	integer bool
	// set is the ordered set that is being listed, and quadratic the row whose matrix is.
	set       *quadratic.Set
	quadratic *row
	// general is the general constraint that is being listed.
	general *quadratic.General
}

// sections holds the method that reads a line of each section.
var sections = map[string]func(*reader){
	"NAME": (*reader).readStray, "ENDATA": func(*reader) {},
	"OBJSENSE": (*reader).readSense, "OBJSENS": (*reader).readSense, "OBJNAME": (*reader).readObjectiveName,
	"ROWS": (*reader).readRow, "LAZYCONS": (*reader).readRow, "USERCUTS": (*reader).readRow,
	"COLUMNS": (*reader).readColumn, "RHS": (*reader).readSide, "RANGES": (*reader).readSide,
	"BOUNDS": (*reader).readBound, "SOS": (*reader).readSetLine,
	"INDICATORS": (*reader).readIndicator, "GENCONS": (*reader).readGeneral,
	"QUADOBJ": (*reader).readProduct, "QMATRIX": (*reader).readProduct,
	"QSECTION": (*reader).readProduct, "QCMATRIX": (*reader).readProduct,
}

// refused holds the sections of other dialects that cannot be read, and why.
var refused = map[string]string{
	"PWLOBJ":    "piecewise-linear objectives are not supported; use an ordered set of type 2",
	"PWLNAM":    "piecewise-linear constraints are not supported; use an ordered set of type 2",
	"PWLCON":    "piecewise-linear constraints are not supported; use an ordered set of type 2",
	"PWL":       "piecewise-linear constraints are not supported; use an ordered set of type 2",
	"CSECTION":  "cones are not supported; state them in QCMATRIX sections",
	"SCENARIOS": "scenarios are not supported; write a file for each",
	"REFROW":    "a row of weights for ordered sets is not supported; list the sets in an SOS section",
	"SETS":      "this layout of ordered sets is not supported; list them in an SOS section",
}

// read reads the lines in one layout, up to the first error.
func read(file, text string, fixed bool) *reader {
	r := &reader{
		record: record{Position: input.Position{File: file}}, fixed: fixed, seen: map[string]bool{},
		rowNamed: map[string]*row{}, columns: map[string]*column{}, vectors: map[string]string{},
	}
	readLine := (*reader).readStray
	for r.text = range strings.SplitSeq(strings.TrimSuffix(text, "\n"), "\n") {
		r.Line++
		r.splitFree()
		switch {
		case len(r.fields) == 0:
		case r.text[0] == '*' || r.fields[0].text == "*" && r.columns["*"] == nil:
			r.readComment()
		case r.isHeader():
			r.begin()
			readLine = sections[r.section]
		case r.section != "ENDATA":
			if r.splitData(); r.err == nil && len(r.fields) > 0 {
				readLine(r)
			}
		}
		if r.err != nil {
			return r
		}
	}
	if r.section != "ENDATA" {
		r.fail(r.Errorf("the file ends without ENDATA; it may have been cut short"))
	}
	return r
}

// isHeader reports whether the line starts a section. Headers belong in the
// first column and data does not, but files typed by hand mix that up.
func (r *reader) isHeader() bool {
	indented, alone := r.fields[0].offset > 0, len(r.fields) == 1
	if indented && (!alone && r.section != "" || r.section == "GENCONS" && strings.EqualFold(r.fields[0].text, "PWL")) {
		return false
	}
	word := strings.ToUpper(r.fields[0].text)
	switch {
	case indented && (r.columns[r.fields[0].text] != nil || r.section == "OBJNAME" && r.chosen == ""):
		return false
	case sections[word] != nil || refused[word] != "":
		return len(r.fields) <= 2 || r.fixed || refused[word] != "" || word == "NAME" && r.section != "COLUMNS"
	}
	return alone && !indented && !slices.Contains([]string{"OBJSENSE", "OBJSENS", "OBJNAME", "ENDATA"}, r.section)
}

// begin ends the current section and starts the one that the line names.
func (r *reader) begin() {
	header := r.fields[0]
	word := strings.ToUpper(header.text)
	switch {
	case refused[word] != "":
		r.failAt(header, "section %s: %s", word, refused[word])
	case sections[word] == nil:
		r.failAt(header, "unknown section %s; %s", input.Quote(header.text), input.Suggest(word, slices.Sorted(maps.Keys(sections))))
	case r.seen[word] && (word == "ROWS" || word == "COLUMNS"):
		r.failAt(header, "a second %s section; a file holds one model", word)
	}
	if r.err != nil {
		return
	}
	r.section, r.seen[word], r.set = word, true, nil
	r.fields = r.fields[1:]
	if r.fixed && len(r.fields) > 1 { // A row's name may have blanks.
		r.fields = []field{{strings.TrimSpace(r.text[r.fields[0].offset:]), r.fields[0].offset}}
	}
	switch {
	case word[0] == 'Q':
		r.beginMatrix()
	case strings.HasPrefix(word, "OBJ") && len(r.fields) > 0:
		sections[word](r)
	}
}

// splitData finds the fields of a line of data, up to a comment that starts with "$" or "*".
func (r *reader) splitData() {
	if r.fixed && !strings.HasPrefix(r.section, "OBJSENS") {
		r.splitFixed()
		return
	}
	for i := 2; i < len(r.fields); i++ {
		if word := r.fields[i].text; (word[0] == '$' || word[0] == '*') && r.rowNamed[word] == nil && r.columns[word] == nil {
			r.fields = r.fields[:i]
		}
	}
}

func (r *reader) readStray() { r.expected("a section such as ROWS") }

// checkVector refuses a second vector in RHS, RANGES or BOUNDS, which some
// readers skip and others merge with the first.
func (r *reader) checkVector(name field) {
	switch first := r.vectors[r.section]; first {
	case name.text:
	case "":
		r.vectors[r.section] = name.text
	default:
		r.failAt(name, "%s holds a second vector, %s after %s; delete one, or give both the same name",
			r.section, input.Quote(name.text), input.Quote(first))
	}
}

// find returns the row or column that a field names. If there is none, it fails and returns nil.
func find[Thing any](r *reader, kind string, named map[string]*Thing, name field) *Thing {
	thing := named[name.text]
	if thing == nil && r.err == nil {
		fix := "declare it in " + strings.ToUpper(kind) + "S first"
		if nearest := input.Nearest(name.text, slices.Sorted(maps.Keys(named))); nearest != "" {
			fix = "did you mean " + input.Quote(nearest) + "?"
		}
		r.failAt(name, "unknown %s %s; %s", kind, input.Quote(name.text), fix)
	}
	return thing
}
