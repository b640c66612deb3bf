package sqltest

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

// Databases load the extension while others call it, each from several threads, and with more
// formulas than are cached.
func TestThreadsConnectionsAndDatabases(t *testing.T) {
	const rows, connections = 300_000, 9
	cents := 0
	for i := range rows {
		cents += 100 * i / (1 + i/100)
	}
	want := slices.Repeat([]string{fmt.Sprintf("%d.%02d", cents/100, cents%100)}, connections)
	onEachHost(t, func(h *host) {
		// DuckDB shares a table among threads by its row groups, of 122,880 rows.
		h.expect(fmt.Sprintf(`&%s; SET threads = 4; CREATE TEMP TABLE t AS FROM range(%d) t(i);
			SELECT sum(exact2('i/' || (1 + i // 100), t, 'floor')) FROM t`, h.load, rows), want...)
		h.expect(h.load+"; SELECT exact2('a', {a: 1})", "1.00") // they are closed, and this one is not
	})
}

func TestForkedChildGetsAnError(t *testing.T) {
	h := start(t, cHost)
	h.query("SET threads = 1") // as DuckDB's own threads are not forked either
	h.expect("^SELECT 1", "1")
	h.expectError("^SELECT exact2('a', {a: 1})", "forked")
	h.expect("SELECT exact2('a', {a: 1})", "1.00")
}

// DuckDB 1.5 counts the texts of a result against its limit, and throws when they pass it.
func TestMemoryLimit(t *testing.T) {
	onEachHost(t, func(h *host) {
		const query = "SELECT max(exact_text('a/3', {a: i}, 38)) FROM range(10000) t(i)"
		want := "999." + strings.Repeat("6", 37) + "7"
		for kib := 50; kib <= 500; kib += 50 {
			h.query(fmt.Sprintf("SET threads = 1; SET memory_limit = '%dKiB'", kib))
			rows, failure := h.try(query)
			if !slices.Equal(rows, []string{want}) && !strings.Contains(failure, "Out of Memory") {
				h.Errorf("in %d KiB: got %q and the error %q", kib, rows, failure)
			}
		}
		h.expect("SET memory_limit = '1GB'; "+query, want)
	})
}

// residentMiB returns the host's memory.
func (h *host) residentMiB() float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", h.pid))
	if err != nil {
		h.Skip("this system does not show a process's memory:", err)
	}
	_, rest, _ := strings.Cut(string(status), "VmRSS:")
	var kib float64
	_, err = fmt.Sscan(rest, &kib)
	check(h.T, err)
	return kib / 1024
}

// expectNoGrowth runs a query until the host's memory has settled, and then some more times.
func (h *host) expectNoGrowth(times int, sql, want string) {
	// The least that malloc can leak is 32 bytes, and half a million of those are 15 MiB.
	const settling, allowedMiB = 2, 8
	for range settling {
		h.expect(sql, want)
	}
	before := h.residentMiB()
	for range times {
		h.expect(sql, want)
	}
	after := h.residentMiB()
	h.Logf("from %.1f MiB to %.1f", before, after)
	if after > before+allowedMiB {
		h.Error("the host's memory grew")
	}
}

var calls = flag.Int("calls", 500_000, "how many calls must leak nothing")

func TestCallsLeakNothing(t *testing.T) {
	// Once a row of a chunk has failed, TRY makes a call for each of its rows. Here one fails
	// in every chunk, and each of the two expressions is called for each row.
	const chunk, chunks = 2048, 25
	const callsInQuery = 2 * chunk * chunks
	sql := fmt.Sprintf(`SELECT count(TRY(exact2('a/b', s))), count(TRY(exact_text('a/b', s, 20, 'floor')))
		FROM (SELECT {a: i::DECIMAL(38, 2), b: (i %% %d)::VARCHAR} AS s FROM range(%d) t(i))`, chunk, chunk*chunks)
	h := start(t, cHost)
	h.expectNoGrowth((*calls+callsInQuery-1)/callsInQuery, sql, fmt.Sprintf("%d\t%[1]d", (chunk-1)*chunks))
}
