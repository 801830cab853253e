#!/usr/bin/env bash
# Runs the tests of all three modules, and says what it skipped.
#
#   ./test.sh         everything, under the race detector and again with tiny nodes
#   ./test.sh -short  the library and the examples once, without the race detector
#
#   LISTKIT_TEST_POSTGRES     a PostgreSQL URL; without it those tests are skipped
#   LISTKIT_TEST_MYSQL        likewise a MariaDB or MySQL address, such as user@tcp(host)/database
#   LISTKIT_TEST_SHARDS       likewise the URLs of two more PostgreSQL servers, with a space between.
#                             The first server reads them through postgres_fdw, so its user must be a superuser
#   LISTKIT_TEST_REQUIRE_ALL  if set, a test that would be skipped fails
set -uo pipefail
cd "$(dirname "$0")" || exit

status=0

# Skips show only under -v, so ask for that and drop the chatter.
run() {
	go test -C "$1" -v -timeout 30m "${@:2}" ./... 2>&1 |
		awk '!/^=== |^ *--- (PASS|SKIP)|^PASS$/ { sub(/^ +[a-z_]+\.go:[0-9]+: skipped/, "skipped"); print; fflush() }' || status=1
}

case "$*" in
"") ;;
-short)
	echo "skipped the race detector, tiny nodes and the bench module: -short"
	run .
	run examples
	exit "$status"
	;;
*)
	echo "usage: ./test.sh [-short]" >&2
	exit 2
	;;
esac

race=-race
if [[ $(go env CGO_ENABLED) != 1 ]]; then
	echo "skipped the race detector: needs cgo and a C compiler"
	[[ -z ${LISTKIT_TEST_REQUIRE_ALL:-} ]] || exit 1
	race=-race=false
fi

run . "$race"
if [[ $race == -race ]]; then
	# The race detector changes what allocates, so the allocation tests need a run without it.
	allocation_tests=$(grep -o '^func Test[[:alnum:]]*' internal/walks/allocs_test.go | cut -d ' ' -f 2 | paste -sd '|' -)
	run internal/walks -run "$allocation_tests"
fi
run . -tags listkit_tiny # tiny nodes, so that small inputs make deep trees
run examples "$race"
run bench "$race"
exit "$status"
