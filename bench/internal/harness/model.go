package harness

import (
	"math/rand/v2"
	"os"
	"strings"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format"
	"github.com/pareto-minlp/pareto/problems"
)

// Dice draws the numbers of an instance.
type Dice struct{ *rand.Rand }

// NewDice returns the same dice for the same two seeds.
func NewDice(a, b int) Dice { return Dice{rand.New(rand.NewPCG(uint64(a), uint64(b)))} }

// Roll draws a whole number from least to most.
func (d Dice) Roll(least, most int) float64 { return float64(least + d.IntN(most-least+1)) }

// Uniform draws a real number from least to most.
func (d Dice) Uniform(least, most float64) float64 { return least + (most-least)*d.Float64() }

// Uniforms draws n of them.
func (d Dice) Uniforms(n int, least, most float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = d.Uniform(least, most)
	}
	return values
}

// Save writes a model as pareto convert does.
func Save(path string, p *program.Program) error {
	if err := p.Err(); err != nil {
		return err
	}
	target, err := format.TargetOf(path)
	if err != nil {
		return err
	}
	contents, err := target.Contents(p)
	if err != nil {
		return err
	}
	for i, path := range target.Paths() {
		if err := os.WriteFile(path, contents[i], 0o600); err != nil {
			return err
		}
	}
	return nil
}

// Load reads a model, and its data if there is a second file, as pareto solve --objectives does.
func Load(files []string, objectives string) (*program.Program, error) {
	var options problems.Options
	if len(files) > 1 {
		options.Data = files[1]
	}
	in, err := problems.Load(files[0], options)
	if err != nil {
		return nil, err
	}
	return (*program.Program)(in.Model).Select(strings.FieldsFunc(objectives, func(r rune) bool { return r == ',' }))
}
