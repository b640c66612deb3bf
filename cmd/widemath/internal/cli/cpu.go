package cli

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tuning"
)

func reportCPU(out io.Writer) error {
	w, host := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0), tuning.Host
	var features []string
	for _, b := range slices.Backward(isa.All) {
		for _, f := range b.Needs() {
			if f.Present && !slices.Contains(features, f.Name) {
				features = append(features, f.Name)
			}
		}
	}
	fmt.Fprintf(w, "cpu\t%s (%s/%s)\n", cmp.Or(strings.TrimSpace(host.Name), "unnamed"), runtime.GOOS, runtime.GOARCH)
	fmt.Fprintf(w, "features\t%s\n", cmp.Or(strings.Join(features, " "), "none that a backend uses"))
	fmt.Fprintf(w, "backend\t%v: %s\n", isa.Current(), isa.Reason)
	for _, b := range isa.All {
		fmt.Fprintf(w, "  %v\t%s\n", b, cmp.Or(b.Obstacle(), "can run"))
	}
	divider, stores, steps := "fast, so it is used", "never streamed", "Go"
	if host.SlowDivider {
		divider = "slow, so reciprocals and estimates replace it"
	}
	if host.LastCache > 0 && isa.Current() != isa.Generic {
		stores = fmt.Sprintf("streamed past the caches above %d KiB", host.LastCache>>10)
	}
	if isa.Wide() {
		steps = "assembly"
	}
	fmt.Fprintf(w, "divider\t%s\nresults\t%s\n256 bits\t%s\n", divider, stores, steps)
	return w.Flush()
}
