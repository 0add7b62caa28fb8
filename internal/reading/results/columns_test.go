package results

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestColumnsAroundAFront(t *testing.T) {
	want := [][]float64{{1.5, 4}, {2, 3}}
	for _, text := range []string{
		"a,b,Point\n1.5,4,7\n2,3,9",
		",point,a,b\n0,1,1.5,4\n1,2,2,3",
		"point,a,verdict,b,Notes\n1,1.5,good,4,\n2,2,,3,see row 1",
		"Run 7, April\n\n;a;;b\n;1,5;;4\n;2;;3",
	} {
		if got, err := ReadFront(saved(t, text)); err != nil || !cmp.Equal(got.Points, want) || !cmp.Equal(got.Names(), []string{"a", "b"}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestAnUnreadableObjectiveIsNotTakenForRemarks(t *testing.T) {
	for _, cells := range [][2]string{{"", ""}, {"n/a", "NaN"}, {"inf", "-Inf"}, {"#NAME?", "#NAME?"}, {"12 kg", "heavy"}, {"3", "good"}} {
		_, err := ReadFront(saved(t, fmt.Sprintf("point,a,b\n1,1,%s\n2,2,%s", cells[0], cells[1])))
		if err == nil || !strings.Contains(err.Error(), `column "b"`) {
			t.Errorf("%q: got %v", cells, err)
		}
	}
}

func TestSolutionsOfALargeModelReadBack(t *testing.T) {
	const variables = 30_000
	var text strings.Builder
	for i := range variables {
		fmt.Fprintf(&text, `"flow[unit,%d]";`, i)
	}
	text.WriteString("point\n" + strings.Repeat("0,5;", variables) + "4")
	rows, err := ReadSolutions(saved(t, text.String()))
	if err != nil {
		t.Fatal(err)
	}
	if row := rows.Rows[0]; len(rows.Names) != variables || row.Point != 4 || row.Values[variables-1] != 0.5 {
		t.Errorf("read %d variables of point %d", len(rows.Names), row.Point)
	}
}
