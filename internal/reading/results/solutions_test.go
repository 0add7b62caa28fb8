package results

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

func TestSolutionsReadAsSpreadsheetsSaveThem(t *testing.T) {
	for _, text := range []string{
		"point,\"flow[a,1]\",'=x\n7,1.5,-2\n3,0,4\n",
		"\uFEFFPoint;flow[a,1];'=x\r\n7;1,5;-2\r\n3;0;4",
	} {
		s, err := ReadSolutions(saved(t, text))
		if err != nil {
			t.Fatal(err)
		}
		want := &Table{Header: input.Position{File: s.Header.File, Line: 1}, Names: []string{"flow[a,1]", "=x"}, Rows: []Row{{7, 2, []float64{1.5, -2}}, {3, 3, []float64{0, 4}}}}
		if diff := cmp.Diff(want, s, cmp.AllowUnexported(Table{})); diff != "" {
			t.Error(diff)
		}
		if row, err := s.Find(3); err != nil || row[0].Line != 3 {
			t.Errorf("point 3 is %v, %v", row, err)
		}
		if _, err := s.Find(1); err == nil {
			t.Error("found point 1, which is not there")
		}
	}
}

func TestBadSolutionsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"point,x\n1,2\n1,3\n": ":3: point 1 is also on line 2",
		"point,x\n1.5,2\n":    `:2: the point's number is "1.5"`,
		"point,x\n1,two\n":    `:2: column "x" holds "two"`,
		"point,x,x\n1,2,3\n":  `:1: the variable name "x" is already used`,
		"point\n1\n":          ":1: no column besides",
	} {
		if _, err := ReadSolutions(saved(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
