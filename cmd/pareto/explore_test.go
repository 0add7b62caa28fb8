package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/output"
)

const (
	plotArea = "#plot canvas"

	bandColour, firstColour, excludedColour, noColour = "f0d58cff", "0072b2ff", "ccd2d8ff", "00000000"

	smallFront   = "point,gain,cost\n1,0,0\n2,40,10\n3,80,50\n4,100,100\n"
	smallSummary = `{"format": 1, "status": "time-limit", "gap": 0.04, "points": 4, "objectives": [
		{"name": "gain", "sense": "max", "unit": "EUR", "scale": 100}, {"name": "cost", "sense": "min", "scale": 100}]}`
)

// TestPagesInChromium uses each page by mouse and keyboard, in one browser.
func TestPagesInChromium(t *testing.T) {
	chromium := startChromium(t)
	for name, use := range map[string]func(*tab){
		"band": seeBand, "mouse": chooseByMouse, "keyboard": chooseByKeyboard, "limits": setLimits, "overlay": overlayFronts,
		"curves": compareCurves, "hydro": exploreHydro,
		"valley": exploreValley, "parallel": brushManyPoints, "line": clickLine, "names": keepNamesAsText,
		"part": seePartOfFront, "optimum": seeOptimum, "empty": seeNothing,
		"knee": startOnKnee, "table": sortTable, "variables": useVariables, "space": turnSpace,
	} {
		t.Run(name, func(t *testing.T) { use(newTab(chromium, t)) })
	}
}

func (p *tab) openSmall(more ...string) {
	p.write("front.csv", smallFront)
	p.write("run.json", smallSummary)
	p.open(slices.Concat([]string{"explore", "front.csv", "--summary", "run.json"}, more, []string{"--out"})...)
}

func limitField(label string) string { return fmt.Sprintf("input[aria-label=%q]", label) }

// The point (40, 10) and a slack of 4 leave room for solutions up to a gain of 44 and down to a cost of 6.
func seeBand(p *tab) {
	p.openSmall()
	p.click("#forget")
	p.wantText("#legend", "4 points, time-limit, proven gap 4%")
	p.wantColour(40, 10, firstColour)
	for _, inside := range [][2]float64{{43, 7}, {20, 8}, {42, 30}, {103, 103}, {-3, -2}} {
		p.wantColour(inside[0], inside[1], bandColour)
	}
	for _, outside := range [][2]float64{{45, 7}, {43, 5}, {38, 12}, {60, 44}} {
		p.wantColour(outside[0], outside[1], noColour)
	}
	p.press("#x-axis", kb.ArrowDown)
	p.wantColour(7, 43, bandColour)
	p.wantColour(43, 7, noColour)
}

func chooseByMouse(p *tab) {
	p.openSmall()
	p.clickAt(41, 11)
	p.wantText(".rate", "Lowering gain by 1 EUR lowers cost by 0.25.", "Raising gain by 1 EUR raises cost by 1.")
	p.clickAt(100, 100, chromedp.ButtonModifiers(kb.ModifierShift))
	p.wantText("#values tr", "objective A: point 2 B: point 4 A − B", "gain (EUR) 40 100 −60", "cost 10 100 −90")
	p.click("#forget")
	p.wantText("#values tr")

	left, top := p.place(40, 10)
	p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseWheel, left, top, func(e *input.DispatchMouseEventParams) {
		e.DeltaX, e.DeltaY = 1, -1500 // The browser wants both, and a zero is not sent.
	}))
	p.click("#limit-to-view")
	p.wantDownload("#download-points", "selection.csv", "point,gain,cost\n2,40,10\n")
}

func chooseByKeyboard(p *tab) {
	p.openSmall()
	p.do(chromedp.KeyEvent(strings.Repeat(kb.Tab, 7) + kb.Escape + kb.ArrowRight + kb.ArrowRight + kb.Enter + kb.End + kb.ArrowDown))
	p.wantText("#values thead", "objective A: point 3 B: point 2 A − B")
	p.wantText("#spoken", "point 3; gain (EUR): 80; cost: 50")
	p.press(plotArea, "+++")
	p.press("#limit-to-view", kb.Enter)
	p.wantText("#count", "1 of 4 points selected")
	p.press("#clear-limits", kb.Enter)
	p.press(plotArea, kb.Home+kb.Escape) // The view follows to the first point.
	p.wantColour(0, 0, firstColour)
	p.wantColour(40, 10, noColour)
	p.press(plotArea, "0")
	p.wantColour(40, 10, firstColour)
}

