package output_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/output"
)

// A front goes to a CSV table and to a plot.
func Example() {
	m := model.New()
	pumps := m.Integer("pumps", 0, 3)
	m.Minimize("cost", pumps.Times(40))
	m.Maximize("flow", pumps.Times(7))
	result, err := pareto.Solve(context.Background(), m, pareto.Options{})
	if err != nil {
		log.Fatal(err)
	}

	if err := output.WriteFront(os.Stdout, result.Front()); err != nil {
		log.Fatal(err)
	}
	var picture bytes.Buffer // or a file
	if err := output.WritePlot(&picture, "png", output.Series{Front: result.Front()}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", picture.Bytes()[1:4])
	// Output:
	// point,cost,flow
	// 1,0,0
	// 2,40,7
	// 3,80,14
	// 4,120,21
	// PNG
}
