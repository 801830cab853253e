package main

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/examples/internal/browser"
)

func testInBrowser(t *testing.T, base string) {
	ctx := browser.Start(t)
	navigate := func(steps ...chromedp.Action[chromedp.Void]) {
		t.Helper()
		_, err := chromedp.RunResponse(ctx, steps...)
		require.NoError(t, err)
	}
	eval := func(expression string) string {
		t.Helper()
		return browser.Eval(ctx, t, expression)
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
	browser.Screenshot(ctx, t)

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