func setLimits(p *tab) {
	p.openSmall()
	p.click("#forget")
	p.press(limitField("gain (EUR) at least"), "4e1")
	p.press(limitField("cost at most"), "99.5")
	p.wantText("#count", "2 of 4 points selected")
	p.wantColour(0, 0, excludedColour)
	p.wantDownload("#download-points", "selection.csv", "point,gain,cost\n2,40,10\n3,80,50\n")
	p.press(limitField("cost at least"), "200")
	p.wantText("button#download-points:disabled", "Download points")
	p.press(plotArea, kb.ArrowRight)
	p.wantText("#values tr")
}

func overlayFronts(p *tab) {
	p.write("other.csv", "point,cost,gain\n7,30,50\n")
	p.write("a.csv", "point,x,y\n1,1,2\n2,3,4\n3,5,6\n4,7,8\n")
	p.write("b.csv", "point,z,y\n8,0,0\n7,9,1\n")
	p.openSmall("other.csv", "--labels", "old,=new", "--solutions", "a.csv", "--solutions", "b.csv")
	p.press(limitField("gain (EUR) at least"), "50")
	p.wantDownload("#download-points", "selection.csv", "front,point,gain,cost\nold,3,80,50\nold,4,100,100\n'=new,7,50,30\n")
	p.wantDownload("#download-solutions", "selection-solutions.csv", "front,point,x,y,z\nold,3,5,6,\nold,4,7,8,\n'=new,7,,1,9\n")
	p.press(plotArea, kb.Home+kb.Enter+kb.End)
	p.wantText("#variables tr", "variable A B A − B", "x 7", "y 8 1 +7", "z 9")
	p.click("#legend input")
	p.wantText("#count", "1 of 5 points selected")
	p.wantText("#values thead", "objective A: =new, point 7")
	p.wantColour(42, 30, noColour)
}

func compareCurves(p *tab) {
	p.write("plans.csv", `point,"q[a,1]","q[a,2]","q[b,1]","q[b,2]"`+"\n4,1,2,30,40\n3,0,0,0,0\n2,0,0,0,0\n1,5,6,70,40\n")
	p.openSmall("--solutions", "plans.csv")
	p.press(plotArea, kb.Home+kb.Enter+kb.End)
	pointAtSecondPeriod := func() {
		at := evaluate[[2]float64](p, `((box) => [box.right - 40, box.top + 40])(document.querySelector(".chart > svg").getBoundingClientRect())`)
		p.do(chromedp.MouseEvent("mouseMoved", at[0], at[1]-1), chromedp.MouseEvent("mouseMoved", at[0], at[1]))
	}
	pointAtSecondPeriod()
	p.wantText(".chart .tooltip", "period 2 A a: 2 A b: 40 B a: 6 B b: 40")
	p.press(".chart select", kb.ArrowDown)
	pointAtSecondPeriod()
	p.wantText(".chart .tooltip", "period 2 A sum: 42 B sum: 46")
	p.click("#variables summary")
	p.press("#search", "[B")
	p.wantText("#variables tbody tr", "q[b,1] 30 70 −40")
}

func exploreHydro(p *tab) {
	p.open("solve", "--example", "hydro", "--periods", "6", "--tolerance", "5%", "--out", "front.csv", "--solutions", "plans.csv", "--html")
	p.press(plotArea, kb.End)
	p.wantText(".chart b", "flow", "volume", "price", "revenue", "inflow")
	p.wantDownload("#download-points", "selection.csv", p.read("front.csv"))
	p.wantDownload("#download-solutions", "selection-solutions.csv", p.read("plans.csv"))
	p.do(chromedp.EmulateViewport(360, 700))
	if excess := evaluate[int](p, `document.documentElement.scrollWidth - document.documentElement.clientWidth`); excess > 0 {
		p.Errorf("the page is %d pixels wider than a narrow window", excess)
	}
}

