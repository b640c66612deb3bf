// Model estimates cycles per element on arm64 without the hardware. It runs itself under
// qemu-aarch64, records each instruction executed, and gives that trace to llvm-mca's
// Neoverse models. They assume that every branch is predicted and every load hits.
package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

var cores = []string{"neoverse-n1", "neoverse-v1", "neoverse-v2"}

func main() {
	if len(os.Args) > 1 {
		probe()
		return
	}
	dir, err := os.MkdirTemp("", "model")
	check(err)
	defer os.RemoveAll(dir)
	binary := filepath.Join(dir, "probe")
	output(nil, "env", "GOARCH=arm64", "go", "build", "-o", binary, "./model")
	code := disassemble(binary)

	single := "-singlestep" // renamed in QEMU 8.1
	if bytes.Contains(output(nil, "qemu-aarch64", "-h"), []byte("-one-insn-per-tb")) {
		single = "-one-insn-per-tb"
	}
	// The log has every instruction that prepares a trial too, and so is too long to keep.
	qemu := exec.Command("env", "GODEBUG=asyncpreemptoff=1", "qemu-aarch64", single, "-d", "exec,nochain", "-dfilter", code.ranges, "-D", "/dev/stdout", binary, "probe")
	qemu.Stderr = os.Stderr
	log, err := qemu.StdoutPipe()
	check(err)
	check(qemu.Start())
	traces := code.split(log)
	check(qemu.Wait())

	total := regexp.MustCompile(`Total Cycles: +(\d+)`)
	for _, t := range trials() {
		for _, core := range cores {
			report := output(traces[0], "llvm-mca-19", "-mtriple=aarch64", "-mcpu="+core, "-iterations=1", "-instruction-info=false", "-resource-pressure=false")
			cycles, err := strconv.Atoi(string(total.FindSubmatch(report)[1]))
			check(err)
			fmt.Printf("BenchmarkModel/%s/core=%s/impl=%s 1 %.2f cycles\n", t.name, core, t.backend, float64(cycles)/n)
		}
		traces = traces[1:]
	}
}

func output(input []byte, name string, args ...string) []byte {
	var messages bytes.Buffer
	c := exec.Command(name, args...)
	c.Stdin, c.Stderr = bytes.NewReader(input), &messages
	out, err := c.Output()
	if err != nil {
		check(fmt.Errorf("%s: %w\n%.2000s", name, err, &messages))
	}
	return out
}

// A program is the instructions of the functions that a trial may run. Of the runtime's, it has
// those that copy, clear and compare memory, which a formula spends time in.
type program struct {
	at     map[uint64]string
	mark   uint64
	ranges string // their addresses, for qemu
}

func disassemble(binary string) program {
	p := program{at: map[uint64]string{}}
	symbol, instruction := regexp.MustCompile(`^([0-9a-f]+) <(.*)>:$`), regexp.MustCompile(`^ +([0-9a-f]+):\s+(.*?)\s*(//.*)?$`)
	wanted, target := regexp.MustCompile(`^(main\.|math/bits\.|github.com/seed|runtime\.(memmove|memclrNoHeapPointers|memequal|duff))`), regexp.MustCompile(`0x[0-9a-f]+ <.*`)
	// llvm-mca charges a call 100 cycles for a body that it cannot see. Here the body follows.
	calls := strings.NewReplacer("bl\t", "b\t", "blr\t", "br\t")
	var ranges []string
	var start, last uint64
	for line := range strings.Lines(string(output(nil, "llvm-objdump-19", "-d", "--no-show-raw-insn", binary)) + "0 <end>:") {
		line = strings.TrimRight(line, "\n")
		if m := symbol.FindStringSubmatch(line); m != nil {
			address, _ := strconv.ParseUint(m[1], 16, 64)
			if m[2] == "main.mark" {
				p.mark = address
			}
			traced := wanted.MatchString(m[2]) && !strings.Contains(m[2], "/internal/check/")
			if !traced && start != 0 {
				ranges, start = append(ranges, fmt.Sprintf("%#x..%#x", start, last)), 0
			} else if traced && start == 0 {
				start = address
			}
		} else if m := instruction.FindStringSubmatch(line); m != nil && start != 0 {
			last, _ = strconv.ParseUint(m[1], 16, 64)
			p.at[last] = calls.Replace(target.ReplaceAllString(m[2], "label"))
		}
	}
	p.ranges = strings.Join(ranges, ",")
	return p
}

// split returns the instructions between each pair of marks.
func (p program) split(log io.Reader) (traces [][]byte) {
	inside := false
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		fields := bytes.SplitN(lines.Bytes(), []byte("/"), 3) // the address is the second
		if len(fields) < 3 {
			continue
		}
		address, err := strconv.ParseUint(string(fields[1]), 16, 64)
		check(err)
		if address == p.mark {
			if inside = !inside; inside {
				traces = append(traces, []byte("label:\n"))
			}
		} else if inside {
			traces[len(traces)-1] = fmt.Appendln(traces[len(traces)-1], p.at[address])
		}
	}
	check(lines.Err())
	return traces
}
