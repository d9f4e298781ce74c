package web

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/verdict/verdict/docs/examples"
)

const (
	markup = "<script>document.title = 1</script> & <img src=missing.png>"
	// The logistic map flips at r = 3. The text has a typing error, xx.
	mistypedCase = `title "` + markup + `"
state x = 0.2 in [0, 1]
param r = 2.9 in (0, 4], K = 1 in [1, 2]
x(t+1) = r*xx*(1 - x/K)

claim mild "` + markup + `"
  assume 1 < r < 3
  show stable(point(x = K*(1 - 1/r)))

claim always "The equilibrium is <b>always</b> stable"
  assume r > 1
  show stable(point(x = K*(1 - 1/r)))
  note "` + markup + `"
`
	phoneWidth, phoneHeight = 375, 667
)

// TestWorkbench follows one user, from an empty file to the report.
func TestWorkbench(t *testing.T) {
	path := filepath.Join(t.TempDir(), "logistic.case")
	b := openTab(t, serve(t, Config{Path: path}).Address())
	b.pasteAndMend()
	b.slideAcrossTheFlip()
	b.loadWitness()
	b.switchOffHypothesis()
	b.reloadAndSave(path)
	b.openExampleOnPhone()
	b.readReport()
}

func (b tab) pasteAndMend() {
	b.awaitText("#name", "logistic.case")
	b.click("#text")
	b.paste(mistypedCase)
	b.awaitText("#mistake", "Line 4: xx is not declared")
	b.awaitText("#lines .wrong mark", "^xx$")
	b.press("#mistake button", kb.Enter)
	b.do(chromedp.KeyEvent(kb.Delete))
	b.await(`!$("#lines mark") && $("#equations mfrac").getBoundingClientRect().height > 0`)
}

func (b tab) slideAcrossTheFlip() {
	b.awaitText("#equilibria tbody tr:last-child", `^E21?0\.655\d*stable`)
	b.awaitText("#orbit .summary", "the equilibrium")
	b.press(`[aria-label="r, slider"]`, strings.Repeat(kb.ArrowRight, 15))
	b.awaitText(`input[aria-label="r"]`, `^3\.2$`)
	b.awaitText("#equilibria tbody tr:last-child", `0\.6875unstable`)
	b.awaitText("#equilibria-figure svg", "E2: unstable")
	b.awaitText("#orbit .summary", "2-cycle")
	b.awaitText("#portrait-figure svg", "2-cycle")
	b.awaitText("#orbit .command", `verdict simulate \S*logistic.case --set r=3\.2 `)
	b.click(`[aria-label="Sweep r"]`)
	b.awaitText("#sweep .summary", "3flip")
	b.await(`$("#sweep img").naturalWidth > 0`)
}

func (b tab) loadWitness() {
	b.awaitText("#tally", "^1 proved, 1 refuted$")
	b.click(`[data-id=mild] .argument summary`)
	b.await(`$("[data-id=mild] .argument li").checkVisibility()`)
	b.click("#reset")
	b.awaitText("#equilibria tbody tr:last-child", `\dstable`)
	b.click(`[data-id=always] .witness`)
	b.await(`Number($('input[aria-label="r"]').value) >= 3`)
	b.awaitText("#equilibria tbody tr:last-child", "unstable|marginal")
	b.await(`!$("main script, main b, img[src*=missing]")`)
}

func (b tab) switchOffHypothesis() {
	b.press(`[data-id=mild] label:last-child input`, " ")
	b.awaitText("#tally", "^2 refuted$")
	b.awaitText(`[data-id=mild] .command`, `--claim mild --without "r < 3"`)
}