func exploreValley(p *tab) {
	p.open("solve", "--example", "hydro-valley", "--periods", "3", "--tolerance", "5%", "--out", "front.csv", "--html")
	p.press(plotArea, kb.End)
	p.wantText(".chart.panel b", "tarn: volume", "tarn: flows", "moor: volume", "moor: flows", "basin: volume", "basin: flows")
	p.wantText(".chart:not(.panel) .unit", "EUR/MWh", "EUR", "MW")
	p.wantText(".chart:last-child .x.axis text", "12 May", "01:00", "02:00")
	if rate := evaluate[string](p, `document.querySelector(".rate").textContent`); !regexp.MustCompile(`water value of [\d.]+ EUR/MWh`).MatchString(rate) {
		p.Errorf("the rate is %q", rate)
	}
}

// openPlane shows 10,000 points with a + 2b + c + d + e = 1000, and solutions that take several blocks.
func (p *tab) openPlane() (points [][]float64) {
	random := rand.New(rand.NewPCG(1, 2))
	var plans [][]float64
	for range 10_000 {
		a, b, c, d := 100*random.Float64(), 100*random.Float64(), 100*random.Float64(), 100*random.Float64()
		point := []float64{a, b, c, d, 1000 - a - 2*b - c - d}
		points, plans = append(points, point), append(plans, slices.Repeat(point, 3))
	}
	p.write("front.csv", tableOf("abcde", points))
	p.write("plans.csv", tableOf("fghijklmnopqrst", plans))
	p.open("explore", "front.csv", "--minimize", "a,b,c,d,e", "--solutions", "plans.csv", "--out")
	return points
}

// tableOf returns a CSV file with a column for each letter.
func tableOf(letters string, rows [][]float64) string {
	f := front.Front{Values: rows}
	for _, letter := range letters {
		f.Objectives = append(f.Objectives, front.Objective{Name: string(letter)})
	}
	var text strings.Builder
	_ = output.WriteFront(&text, f) // A builder takes every write.
	return text.String()
}

func brushManyPoints(p *tab) {
	points := p.openPlane()
	p.press(plotArea, kb.PageUp+kb.PageUp)
	p.wantText(".rate", "Lowering a by 1 raises b by 0.5.")

	// The best values are on top, so the upper part of an axis holds the low ones.
	axis := evaluate[[3]float64](p, `((box) => [box.x + box.width / 2, box.y, box.height])(
		document.querySelectorAll(".brush .overlay")[2].getBoundingClientRect())`)
	p.do(chromedp.DragAndDropXY(axis[0], axis[1]+0.2*axis[2], axis[0], axis[1]+0.3*axis[2], 2))
	limit := func(label string) float64 {
		return evaluate[float64](p, `document.querySelector(%q).valueAsNumber`, limitField(label))
	}
	low, high := limit("c at least"), limit("c at most")
	if math.Abs(low-19) > 2 || math.Abs(high-29) > 2 {
		p.Errorf("the brush limits c to [%g, %g], want about [19, 29]", low, high)
	}
	lines := strings.SplitAfter(p.read("plans.csv"), "\n")
	want := lines[:1:1]
	for i, point := range points {
		if low <= point[2] && point[2] <= high {
			want = append(want, lines[i+1])
		}
	}
	p.wantDownload("#download-solutions", "selection-solutions.csv", strings.Join(want, ""))

	p.press(limitField("e at most"), "700")
	p.wantText(".brush .selection", "", "")
	p.click("#clear-limits")
	p.wantText(".brush .selection")
	p.wantText("#count", "10,000 of 10,000 points selected")
}

// Halfway between the first two axes, only the line of the second point is at the top.
func clickLine(p *tab) {
	p.write("front.csv", "a,b,c\n0,5,9\n9,9,0\n5,0,9\n")
	p.open("explore", "front.csv", "--maximize", "a,b,c", "--out")
	at := evaluate[[2]float64](p, `(([a, b]) => [(a.right + b.left) / 2, a.top + 5])(
		[...document.querySelectorAll(".brush .overlay")].map((axis) => axis.getBoundingClientRect()))`)
	p.do(chromedp.MouseClickXY(at[0], at[1]))
	p.wantText("#values thead", "objective A: point 2")
}

