package plan

import (
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/reading/results"
)

// planFor returns the plan for some names, and a solution whose values count them from 1.
func planFor(list string) (Plan, results.Row) {
	names, solution := strings.Fields(list), results.Row{Point: 7}
	places := make([]int, len(names))
	for i := range names {
		places[i], solution.Values = i, append(solution.Values, float64(i+1))
	}
	return New(names, "", places), solution
}

func TestPlanLayouts(t *testing.T) {
	for names, want := range map[string]string{
		"flow[a,1] flow[b,1] v[1] flow[a,2] flow[b,2] v[2]": "index,flow[a],flow[b],v 1,1,2,3 2,4,5,6",
		"x[tent] x[=map] x[-1]":                             "index,x tent,1 '=map,2 '-1,3",
		"v[10] v[9] v[-1]":                                  "index,v -1,3 9,2 10,1",
		"stock[0] stock[1] stock[2] make[1] make[2]":        "index,stock,make 0,1, 1,2,4 2,3,5",
		"peak v[1] v[2] v[3] v[4] size[1] size[2]":          "index,peak,v,size[1],size[2] 1,1,2,6,7 2,1,3,6,7 3,1,4,6,7 4,1,5,6,7",
		"p[1,a] p[1,b] p[1,c] p[2,a] p[2,b] p[2,c]":         "index,p[a],p[b],p[c] 1,1,2,3 2,4,5,6",
		"f[a,b] f[b,c] f[c,d] on[a,b] on[b,c] on[c,d]":      "index1,index2,f,on a,b,1,4 b,c,2,5 c,d,3,6",
		"x y":         "name,value x,1 y,2",
		"x[1] x['1']": "name,value x[1],1 x['1'],2",
	} {
		plan, solution := planFor(names)
		var text strings.Builder
		if err := plan.Sheet([]results.Row{solution}).WriteCSV(&text); err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(strings.Fields(text.String()), " "); got != want {
			t.Errorf("%s:\n got %s\nwant %s", names, got, want)
		}
	}
}

func TestPlansOfSeveralPoints(t *testing.T) {
	plan, first := planFor("x[tent] x[map]")
	got := plan.Sheet([]results.Row{first, {Point: 12, Values: []float64{1.0 / 3, 0}}}).String()
	want := "point  index         x\n    7  tent          1\n    7  map           2\n   12  tent   0.333333\n   12  map           0\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestScheduleShowsWhatTellsMost(t *testing.T) {
	const plant = "volume[1] volume[2] spill[1] spill[2] power[1] power[2] flow[1] flow[2] price[1] price[2] on[1] on[2]"
	for _, c := range []struct {
		names  string
		values []float64
		all    bool
		want   string
	}{
		{plant, []float64{1, 2, 0, 3, 1, 2, 1, 2, 1, 2, 0, 1}, false, "price flow power spill volume"},
		{plant, []float64{1, 2, 0, 0, 1, 2, 1, 2, 1, 2, 0, 1}, false, "price flow power volume"},
		{plant, make([]float64, 12), true, "volume spill power flow price on"},
		{"on[1] on[2] flat[1] flat[2] stock[1] stock[2]", []float64{0, 1, 5, 5, 2, 3}, false, "stock"},
	} {
		plan, _ := planFor(c.names)
		schedule, err := plan.Schedule(results.Row{Values: c.values}, c.all)
		var got []string
		for _, strip := range schedule.Strips {
			got = append(got, strip.Name)
		}
		if err != nil || strings.Join(got, " ") != c.want {
			t.Errorf("got %v, %v, want %s", got, err, c.want)
		}
	}
}
