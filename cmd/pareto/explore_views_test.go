package main

import (
	"image/color"
	"image/png"
	"math"
	"strings"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const smallPlans = "point,staff,\"open[a,b]\"\n1,9,0\n2,3,1\n3,7,0\n4,5,1\n"

func startOnKnee(p *tab) {
	p.write("plans.csv", smallPlans)
	p.openSmall("--solutions", "plans.csv")
	p.wantText("h1, #reason", "gain against cost", "the knee of the front")
	p.wantText("#values thead, #variables tbody tr", "objective A: point 3", "staff 7")
	p.press(plotArea, kb.End)
	p.click("#start")
	p.wantText("#table .chosen", "3 A 80 50")
	p.wantPicture("#save-plot", "front.png", color.RGBA{0x00, 0x72, 0xb2, 0xff})
	p.do()
	p.wantColour(40, 10, firstColour)
}

func sortTable(p *tab) {
	p.openSmall()
	p.click("#table th:nth-child(3) button")
	p.click("#table th:nth-child(3) button")
	p.press(limitField("gain (EUR) at most"), "90")
	p.wantText("#table tbody tr", "3 A 80 50", "2 40 10", "1 0 0")
	p.click("#table tbody tr:nth-child(2)")
	p.wantText("#values thead", "objective A: point 2")
	p.press("#table .scroll", kb.ArrowDown+kb.ArrowDown)
	p.wantText("#values thead", "objective A: point 1")
}

func useVariables(p *tab) {
	p.write("plans.csv", smallPlans)
	p.openSmall("--solutions", "plans.csv")
	p.click("#forget")
	p.press("#y-axis", kb.End)
	p.press("#finder input", "STA"+kb.Enter)
	p.wantColour(80, 7, firstColour)
	p.wantText("#band-key, .rate")
	p.press("#colour", kb.End)
	p.press("#finder input", "open"+kb.Enter)
	p.wantColour(80, 7, "440154ff")
	p.press(limitField("staff at least"), "6")
	p.wantText("#table tbody tr", "1 0 0 9 0", "3 80 50 7 0")
	p.wantDownload("#download-points", "selection.csv", "point,gain,cost\n1,0,0\n3,80,50\n")
	p.click("#spatial")
	if axes := evaluate[[]int](p, `[state.x, state.y, state.z]`); axes[0] != 0 || axes[1] != 2 || axes[2] != 1 {
		p.Errorf("the axes in 3D are %v", axes)
	}
}

func turnSpace(p *tab) {
	p.write("front.csv", "a,b,c\n0,5,9\n9,9,0\n5,0,9\n6,6,6\n")
	p.open("explore", "front.csv", "--maximize", "a,b,c", "--out")
	second := func() [2]float64 {
		return evaluate[[2]float64](p, `((box, [x, y]) => [box.x + x, box.y + y])(space.canvas.getBoundingClientRect(), space.position(points[1]))`)
	}
	before := second()
	p.do(chromedp.DragAndDropXY(300, 300, 400, 320, 2))
	after := second()
	if math.Hypot(after[0]-before[0], after[1]-before[1]) < 50 {
		p.Errorf("a drag moves a corner from %v to %v", before, after)
	}
	p.do(chromedp.MouseClickXY(after[0], after[1]))
	p.wantText("#values thead", "objective A: point 2")
	p.press("#space canvas", "0")
	if home := second(); home != before {
		p.Errorf("the view goes back to %v, want %v", home, before)
	}
	p.wantPicture("#save-plot", "front-3d.png", color.RGBA{0xbd, 0xdf, 0x26, 0xff})
	p.wantPicture("#save-lines", "front-parallel.png", color.RGBA{0x1c, 0x23, 0x29, 0xff})
}

// wantPicture saves a picture, which must be fit for print and have a colour below its title and key.
func (p *tab) wantPicture(button, name string, want color.RGBA) {
	p.Helper()
	picture, err := png.Decode(strings.NewReader(p.download(button, name)))
	p.check(err)
	size, pixels := picture.Bounds().Size(), 0
	for y := size.Y / 7; y < size.Y*9/10; y += 2 {
		for x := size.X / 8; x < size.X; x += 2 {
			if color.RGBAModel.Convert(picture.At(x, y)) == want {
				pixels++
			}
		}
	}
	if size.X < 2000 || pixels < 20 {
		p.Errorf("%s has the size %v, and the colour %v in %d pixels", name, size, want, pixels)
	}
}
