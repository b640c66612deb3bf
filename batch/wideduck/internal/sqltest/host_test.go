// Package sqltest builds the extension, loads it into real DuckDBs, and checks its answers
// against math/big. ci/duckdb makes the hosts from testdata, and runs the tests.
//
// A host is a process that has DuckDB and no Go of its own. It reads a line of SQL at a time.
// It prints each row after "=", with tabs between the cells, or an error after "!", and then a
// line with a dot. A line that starts with "&" runs at once on three connections to each of
// three new databases. One that starts with "^" runs in a forked child, on the C host alone.
package sqltest

import (
	"bufio"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

// A program is a way to start a host.
type program struct {
	name, version string
	variable      string // names the file to run
}

var (
	cHost    = program{name: "c", version: "v2.0.", variable: "WIDEMATH_TEST_DUCKDB_C"}
	nodeHost = program{name: "node", version: "v1.5.6", variable: "WIDEMATH_TEST_DUCKDB_NODE"}
)

var folder string // for the extension

func TestMain(m *testing.M) {
	flag.Parse()
	var err error
	if folder, err = os.MkdirTemp("", "sqltest"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	m.Run()
}

// built runs the manual's command, and returns the statement that loads its file.
var built = sync.OnceValues(func() (string, error) {
	file := filepath.Join(folder, "widemath.duckdb_extension")
	out, err := exec.Command("go", "run", "-C", "../..", "./cmd/build", "-o", file).CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%w: %s", err, out)
	}
	return fmt.Sprintf("LOAD '%s'", file), nil
})

type host struct {
	*testing.T
	load string // the statement
	pid  int
	in   io.Writer
	out  *bufio.Scanner
}

// onEachHost runs a test in each DuckDB, with the extension loaded.
func onEachHost(t *testing.T, test func(*host)) {
	for _, p := range []program{cHost, nodeHost} {
		t.Run(p.name, func(t *testing.T) { test(start(t, p)) })
	}
}

// start starts a host, which has to exit cleanly at the end of the test.
func start(t *testing.T, p program) *host {
	file := os.Getenv(p.variable)
	if file == "" {
		t.Skip(p.variable, "names no host: run ci/duckdb")
	}
	command := exec.Command(file)
	if p == nodeHost {
		command = exec.Command("node", file)
	}
	command.Stderr = os.Stderr
	load, err := built()
	check(t, err)
	in, err := command.StdinPipe()
	check(t, err)
	out, err := command.StdoutPipe()
	check(t, err)
	check(t, command.Start())
	t.Cleanup(func() {
		in.Close()
		check(t, command.Wait())
	})

	h := &host{T: t, load: load, pid: command.Process.Pid, in: in, out: bufio.NewScanner(out)}
	h.expect(fmt.Sprintf(`SELECT starts_with(version(), '%s'),
		current_setting('autoinstall_known_extensions'), current_setting('autoload_known_extensions')`, p.version),
		"true\tfalse\tfalse")
	h.query(load)
	return h
}

func check(t *testing.T, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

// try returns the rows of a statement, or the first line of its error.
func (h *host) try(sql string) (rows []string, failure string) {
	h.Helper()
	_, err := fmt.Fprintln(h.in, strings.ReplaceAll(sql, "\n", " "))
	check(h.T, err)
	for h.out.Scan() {
		switch line := h.out.Text(); line[0] {
		case '=':
			rows = append(rows, line[1:])
		case '!':
			failure = line[1:]
		case '.':
			return rows, failure
		default:
			h.Fatalf("%s: the host printed %q", sql, line)
		}
	}
	h.Fatalf("%s: the host died", sql)
	return nil, ""
}

func (h *host) query(sql string) []string {
	h.Helper()
	rows, failure := h.try(sql)
	if failure != "" {
		h.Fatalf("%s: %s", sql, failure)
	}
	return rows
}

func (h *host) expect(sql string, want ...string) {
	h.Helper()
	got, failure := h.try(sql)
	if failure != "" || len(got) != len(want) {
		h.Errorf("%s: got %d rows, want %d. %s", sql, len(got), len(want), failure)
		return
	}
	for i := range got {
		if got[i] != want[i] {
			h.Errorf("%s: row %d is %s, want %s", sql, i, got[i], want[i])
			return
		}
	}
}

// expectError requires an error that has each of these parts.
func (h *host) expectError(sql string, parts ...string) {
	h.Helper()
	rows, failure := h.try(sql)
	if failure == "" || slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(failure, part) }) {
		h.Errorf("%s: got %.200q and the error %q, want an error with %q", sql, rows, failure, parts)
	}
}

const null = "NULL"

// create makes a table from rows of text. It numbers them in a first column, id. Each of the
// others is declared as "name TYPE".
func (h *host) create(table string, columns []string, rows [][]string) {
	h.Helper()
	var text strings.Builder
	for id, row := range rows {
		fmt.Fprintf(&text, "%d\t%s\n", id, strings.Join(row, "\t"))
	}
	file := filepath.Join(h.TempDir(), "rows.tsv")
	check(h.T, os.WriteFile(file, []byte(text.String()), 0o666))
	h.query(fmt.Sprintf(`CREATE OR REPLACE TABLE %s (id INTEGER, %s);
		COPY %[1]s FROM '%[3]s' (auto_detect false, delim '\t', header false, quote '', nullstr 'NULL')`,
		table, strings.Join(columns, ", "), file))
}
