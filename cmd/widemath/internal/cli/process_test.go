//go:build linux || darwin

package cli

import (
	"errors"
	"io"
	"os"
	"os/exec"
	ossignal "os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/widemath/widemath"
)

// command runs this binary as the command, by way of a shell script that ends in exec.
func command(t *testing.T, script, line string, env ...string) *exec.Cmd {
	self, _ := os.Executable()
	if err := exec.Command(self, "-test.list=^$").Run(); errors.Is(err, syscall.ENOEXEC) {
		t.Skip("this binary runs only under an emulator")
	}
	c := exec.Command("sh", append([]string{"-c", script + ` exec "$0" "$@"`, self}, words(line)...)...)
	c.Env = append(append(os.Environ(), "WIDEMATH_TEST_MAIN=1"), env...)
	return c
}

func TestOutSurvivesSignals(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		if ossignal.Ignored(signal) { // as in a shell's background job, and the child inherits it
			continue
		}
		name := filepath.Join(t.TempDir(), "out.csv")
		os.WriteFile(name, []byte("old"), 0o666)
		c := command(t, "", "sqrt x --in - --out "+name)
		in, _ := c.StdinPipe()
		if err := c.Start(); err != nil {
			t.Fatal(err)
		}
		io.WriteString(in, "x\n"+strings.Repeat("4\n", 1<<20)) // returns once the command is at work
		c.Process.Signal(signal)
		stuck := time.AfterFunc(time.Minute, func() { c.Process.Kill() })
		c.Wait()
		if stuck.Stop(); c.ProcessState.ExitCode() != 128+int(signal) {
			t.Errorf("%v: %v", signal, c.ProcessState)
		}
		holds(t, name, "old")
	}
}

// A limit on file size fails a write as a full disk does.
func TestOutSurvivesAFullDisk(t *testing.T) {
	name, text := filepath.Join(t.TempDir(), "t.csv"), "x\n"+strings.Repeat("4\n", 50_000)
	os.WriteFile(name, []byte(text), 0o666)
	c := command(t, "ulimit -f 16;", "sqrt x --in "+name+" --out "+name)
	if out, _ := c.CombinedOutput(); c.ProcessState.ExitCode() != 1 || !strings.Contains(string(out), "writing "+name) {
		t.Errorf("%v: %s", c.ProcessState, out)
	}
	holds(t, name, text)
}

func TestOutKeepsModeAndLink(t *testing.T) {
	name, link := filepath.Join(t.TempDir(), "t.csv"), filepath.Join(t.TempDir(), "link.csv")
	os.WriteFile(name, []byte("x\n4\n"), 0o600)
	os.Symlink(name, link)
	succeeds(t, "sqrt x --in "+link+" --out "+link, "", "")
	holds(t, name, "x,result\n4,2\n")
	if info, _ := os.Stat(name); info.Mode().Perm() != 0o600 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestEnvironmentChoosesTheBackend(t *testing.T) {
	best := widemath.Backends()[0]
	cases := map[string]string{
		"WIDEMATH_BACKEND=generic": "generic: named by WIDEMATH_BACKEND",
		"WIDEMATH_BACKEND=mmx":     best + `: the best that can run here; WIDEMATH_BACKEND is ignored: unknown backend "mmx"`,
	}
	if slices.Contains(widemath.Backends(), "avx2") {
		cases["WIDEMATH_BACKEND=neon"] = `"neon" cannot run here: needs arm64`
		cases["GODEBUG=cpu.avx512ifma=off"] = "avx2: the best"
		cases["GODEBUG=cpu.bmi2=off"] = "generic: the best"
	}
	for setting, want := range cases {
		if out, err := command(t, "", "cpu", "WIDEMATH_BACKEND=", setting).Output(); !strings.Contains(string(out), want) {
			t.Errorf("%s: %v\n%s", setting, err, out)
		}
	}
}
