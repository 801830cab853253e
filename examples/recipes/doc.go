// Package recipes has no code of its own. Its tests hold and run the handlers
// and clients that docs/services.md and docs/recipes.md quote. The recipes that
// are about SQL are in package databases.
package recipes
