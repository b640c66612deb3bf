package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/internal/check/verify"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/vectors"
)

func verifyFiles(names []string, std Streams) error {
	var all []vectors.Vector
	var err error
	if len(names) == 0 {
		all, err = vectors.All()
	}
	for i := 0; i < len(names) && err == nil; i++ {
		var rows []vectors.Vector
		rows, err = readVectors(names[i], std.In)
		all = append(all, rows...)
	}
	if err != nil {
		return err
	}
	const mostShown = 20
	failures := 0
	for backend := range isa.Each {
		failed := 0
		for _, v := range all {
			if err := verify.Check(v); err != nil {
				if failed++; failed <= mostShown {
					fmt.Fprintf(std.Err, "%v: %v\n", backend, err)
				}
			}
		}
		if _, err := fmt.Fprintf(std.Out, "%-8v %d vectors passed, %d failed\n", backend, len(all)-failed, failed); err != nil {
			return err
		}
		failures += failed
	}
	if failures > 0 {
		return fmt.Errorf("checks that failed: %d", failures)
	}
	return nil
}

func readVectors(name string, in io.Reader) ([]vectors.Vector, error) {
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		in = file
	}
	text, err := table.Decode(in)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return vectors.Read(name, text)
}
