package main

import (
	"context"
	"flag"
	"os"
	osexec "os/exec"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/examples/internal/testdb"
)

var screenshot = flag.String("screenshot", "", "where the browser test saves a screenshot of the page")

func startBrowser(t *testing.T) context.Context {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := osexec.LookPath(name); err == nil {
			path = found
			break
		}
	}
	if path == "" {
		testdb.SkipUnlessRequired(t, "needs Chromium on the PATH")
	}
	opts := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-sync", true),
		chromedp.Flag("disable-back-forward-cache", true), // so that going back is a load to wait for
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 {
		opts = append(opts, chromedp.NoSandbox) // Chromium does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, opts...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

func testInBrowser(t *testing.T, base string) {
	ctx := startBrowser(t)
	navigate := func(steps ...chromedp.Action[chromedp.Void]) {
		t.Helper()
		_, err := chromedp.RunResponse(ctx, steps...)
		require.NoError(t, err)
	}
	eval := func(expression string) string {
		t.Helper()
		value, err := chromedp.Run(ctx, chromedp.Evaluate[string]("String("+expression+")"))
		require.NoError(t, err)
		return value
	}
	text := func(selector string) string { return eval("document.querySelector(`" + selector + "`)?.textContent") }
	click := func(selector chromedp.CSS) chromedp.Action[chromedp.Void] { return chromedp.Click(selector) }
	const search, firstName = chromedp.CSS("[name=q]"), "tbody td:last-child"

	navigate(chromedp.EmulateViewport(900, 560), chromedp.Navigate(base))
	assert.Equal(t, "Code point", text("[aria-sort=ascending]"))

	navigate(chromedp.SendKeys(search, "arrow"), chromedp.SetValue(chromedp.CSS("select"), "10"), click("button"))
	assert.Contains(t, text("footer [role=status]"), "1–10 of")
	navigate(click("th:last-child a"))
	assert.Equal(t, "Name", text("[aria-sort=ascending]"))
	navigate(click("th:last-child a"))
	assert.Equal(t, "Name", text("[aria-sort=descending]"))
	top := text(firstName)

	navigate(click("nav[aria-label=Pages] [aria-label='Page 5']"))
	assert.Equal(t, "?page=5&page_size=10&q=arrow&sort=-name", eval("location.search"))
	assert.Equal(t, "5", text("[aria-current=page]"))
	assert.Less(t, text(firstName), top)
	if *screenshot != "" {
		png, err := chromedp.Run(ctx, chromedp.CaptureScreenshot())
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(*screenshot, png, 0o644))
	}

	require.NoError(t, chromedp.Do(ctx, chromedp.NavigateBack()))
	assert.Equal(t, "1", text("[aria-current=page]"))
	assert.Equal(t, top, text(firstName))

	const markup = `"></title><img src=x><script>document.title='x'</script>`
	navigate(chromedp.SetValue(search, markup), click("button"))
	assert.Contains(t, text(".message"), "No characters match “"+markup+"”")
	assert.Equal(t, markup, eval("document.querySelector('[name=q]').value"))
	assert.Equal(t, "0", eval("document.querySelectorAll('img, script').length"))
	assert.Contains(t, eval("location.search"), "sort=-name")
}
