package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// TestEveryRowIsPublished runs everything once at small sizes, and checks that
// docs/performance.md has the same rows.
func TestEveryRowIsPublished(t *testing.T) {
	var out strings.Builder
	(&suite{out: &out, only: regexp.MustCompile(""), rounds: 1, shrink: 200, postgres: os.Getenv("LISTKIT_TEST_POSTGRES"), mysql: os.Getenv("LISTKIT_TEST_MYSQL")}).all()
	published := string(must(os.ReadFile("../docs/performance.md")))
	rows := regexp.MustCompile(`(?m)^\| [^|]+ \|`).FindAllString(out.String(), -1)
	assert.Greater(t, len(rows), 80)
	for _, row := range rows {
		assert.True(t, strings.Contains(published, "\n"+row), row)
	}
}

func TestFormats(t *testing.T) {
	assert.Equal(t, []string{"1,002,003", "12.3 µs", "1 ms", "2.5 s", "11,600"},
		[]string{commas(1002003), duration(12345), duration(999_999), duration(2.5e9), figure(11606)})
}
