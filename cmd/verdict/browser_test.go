package main

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

const (
	markupTitle = "<script>document.title = 1</script> & <img src=missing.png>"
	browserCase = `title "` + markupTitle + `"
state x in [0, 1]
param r in (0, 4], K in [1, 2]
x(t+1) = r*x*(1 - x/K)

claim slope "The slope at the origin is r"
  show jacobian(origin)[1, 1] == r

claim stable "The equilibrium is <b>always</b> stable"
  assume r > 1
  show stable(point(x = K*(1 - 1/r)))
  expect refuted
`
)

// openBrowser starts a headless browser and returns its tab.
func openBrowser(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	t.Cleanup(cancel)
	// The sandbox is not available to root, as which containers often run.
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.NoSandbox, chromedp.WSURLReadTimeout(2*time.Minute))...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

func TestReportInBrowser(t *testing.T) {
	ctx := openBrowser(t)
	messages := chromedp.Console(ctx)
	page := filepath.Join(t.TempDir(), "report.html")
	cmd := exec.Command("verdict", "check", "-", "--prove", "--output", page)
	cmd.Stdin, cmd.Stderr = strings.NewReader(browserCase), os.Stderr
	if err := cmd.Run(); err != nil {
		t.Fatal(err)
	}
	const phoneWidth, phoneHeight = 375, 667
	if err := chromedp.Do(ctx,
		chromedp.EmulateViewport(phoneWidth, phoneHeight),
		chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(page)}).String()),
		chromedp.Click(chromedp.CSS("#findings ~ h4 a")),
		chromedp.WaitVisible(chromedp.CSS(":target")),
	); err != nil {
		t.Fatal(err)
	}
	for script, want := range map[string]string{
		`document.title`: markupTitle,
		`document.querySelector("h1").textContent`:                                            markupTitle,
		`document.querySelector("h2").textContent`:                                            "Findings",
		`document.querySelector(":target").textContent`:                                       "stable: refuted, as expected",
		`document.querySelector(":target").getBoundingClientRect().top < innerHeight`:         "true",
		`document.querySelectorAll("script, img, b").length`:                                  "0",
		`document.querySelector("math mfrac").getBoundingClientRect().height > 0`:             "true",
		`document.querySelector(":target ~ figure svg").getBoundingClientRect().width > 200`:  "true",
		`performance.getEntriesByType("resource").length`:                                     "0",
		`document.querySelectorAll("dd ol li").length > 0`:                                    "true",
		`document.documentElement.scrollWidth <= innerWidth`:                                  "true",
		`[...document.links].every(a => document.getElementById(decodeURI(a.hash.slice(1))))`: "true",
	} {
		if got, err := chromedp.Run(ctx, chromedp.Evaluate[string]("String("+script+")")); err != nil || got != want {
			t.Errorf("%s is %q, %v; want %q", script, got, err, want)
		}
	}
	// Messages keep their order, so if this one is the first there was no other.
	const marker = "the end"
	if err := chromedp.Do(ctx, chromedp.Evaluate[chromedp.Void](`console.log("`+marker+`")`)); err != nil {
		t.Fatal(err)
	}
	for m, err := range messages {
		if m.Text == marker {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		t.Errorf("the console shows %v", m)
	}
}
