package explorer

import (
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

var (
	//go:embed web/*.js
	scripts embed.FS
	//go:embed web/page.html
	layout string
	//go:embed web/page.css
	style string
	//go:embed d3/d3.min.js
	library string
	//go:embed d3/LICENSE
	licence string
)

// scriptOrder lists the files of web so that each loads after those it needs.
var scriptOrder = []string{
	"format", "state", "marks", "stamps", "band", "rate", "pointer", "scatter", "space", "keyboard", "parallel", "unpack",
	"variables", "controls", "details", "table", "chart", "solution", "download", "picture", "main",
}

// Page is what a page shows. It has a front at least.
type Page struct {
	Fronts []Front
	// Notes say what is missing from the page, and why.
	Notes []string
	// Title defaults to the names of the model and its objectives.
	Title string
	// MostPoints limits each front. With zero, fronts are thinned until the page is smooth and under 5 MB.
	MostPoints int
}

// Front is one of the fronts of a page.
type Front struct {
	reporting.Front
	names    []string
	solution func(row int) []float64
}

// AddSolutions gives each point of the front with an index a solution, with a value for each name.
func (p *Page) AddSolutions(index int, names []string, solution func(row int) []float64) {
	p.Fronts[index].names, p.Fronts[index].solution = names, solution
}

// New returns the page of some fronts, without their solutions.
func New(fronts ...reporting.Front) *Page {
	p := &Page{}
	for _, front := range fronts {
		p.Fronts = append(p.Fronts, Front{Front: front})
	}
	return p
}

// Write writes the page, and returns the notes that it has added on what is left out.
// The same page gives the same bytes.
func (p *Page) Write(w io.Writer) (notes []string, err error) {
	data, notes, err := p.data()
	if err != nil {
		return nil, err
	}
	script, err := joinScripts()
	if err != nil {
		return nil, err
	}
	page := template.Must(template.New("page").Parse(layout))
	return notes, page.Execute(w, struct {
		Title, Licence        string
		Notes                 []string
		Style                 template.CSS
		Data, Library, Script template.JS
	}{reporting.Printable(cmp.Or(p.Title, p.title())), licence, slices.Concat(p.Notes, notes), template.CSS(style), data, template.JS(library), script})
}

// title returns "plant: revenue against volume". A lone front stands in for
// a model whose name is unknown, unless it is just called "front".
func (p *Page) title() string {
	const mostNamed = 5
	first := p.Fronts[0]
	names, subject := first.Names(), strings.TrimSuffix(first.Model, filepath.Ext(first.Model))
	if subject == "" && len(p.Fronts) == 1 && first.Name != "front" {
		subject = first.Name
	}
	if subject != "" {
		subject += ": "
	}
	switch last := len(names) - 1; {
	case last < 2:
		return subject + strings.Join(names, " against ")
	case last < mostNamed:
		return subject + strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return fmt.Sprintf("%s%s, %s and %d more objectives", subject, names[0], names[1], len(names)-2)
}

// data returns the page as JSON. Marshal escapes <, > and &, so no name can end the script element.
func (p *Page) data() (script template.JS, notes []string, err error) {
	type objective struct {
		reporting.Objective
		Title string `json:"title"`
		// Price is the unit of the water value, for an objective that counts stored water.
		Price string `json:"price,omitempty"`
	}
	var data struct {
		Objectives []objective       `json:"objectives"`
		Fronts     []json.RawMessage `json:"fronts"`
	}
	for _, o := range p.Fronts[0].Objectives {
		data.Objectives = append(data.Objectives, objective{o, o.Title(), p.Fronts[0].PriceUnit(o.Name)})
	}
	for _, front := range p.Fronts {
		text, remarks, err := p.show(front)
		if err != nil {
			return "", nil, err
		}
		data.Fronts, notes = append(data.Fronts, text), append(notes, remarks...)
	}
	text, err := json.Marshal(data)
	return template.JS(text), notes, err
}

func joinScripts() (template.JS, error) {
	joined := []byte(`"use strict";`)
	for _, name := range scriptOrder {
		text, err := scripts.ReadFile("web/" + name + ".js")
		if err != nil {
			return "", err
		}
		joined = append(append(joined, '\n'), text...)
	}
	return template.JS(joined), nil
}
