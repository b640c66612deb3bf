package cli

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The test binary is also the command, for tests that need a process.
func TestMain(m *testing.M) {
	if os.Getenv("WIDEMATH_TEST_MAIN") != "" {
		os.Exit(Run(os.Args[1:], Streams{os.Stdin, os.Stdout, os.Stderr}))
	}
	os.Exit(m.Run())
}

var exponent = regexp.MustCompile(`\de\+`)

// words splits a command line at spaces. + within a word stands for a space, but
// for an exponent's and one that is doubled.
func words(line string) []string {
	args := strings.Fields(line)
	for i, arg := range args {
		if !exponent.MatchString(arg) {
			args[i] = strings.NewReplacer("++", "+", "+", " ").Replace(arg)
		}
	}
	return args
}

func runLine(line, input string) (out, message string, status int) {
	var stdout, stderr strings.Builder
	status = Run(words(line), Streams{strings.NewReader(input), &stdout, &stderr})
	return stdout.String(), stderr.String(), status
}

func succeeds(t *testing.T, line, input, want string) {
	t.Helper()
	if out, message, status := runLine(line, input); status != 0 || out != want || message != "" {
		t.Errorf("%s on %.200q:\n got %.300q, status %d, %s\nwant %.300q", line, input, out, status, message, want)
	}
}

// fails checks the status, and that the message has each part.
func fails(t *testing.T, line, input string, want int, parts ...string) {
	t.Helper()
	out, message, status := runLine(line, input)
	for _, part := range parts {
		if status != want || !strings.Contains(message, part) {
			t.Errorf("%s on %.200q:\n got %.100q, status %d, %s\nwant status %d and %q", line, input, out, status, message, want, part)
			return
		}
	}
}

// warns is succeeds for a run that has something to say: each part, or nothing if there are none.
func warns(t *testing.T, line, input, want string, parts ...string) {
	t.Helper()
	out, message, status := runLine(line, input)
	lacks := func(part string) bool { return !strings.Contains(message, part) }
	if status != 0 || out != want || slices.ContainsFunc(parts, lacks) || len(parts) == 0 && message != "" {
		t.Errorf("%s on %.300q:\n got %.300q, status %d, %s\nwant %.300q and %q", line, input, out, status, message, want, parts)
	}
}