func (b tab) reloadAndSave(path string) {
	mended := strings.Replace(mistypedCase, "xx", "x", 1)
	b.do(chromedp.Reload())
	b.await(fmt.Sprintf(`$("#text").value === %q && Number($('input[aria-label="r"]').value) >= 3`, mended))
	b.awaitText(`[data-id=mild] .weakened`, "without r < 3")

	expectOnDisk := func(want string) {
		b.Helper()
		if got, _ := os.ReadFile(path); string(got) != want {
			b.Fatalf("the file holds %q, want %q", got, want)
		}
	}
	must(b, os.WriteFile(path, []byte("# from another editor"), 0o644))
	b.click("#save")
	b.awaitText("#question", "changed on disk")
	expectOnDisk("# from another editor")
	b.click("#question button:nth-of-type(2)")
	b.awaitText("#status", "^saved$")
	expectOnDisk(mended)
}

func (b tab) openExampleOnPhone() {
	b.do(chromedp.EmulateViewport(phoneWidth, phoneHeight))
	b.press("#text", "#")
	b.press("#library", "Flour")
	b.await(`$('[aria-label="mu_l"]') && $("#portrait-figure svg") && $("#equilibria").textContent.includes("R0")`)
	b.await(`document.documentElement.scrollWidth <= innerWidth`)
	b.press("#library", kb.Home+kb.ArrowDown+kb.ArrowDown)
	b.awaitText("#text", "claim mild.*#|#.*claim mild")
	b.press("#library", kb.ArrowUp)
	b.awaitText("#status", "^saved$")
}

func (b tab) readReport() {
	folder := b.TempDir()
	_, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	must(b, err)
	b.click("#report")
	page := filepath.Join(folder, "logistic.html")
	for start := time.Now(); time.Since(start) < patience; time.Sleep(20 * time.Millisecond) {
		if _, err := os.Stat(page); err == nil {
			break
		}
	}
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(page)}).String()))
	b.click("#findings ~ h4 a")
	b.await(fmt.Sprintf(`document.title === %q && $("h1").textContent === %[1]q`, markup))
	b.awaitText("h2", "^Findings$")
	b.awaitText(":target", "^always: refuted$")
	b.await(`$(":target").getBoundingClientRect().top < innerHeight`)
	b.await(`!$("script, img, b") && $("dd li") && $("math mfrac").getBoundingClientRect().height > 0`)
	b.await(`$(":target ~ figure svg").getBoundingClientRect().width > 200`)
	b.await(`performance.getEntriesByType("resource").length === 0`)
	b.await(`document.documentElement.scrollWidth <= innerWidth`)
	b.await(`[...document.links].every(a => document.getElementById(decodeURI(a.hash.slice(1))))`)
}

// BenchmarkSlider moves a slider of a three-state model. It times the wait from the move to the frame in which each
// view shows the new result, and reports the medians.
func BenchmarkSlider(b *testing.B) {
	text, err := examples.Files.ReadFile("lpa.case")
	must(b, err)
	page := openTab(b, serve(b, Config{Input: Document{"lpa.case", string(text)}}).Address())
	page.await(`$("#portrait-figure svg") && /^[^g]*refuted$/.test($("#tally").textContent)`)
	const move = `(() => {
		const slider = document.querySelector('[aria-label="b, slider"]');
		const start = performance.now();
		slider.value = %d;
		slider.dispatchEvent(new Event("input"));
		return Promise.all(["equilibria", "orbit", "portrait"].map((id) => new Promise((resolve) => {
			const painted = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
			const observer = new MutationObserver(() => { observer.disconnect(); painted(); });
			observer.observe(document.querySelector("#" + id + " .summary"), { childList: true });
		})));
	})()`
	var waits [3][]float64
	for i := 0; b.Loop(); i++ {
		times, err := chromedp.Run(page.ctx, chromedp.Evaluate[[]float64](fmt.Sprintf(move, 2+i%20), chromedp.EvalAwaitPromise))
		must(b, err)
		for k, t := range times {
			waits[k] = append(waits[k], t)
		}
	}
	for k, name := range []string{"equilibria", "orbit", "plane"} {
		slices.Sort(waits[k])
		b.ReportMetric(waits[k][len(waits[k])/2], name+"-ms")
	}
}
