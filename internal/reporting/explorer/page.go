package explorer

import (
	"embed"
	"encoding/json"
	"html/template"
	"io"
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
	"format", "state", "marks", "stamps", "band", "rate", "scatter", "keyboard", "parallel",
	"controls", "details", "unpack", "chart", "solution", "download", "main",
}

// Page is what a page shows. It has a front at least.
type Page struct {
	Fronts []Front
	// Notes say what is missing from the page, and why.
	Notes []string
}

// Front is one of the fronts of a page.
type Front struct {
	reporting.Front
	Solutions *solutions `json:"solutions,omitempty"`
}

// New returns the page of some fronts, without their solutions.
func New(fronts ...reporting.Front) *Page {
	p := &Page{}
	for _, front := range fronts {
		p.Fronts = append(p.Fronts, Front{Front: front})
	}
	return p
}

// Write writes the page. The same page gives the same bytes.
func (p *Page) Write(w io.Writer) error {
	data, err := p.data()
	if err != nil {
		return err
	}
	script, err := joinScripts()
	if err != nil {
		return err
	}
	page := template.Must(template.New("page").Parse(layout))
	return page.Execute(w, struct {
		Title, Licence        string
		Notes                 []string
		Style                 template.CSS
		Data, Library, Script template.JS
	}{p.title(), licence, p.Notes, template.CSS(style), data, template.JS(library), script})
}

func (p *Page) title() string {
	var labels []string
	for _, front := range p.Fronts {
		labels = append(labels, front.Name)
	}
	return reporting.Printable("Pareto front: " + strings.Join(labels, ", "))
}

// data returns the page as JSON. Marshal escapes <, > and &, so no name can end the script element.
func (p *Page) data() (template.JS, error) {
	type objective struct {
		reporting.Objective
		Title string `json:"title"`
		// Price is the unit of the water value, for an objective that counts stored water.
		Price string `json:"price,omitempty"`
	}
	var data struct {
		Objectives []objective `json:"objectives"`
		Fronts     []Front     `json:"fronts"`
	}
	for _, o := range p.Fronts[0].Objectives {
		data.Objectives = append(data.Objectives, objective{o, o.Title(), p.Fronts[0].PriceUnit(o.Name)})
	}
	for _, front := range p.Fronts {
		if front.Points == nil {
			front.Points = [][]float64{}
		}
		data.Fronts = append(data.Fronts, front)
	}
	text, err := json.Marshal(data)
	return template.JS(text), err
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
