package drawncsv

import (
	"flag"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var (
	today    = flag.String("today", "", "the command of the working tree")
	released = flag.String("released", "", "the released commands, as a list of paths like $PATH")
	files    = flag.Int("files", 800, "how many files to draw")
	seed     = flag.Uint64("seed", 1, "what to draw them from")
)

// isRight runs sum, dot or mul on a file, and reports whether the command gave the known answer.
func isRight(command, operation string, f File) (right bool, printed string) {
	args := []string{operation, f.Operands[0]}
	if operation != "sum" {
		args = append(args, f.Operands[1])
	}
	args = append(append(args, "--in", "-"), f.Flags...)
	var out, messages strings.Builder
	run := exec.Command(command, args...)
	run.Stdin, run.Stdout, run.Stderr = strings.NewReader(f.Text), &out, &messages
	right = run.Run() == nil

	rest, total := out.String(), new(big.Rat)
	for _, row := range f.Rows {
		want := new(big.Rat).Set(row.Operands[0])
		if operation != "sum" {
			want.Mul(want, row.Operands[1])
		}
		total.Add(total, want)
		if operation == "mul" { // each row is written again, with its result at the end
			var result string
			_, rest, _ = strings.Cut(rest, row.Text)
			result, rest, _ = strings.Cut(rest, "\n")
			right = right && equals(strings.Trim(result, ",;\t\"\r"), want)
		}
	}
	right = right && (operation == "mul" || equals(strings.TrimSpace(rest), total))
	return right, strings.Join(args, " ") + "\n" + out.String() + messages.String()
}

func equals(text string, want *big.Rat) bool {
	got, ok := new(big.Rat).SetString(strings.Replace(text, ",", ".", 1))
	return ok && got.Cmp(want) == 0
}

func TestWhatAReleaseReadIsStillRead(t *testing.T) {
	if *released == "" {
		t.Skip("ci/compat builds the commands, and passes -today and -released")
	}
	// A release need only be asked where today's command fails. But each is asked about the
	// first files too, since one that could not run would excuse every failure.
	const probes = 40
	r, read, missed := rand.New(rand.NewPCG(*seed, 0)), map[string]int{}, 0
	for n := range *files {
		f, operation := Draw(r), pick(r, "sum", "dot", "mul")
		right, printed := isRight(*today, operation, f)
		if !right {
			missed++
			t.Logf("file %d is not read rightly: %q\n%s", n, f.Text, printed)
		}
		for _, command := range filepath.SplitList(*released) {
			if right && n >= probes {
				break
			}
			if wasRight, _ := isRight(command, operation, f); wasRight {
				read[command]++
				if !right {
					t.Errorf("file %d was read rightly by %s", n, command)
				}
			}
		}
	}
	for _, command := range filepath.SplitList(*released) {
		if read[command] < probes/4 {
			t.Errorf("%s read only %d of the first %d files", command, read[command], probes)
		}
	}
	t.Logf("today's command read %d of %d files rightly", *files-missed, *files)
}
