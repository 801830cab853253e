// Package databases has no code of its own. Its tests run listkit's keyset
// paging on SQLite, PostgreSQL and MariaDB or MySQL, and hold the recipes of
// docs/recipes.md that are about SQL.
package databases
