package examples_test

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// An example must compile when it is pasted into main. So it may use imports, but
// nothing that its file or another declares.
func TestGodocExamplesStandAlone(t *testing.T) {
	for path, source := range read(t, "../examples*_test.go") {
		file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.ParseComments)
		require.NoError(t, err)
		for _, example := range doc.Examples(file) {
			name := "Example" + example.Name
			assert.NotEmpty(t, example.Output, "%s has no checked output", name)

			// Play is the whole program that pkg.go.dev offers to run.
			if !assert.NotNil(t, example.Play, "%s uses something from another file", name) {
				continue
			}
			for _, decl := range example.Play.Decls {
				assert.True(t, isImportOrMain(decl), "%s uses something from outside itself", name)
			}
		}
	}
}

func isImportOrMain(decl ast.Decl) bool {
	switch decl := decl.(type) {
	case *ast.GenDecl:
		return decl.Tok == token.IMPORT
	case *ast.FuncDecl:
		return decl.Name.Name == "main"
	}
	return false
}
