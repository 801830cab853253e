// Package examples_test checks the docs against the code that they quote. It is
// here because the library's own module, once downloaded, lacks this one.
package examples_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	goBlock = regexp.MustCompile("(?s)```go\n(.*?)```")
	link    = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]+))?\)`)
	indent  = regexp.MustCompile(`(?m)^\t+`)
)

func read(t *testing.T, patterns ...string) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, pattern := range patterns {
		paths, err := filepath.Glob(pattern)
		require.NoError(t, err)
		require.NotEmpty(t, paths, pattern)
		for _, path := range paths {
			data, err := os.ReadFile(path)
			require.NoError(t, err)
			files[path] = string(data)
		}
	}
	return files
}

func pages(t *testing.T) map[string]string {
	t.Helper()
	return read(t, "../README.md", "../docs/*.md", "../testdata/*/*.md")
}

func TestGoBlocksAreExcerpts(t *testing.T) {
	var code strings.Builder
	for _, source := range read(t, "../examples*_test.go", "*/*.go", "*/*/*.go") {
		code.WriteString(indent.ReplaceAllString(source, ""))
	}
	for path, page := range pages(t) {
		for _, block := range goBlock.FindAllStringSubmatch(page, -1) {
			excerpt := block[1]
			if _, body, whole := strings.Cut(excerpt, "func main() {\n"); whole {
				excerpt = "func Example() {\n" + strings.TrimSuffix(body, "}\n") + "// Output:"
			}
			assert.True(t, strings.Contains(code.String(), indent.ReplaceAllString(excerpt, "")), "%s:\n%s", path, block[1])
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	all := pages(t)
	for path, page := range all {
		for _, match := range link.FindAllStringSubmatch(goBlock.ReplaceAllString(page, ""), -1) {
			target := path
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			_, err := os.Stat(target)
			require.NoError(t, err, path)
			if match[2] != "" {
				heading := regexp.MustCompile("(?mi)^#+ " + strings.ReplaceAll(match[2], "-", " ") + "$")
				assert.True(t, heading.MatchString(all[target]), "%s: %s", path, match[0])
			}
		}
	}
}
