package explorer

import (
	"embed"
	"encoding/json"
	"html/template"
	"io"
	"io/fs"
	"strings"

	"github.com/pareto-minlp/pareto/internal/output"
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

// Page is what a page shows.
type Page struct {
	Objectives []output.Objective
	Fronts     []Front
	// Notes say what is missing from the page, and why.
	Notes []string
}

// Front is one of the fronts of a page.
type Front struct {
	Label string `json:"label"`
	// Numbers has the number of each of the Points.
	Numbers []int       `json:"numbers"`
	Points  [][]float64 `json:"values"`
	*output.Proof
	Solutions *Solutions `json:"solutions,omitempty"`
}

// Write writes the page. The same page gives the same bytes.
func (p Page) Write(w io.Writer) error {
	data, err := p.data()
	if err != nil {
		return err
	}
	script, err := joinScripts()
	if err != nil {
		return err
	}
	page, err := template.New("page").Parse(layout)
	if err != nil {
		return err
	}
	return page.Execute(w, struct {
		Title, Licence        string
		Notes                 []string
		Style                 template.CSS
		Data, Library, Script template.JS
	}{p.title(), licence, p.Notes, template.CSS(style), data, template.JS(library), script})
}

func (p Page) title() string {
	var labels []string
	for _, front := range p.Fronts {
		labels = append(labels, front.Label)
	}
	return output.Printable("Pareto front: " + strings.Join(labels, ", "))
}

// data returns the page as JSON. Marshal escapes <, > and &, so no name can end the script element.
func (p Page) data() (template.JS, error) {
	type objective struct {
		output.Objective
		Title string `json:"title"`
	}
	var data struct {
		Objectives []objective `json:"objectives"`
		Fronts     []Front     `json:"fronts"`
	}
	for _, o := range p.Objectives {
		data.Objectives = append(data.Objectives, objective{o, o.Title()})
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
		text, err := fs.ReadFile(scripts, "web/"+name+".js")
		if err != nil {
			return "", err
		}
		joined = append(append(joined, '\n'), text...)
	}
	return template.JS(joined), nil
}
