package output

import (
	"io"
	"strings"
	"testing"
)

// planFor returns the plan for some names, and a solution whose values count them from 1.
func planFor(list string) (Plan, Solution) {
	names, solution := strings.Fields(list), Solution{Point: 7}
	places := make([]int, len(names))
	for i := range names {
		places[i], solution.Values = i, append(solution.Values, float64(i+1))
	}
	return NewPlan(names, places), solution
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
		got := written(t, func(w io.Writer) error { return plan.WriteCSV(w, []Solution{solution}) })
		if got = strings.Join(strings.Fields(got), " "); got != want {
			t.Errorf("%s:\n got %s\nwant %s", names, got, want)
		}
	}
}

func TestPlansOfSeveralPoints(t *testing.T) {
	plan, first := planFor("x[tent] x[map]")
	got := written(t, func(w io.Writer) error {
		return plan.WriteTable(w, []Solution{first, {Point: 12, Values: []float64{1.0 / 3, 0}}})
	})
	want := "point  index         x\n    7  tent          1\n    7  map           2\n   12  tent   0.333333\n   12  map           0\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
