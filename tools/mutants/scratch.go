package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// A scratch is the directory of a copy of the module.
type scratch string

func (s scratch) path(name string) string { return filepath.Join(string(s), name) }

// copyModule copies the working directory's files, but for those that git ignores.
func (s scratch) copyModule() error {
	names, err := exec.Command("git", "ls-files", "--cached", "--others", "--exclude-standard").Output()
	if err != nil {
		return fmt.Errorf("git ls-files: %w", err)
	}
	for name := range strings.Lines(string(names)) {
		name = strings.TrimSpace(name)
		text, err := os.ReadFile(name)
		if os.IsNotExist(err) { // deleted, and not yet committed
			continue
		}
		if err != nil {
			return err
		}
		if err := s.write(name, string(text)); err != nil {
			return err
		}
	}
	return nil
}

func (s scratch) read(name string) (string, error) {
	text, err := os.ReadFile(s.path(name))
	return string(text), err
}

func (s scratch) write(name, text string) error {
	if err := os.MkdirAll(filepath.Dir(s.path(name)), 0o755); err != nil {
		return err
	}
	return os.WriteFile(s.path(name), []byte(text), 0o644)
}

// command runs a program in a directory of the copy, with one more environment variable. An
// error includes the output.
func (s scratch) command(dir, variable string, args ...string) (string, error) {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = s.path(dir)
	cmd.Env = append(cmd.Environ(), variable, "GOGC=400")
	output, err := cmd.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", strings.Join(args, " "), err, output)
	}
	return string(output), err
}

// A suite is the tests of one package on one architecture.
type suite struct{ dir, arch string }

func (s scratch) binary(u suite) string { return s.path(filepath.Join(u.dir, u.arch+".test")) }

// buildAndPass builds a suite, which must pass with no mutant switched on.
func (s scratch) buildAndPass(u suite) error {
	if _, err := s.command(u.dir, "GOARCH="+u.arch, "go", "test", "-c", "-vet=off", "-ldflags=-s -w", "-o", s.binary(u)); err != nil {
		return err
	}
	failure, err := s.test(u, noMutant, "")
	if failure != "" {
		return fmt.Errorf("the tests of %s fail on %s with no mutant:\n%s", u.dir, u.arch, failure)
	}
	return err
}

// failed matches the report of a failed test, or of a crash in one or in a goroutine of one.
var failed = regexp.MustCompile(`(?m)^(--- FAIL|unexpected fault address|SIGSEGV|panic: runtime error).*(\n.*){0,2}`)

// skipped names the tests that planting itself fails, as it makes functions too large to inline.
const skipped = "^TestInlining$"

// test runs the tests that match a pattern with one mutant switched on, and returns the start
// of the first failure. Any other bad end, such as a timeout, is an error and no kill.
func (s scratch) test(u suite, id int, pattern string) (failure string, err error) {
	args := []string{s.binary(u), "-test.failfast", "-test.timeout=10m", "-test.run=" + pattern, "-test.skip=" + skipped}
	if *rounds != "" && id != noMutant && s.takesRounds(u) {
		args = append(args, "-rounds="+*rounds)
	}
	if u.arch != runtime.GOARCH { // as ci/cpus runs them
		args = append([]string{"qemu-aarch64"}, append(args, "-test.short")...)
	}
	output, err := s.command(u.dir, switchOn(id), args...)
	failure = failed.FindString(output)
	if err != nil && failure != "" {
		return failure, nil
	}
	return "", err
}

// takesRounds reports whether the tests of a suite define the flag -rounds.
func (s scratch) takesRounds(u suite) bool {
	names, _ := filepath.Glob(s.path(filepath.Join(u.dir, "*_test.go")))
	return slices.ContainsFunc(names, func(name string) bool {
		source, _ := os.ReadFile(name)
		return strings.Contains(string(source), `flag.Int("rounds"`)
	})
}