func keepNamesAsText(p *tab) {
	const script, image, formula = `</script><script>throw 1</script>`, `<img src=x onerror=alert(1)><!--`, `=SUM(1,"2")`
	front := "point," + script + "," + image + `,"'=SUM(1,""2"")",__proto__` + "\n1,1,2,3,4\n2,2,1,3,4\n"
	plans := `point,"<i>v</i>[<u>,1]","<i>v</i>[<u>,2]",'@x,''-y,'+z` + "\n1,1,2,3,4,5\n2,6,7,8,9,10\n"
	p.write("front.csv", strings.Replace(front, "'=", "=", 1))
	p.write("plans.csv", plans)
	p.open("explore", "front.csv", "--solutions", "plans.csv", "--labels", "</title><u>&amp;", "--out")
	p.press(plotArea, kb.End)
	p.click("#variables summary")
	p.wantText("h1", "</title><u>&amp;: "+script+", "+image+", "+formula+" and __proto__")
	p.wantText("#values tbody th", script, image, formula, "__proto__")
	p.wantText("#limits tbody th", script, image, formula, "__proto__")
	p.wantText(".chart figcaption", "<i>v</i> <u>")
	p.wantText("#variables tbody th", "<i>v</i>[<u>,1]", "<i>v</i>[<u>,2]", "@x", "'-y", "+z")
	if count := evaluate[int](p, `document.querySelectorAll("img, u, i:not(#ramp i), script").length`); count != 3 {
		p.Errorf("%d elements, want only the page's three scripts", count)
	}
	p.wantDownload("#download-points", "selection.csv", front)
	p.wantDownload("#download-solutions", "selection-solutions.csv", plans)
}

func seePartOfFront(p *tab) {
	p.write("arc.mod", "var x >= 0, <= 9; maximize gain: x; minimize cost: x^2;")
	for _, command := range [][]string{
		{"solve", "arc.mod", "--where", "gain>=2", "--where", "gain<=5", "--tolerance", "5%", "--out", "f.csv", "--summary", "f.json", "--html"},
		{"explore", "f.csv", "--summary", "f.json", "--out"},
	} {
		p.open(command...)
		p.wantText("#band-key",
			"The proven gap: no solution lies beyond this band where gain >= 2 and gain <= 5. Zoom in if it is too thin to see.")
	}
}

func seeOptimum(p *tab) {
	p.write("one.mod", "var x >= 0, <= 3; maximize gain: 2 * x;")
	p.open("solve", "one.mod", "--html")
	p.wantText("#values tbody, #variables tbody, #scatter", "gain 6", "x 3")
}

func seeNothing(p *tab) {
	p.write("front.csv", "point,a,b\n")
	p.open("explore", "front.csv", "--out")
	p.wantText("#empty, main", "There are no points to show.")
}

// BenchmarkFrame times the browser's frames while 10,000 points of five objectives are zoomed, turned or limited.
func BenchmarkFrame(b *testing.B) {
	opened := newTab(startChromium(b), b)
	opened.openPlane()
	_, err := chromedp.Call(opened.ctx, performance.Enable, performance.EnableParams{TimeDomain: "threadTicks"})
	opened.check(err)
	for name, change := range map[string]string{
		"zoom":  `state.inSpace && setInSpace(false); scatter.zoomBy(i % 2 ? 1 / 1.1 : 1.1)`,
		"turn":  `state.inSpace || setInSpace(true); space.turnBy(0.02, 0)`,
		"limit": `setLimits([[objectives[2], [i % 30, Infinity]]], "benchmark")`,
	} {
		b.Run(name, func(b *testing.B) {
			p := &tab{b, opened.ctx, opened.folder}
			p.do()
			before := p.busySeconds()
			evaluate[bool](p, `(async () => {
				for (let i = 0; i < %d; i++) { %s; await new Promise(requestAnimationFrame); }
				return true;
			})()`, b.N, change)
			b.ReportMetric(1000*(p.busySeconds()-before)/float64(b.N), "cpu-ms/op")
		})
	}
}

// busySeconds returns the processor time that the page's main thread has used.
func (p *tab) busySeconds() float64 {
	result, err := chromedp.Call(p.ctx, performance.GetMetrics, cdp.Empty{})
	p.check(err)
	return result.Metrics[slices.IndexFunc(result.Metrics, func(m *performance.Metric) bool { return m.Name == "TaskDuration" })].Value
}
