package web

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// patience is how long a test waits for the page. It is ample even on a busy machine.
const patience = time.Minute

// A tab is a page in a headless browser. Its methods end the test if they fail.
type tab struct {
	testing.TB
	ctx context.Context
}

// openTab starts a browser. When the test ends, its console must be empty.
func openTab(t testing.TB, address string) tab {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path),
		chromedp.WindowSize(1440, 900), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 { // Chromium has no sandbox for root
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*patience)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b, messages := tab{t, ctx}, chromedp.Console(ctx)
	t.Cleanup(func() {
		// Messages keep their order, so if this one is the first there was no other.
		const marker = "the end"
		b.do(chromedp.Evaluate[chromedp.Void](`console.log("` + marker + `")`))
		for m, err := range messages {
			if must(t, err); m.Text == marker {
				break
			}
			t.Errorf("the console shows %v", m)
		}
	})
	b.do(chromedp.Navigate(address))
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	must(b, chromedp.Do(b.ctx, steps...))
}

// await waits until a condition in JavaScript holds. In it, $ finds an element.
func (b tab) await(condition string) {
	b.Helper()
	script := `($ => { try { return Boolean(` + condition + `) } catch { return false } })(s => document.querySelector(s))`
	for start := time.Now(); time.Since(start) < patience; time.Sleep(20 * time.Millisecond) {
		if holds, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool](script)); holds {
			return
		}
	}
	text, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string]("document.body.innerText"))
	b.Fatalf("it never held that %s. The page shows:\n%s", condition, text)
}

// awaitText waits until an element's text, or a field's value, matches a regular expression.
func (b tab) awaitText(selector, pattern string) {
	b.Helper()
	b.await(fmt.Sprintf(`new RegExp(%q, "s").test($(%q).value || $(%[2]q).textContent)`, pattern, selector))
}

func (b tab) click(selector string) {
	b.Helper()
	b.await(fmt.Sprintf("$(%q).checkVisibility()", selector))
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// press sends keys to an element.
func (b tab) press(selector, keys string) {
	b.Helper()
	b.await(fmt.Sprintf("$(%q).checkVisibility()", selector))
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// paste puts text at the cursor.
func (b tab) paste(text string) {
	b.Helper()
	_, err := chromedp.Call(b.ctx, input.InsertText, input.InsertTextParams{Text: text})
	must(b, err)
}
