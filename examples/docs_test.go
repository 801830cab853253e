// Package examples_test checks the docs against the code that they quote. It is
// here because the library's own module, once downloaded, lacks this one.
package examples_test

import (
	"fmt"
	"go/doc"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	fenced      = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")
	inlineCode  = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]+))?\)`)
	linkTarget  = regexp.MustCompile(`\]\([^)]+\)`)
	heading     = regexp.MustCompile(`(?m)^#+ +(.*?) *$`)
	punctuation = regexp.MustCompile(`[^\pL\pM\p{Nd}_ -]`)
	indent      = regexp.MustCompile(`(?m)^\t+`)
)

const readme = "../README.md"

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

// read returns, by path, the files that match the patterns. Each must match some.
func read(t *testing.T, patterns ...string) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, pattern := range patterns {
		paths, err := filepath.Glob(pattern)
		require.NoError(t, err)
		require.NotEmpty(t, paths, pattern)
		for _, path := range paths {
			files[path] = readFile(t, path)
		}
	}
	return files
}

// pages returns the Markdown files at the root, in testdata, and at any depth under docs.
func pages(t *testing.T) map[string]string {
	t.Helper()
	all := read(t, "../*.md", "../testdata/*/*.md")
	err := filepath.WalkDir("../docs", func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".md" {
			all[path] = readFile(t, path)
		}
		return err
	})
	require.NoError(t, err)
	return all
}

// A block is a fenced block of a page.
type block struct{ language, text string }

func blocks(page string) []block {
	var found []block
	for _, match := range fenced.FindAllStringSubmatch(page, -1) {
		found = append(found, block{language: match[1], text: match[2]})
	}
	return found
}

// quotes reports whether the excerpt is in the source, however each is indented.
func quotes(source, excerpt string) bool {
	return strings.Contains(indent.ReplaceAllString(source, ""), indent.ReplaceAllString(excerpt, ""))
}

func TestGoBlocksAreExcerpts(t *testing.T) {
	var all strings.Builder
	for _, source := range read(t, "../example*_test.go", "*/*.go", "*/*/*.go") {
		all.WriteString(source)
	}
	code := indent.ReplaceAllString(all.String(), "")

	for path, page := range pages(t) {
		for _, b := range blocks(page) {
			if b.language != "go" {
				continue
			}
			excerpt := indent.ReplaceAllString(b.text, "")
			found := strings.Contains(code, excerpt)

			// The README may show the package's Example as a program.
			_, body, isProgram := strings.Cut(excerpt, "func main() {\n")
			if !found && isProgram && path == readme {
				example := "func Example() {\n" + strings.TrimSuffix(body, "}\n") + "// Output:"
				found = strings.Contains(code, example)
			}
			assert.True(t, found, "%s:\n%s", path, b.text)
		}
	}
}

// The chapter docs/tutorial/NAME.md starts with the whole of tutorial/NAME/main.go, and
// each text block in it is an output that the main_test.go beside that checks.
func TestGoBlocksAndOutputsOfTheTutorial(t *testing.T) {
	for path, program := range read(t, "tutorial/*/main.go") {
		dir := filepath.Dir(path)
		name := filepath.Base(dir)
		t.Run(name, func(t *testing.T) {
			assert.NotContains(t, program, "/internal/", "a reader could not import it")

			chapter := blocks(readFile(t, "../docs/tutorial/"+name+".md"))
			require.NotEmpty(t, chapter)
			require.Equal(t, block{language: "go", text: program}, chapter[0])

			tests := readFile(t, filepath.Join(dir, "main_test.go"))
			code := "" // the latest Go block
			for _, b := range chapter {
				switch b.language {
				case "go":
					code = b.text
					if code == program {
						code = "{\nmain()\n" // the Example that runs it
					}
				case "text":
					checkOutput(t, tests, code, strings.TrimSuffix(b.text, "\n"))
				}
			}
		})
	}
}

// checkOutput checks that the output is that of the Example which has the code. If no
// Example has it, as with a screen or an HTTP reply, a test must hold the output as a
// raw string.
func checkOutput(t *testing.T, tests, code, output string) {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "main_test.go", tests, parser.ParseComments)
	require.NoError(t, err)
	for _, example := range doc.Examples(file) {
		start := files.Position(example.Code.Pos()).Offset
		end := files.Position(example.Code.End()).Offset
		if quotes(tests[start:end], code) {
			assert.Equal(t, strings.TrimSpace(example.Output), output, "Example%s", example.Name)
			return
		}
	}
	assert.True(t, strings.Contains(tests, "`"+output+"`"), "no test expects:\n%s", output)
}

// anchors returns the names by which GitHub links to a page's headings: in lower case,
// without punctuation, with a hyphen for each space, and numbered if they repeat.
func anchors(page string) []string {
	var names []string
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
		text := linkTarget.ReplaceAllString(match[1], "")
		text = punctuation.ReplaceAllString(strings.ToLower(text), "")
		name := strings.ReplaceAll(text, " ", "-")
		if seen[name] == 0 {
			names = append(names, name)
		} else {
			names = append(names, fmt.Sprintf("%s-%d", name, seen[name]))
		}
		seen[name]++
	}
	return names
}

func TestAnchors(t *testing.T) {
	for page, want := range map[string][]string{
		"# Type-ahead":                   {"type-ahead"},
		"## Click, ctrl-click & more?":   {"click-ctrl-click--more"},
		"## `List.Sync` and `page_size`": {"listsync-and-page_size"},
		"## The [reader's](a.md) café":   {"the-readers-café"},
		"# Keys\n## Keys\n### Keys":      {"keys", "keys-1", "keys-2"},
		"```sh\n# a comment\n```\n":      nil,
	} {
		assert.Equal(t, want, anchors(page), page)
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	all := pages(t)
	for path, page := range all {
		// Code such as ListOf[int](1) looks like a link.
		prose := inlineCode.ReplaceAllString(fenced.ReplaceAllString(page, ""), "")
		for _, match := range link.FindAllStringSubmatch(prose, -1) {
			target := path
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			_, err := os.Stat(target)
			assert.NoError(t, err, path)
			if match[2] != "" {
				assert.Contains(t, anchors(all[target]), match[2], "%s: %s", path, match[0])
			}
		}
	}
}
