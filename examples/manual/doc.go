// Package manual holds, as tests, the code that docs/guide.md, docs/feeds.md and
// docs/terminal.md quote.
package manual
