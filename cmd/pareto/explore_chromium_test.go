package main

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/google/go-cmp/cmp"
)

const (
	// requireChromium names the environment variable that makes a missing browser a failure.
	requireChromium = "PARETO_REQUIRE_CHROMIUM"
	// browserPatience only keeps a fault from hanging the tests.
	browserPatience = 3 * time.Minute
)

// startChromium returns the context of a headless browser.
func startChromium(t testing.TB) context.Context {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil && os.Getenv(requireChromium) != "" {
		t.Fatalf("%s is set, but: %v", requireChromium, err)
	} else if err != nil {
		t.Skip("chromium is not on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WindowSize(1400, 1100))
	ctx, stopWaiting := context.WithTimeout(context.WithoutCancel(t.Context()), browserPatience)
	t.Cleanup(stopWaiting)
	ctx, stopProcess := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopProcess)
	ctx, stopBrowser := chromedp.NewContext(ctx)
	t.Cleanup(stopBrowser)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// tab is a folder to run pareto in, and a browser tab for the page that it writes there.
type tab struct {
	testing.TB
	ctx    context.Context
	folder string
}

// newTab returns a tab that fails the test if its page reports an error or asks for anything but itself.
func newTab(chromium context.Context, t testing.TB) *tab {
	ctx, closeTab := chromedp.NewContext(chromium)
	p := &tab{t, ctx, t.TempDir()}
	var lock sync.Mutex
	var seen []string
	p.check(chromedp.Listen(ctx, func(event any) {
		lock.Lock()
		defer lock.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if !strings.HasPrefix(e.Request.URL, "data:") { // A saved picture is put together from those.
				seen = append(seen, e.Request.URL)
			}
		case *runtime.EventExceptionThrown:
			seen = append(seen, e.ExceptionDetails.Exception.Description)
		case *log.EventEntryAdded: // A request that the page's own policy blocks shows here.
			if e.Entry.Level == "error" {
				seen = append(seen, e.Entry.Text)
			}
		}
	}))
	t.Cleanup(func() {
		closeTab()
		lock.Lock()
		defer lock.Unlock()
		if diff := cmp.Diff([]string{p.address()}, slices.Compact(seen)); diff != "" {
			t.Errorf("requests and errors: %s", diff)
		}
	})
	return p
}

func (p *tab) check(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *tab) address() string {
	path := "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(p.folder, "page.html")), "/")
	return (&url.URL{Scheme: "file", Path: path}).String()
}

func (p *tab) write(name, text string) {
	p.check(os.WriteFile(filepath.Join(p.folder, name), []byte(text), 0o600))
}

func (p *tab) read(name string) string {
	text, err := os.ReadFile(filepath.Join(p.folder, name))
	p.check(err)
	return string(text)
}

// open runs pareto with page.html as its last argument, and loads that.
func (p *tab) open(arguments ...string) {
	p.Helper()
	command := exec.Command("pareto", append(arguments, "page.html")...)
	command.Dir = p.folder
	if output, err := command.CombinedOutput(); err != nil {
		p.Fatalf("%v: %s", err, output)
	}
	p.do(chromedp.Navigate(p.address()))
}

// do acts, and waits until the page has drawn the result.
func (p *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	p.check(chromedp.Do(p.ctx, actions...))
	evaluate[bool](p, `(async () => {
		do await new Promise(requestAnimationFrame); while (document.querySelector("[aria-busy=true]"));
		return true;
	})()`)
}

func evaluate[T any](p *tab, format string, arguments ...any) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, arguments...), chromedp.EvalAwaitPromise))
	p.check(err)
	return value
}

func (p *tab) click(selector string) { p.do(chromedp.Click(chromedp.CSS(selector))) }

// press gives an element the focus and types.
func (p *tab) press(selector, keys string) {
	p.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// wantText compares the visible text of the elements that match, with single blanks between words.
func (p *tab) wantText(selector string, want ...string) {
	p.Helper()
	got := evaluate[[]string](p, `[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility())
		.map((e) => (e.innerText ?? e.textContent).replace(/\s+/g, " ").trim())`, selector)
	if diff := cmp.Diff(append([]string{}, want...), got); diff != "" {
		p.Errorf("%s: %s", selector, diff)
	}
}

// place returns where in the window the scatter plot has a pair of values.
func (p *tab) place(x, y float64) (left, top float64) {
	at := evaluate[[2]float64](p, `((box) => [box.x + scatter.x(%g), box.y + scatter.y(%g)])(scatter.canvas.getBoundingClientRect())`, x, y)
	return at[0], at[1]
}

func (p *tab) clickAt(x, y float64, options ...chromedp.MouseOption) {
	left, top := p.place(x, y)
	p.do(chromedp.MouseClickXY(left, top, options...))
}

// wantColour compares the scatter plot's pixel at a pair of values, as RGBA in hexadecimal.
func (p *tab) wantColour(x, y float64, want string) {
	p.Helper()
	got := evaluate[string](p, `[...scatter.canvas.getContext("2d").getImageData(scatter.x(%g), scatter.y(%g), 1, 1).data]
		.map((channel) => channel.toString(16).padStart(2, "0")).join("")`, x, y)
	if got != want {
		p.Errorf("the colour at (%g, %g) is %s, want %s", x, y, got, want)
	}
}

func (p *tab) wantDownload(button, name, want string) {
	p.Helper()
	if diff := cmp.Diff(want, p.download(button, name)); diff != "" {
		p.Errorf("%s: %s", name, diff)
	}
}

// download clicks a button and returns the file that the browser saves.
func (p *tab) download(button, name string) string {
	p.Helper()
	folder := p.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder,
	})
	p.check(err)
	p.click(button)
	for ; p.ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
		if got, _ := os.ReadFile(filepath.Join(folder, name)); len(got) > 0 { // It gets its name once it is complete.
			return string(got)
		}
	}
	p.Fatalf("%s was not saved", name)
	return ""
}
