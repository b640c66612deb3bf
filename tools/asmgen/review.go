package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

var (
	reserved  = regexp.MustCompile(`\b(BP|R15)\b`)
	evexOnly  = regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b`)
	vectorReg = regexp.MustCompile(`\b[XYZ]\d+\b`)
	// A float instruction that rounds, with no rounding of its own after a dot.
	roundsByMode = regexp.MustCompile(`(?m)^\tV((ADD|SUB|MUL|DIV|SQRT|FN?M(ADD|SUB)\d+)PD|CVTU?QQ2PD|CVTPD2U?QQ) `)
	legacySSE    = regexp.MustCompile(`(?m)^\t[^V/].*\bX\d+\b`)
)

// review rejects faults that assemble cleanly and pass tests on a recent CPU.
func review(text string, inAnyMode map[string]bool) (err error) {
	for _, routine := range strings.Split(text, "\nTEXT ·")[1:] {
		name, _, _ := strings.Cut(routine, "(")
		fault := ""
		switch {
		case reserved.MatchString(routine):
			fault = "uses BP or R15"
		case !strings.HasSuffix(name, "AVX512") && evexOnly.MatchString(routine):
			fault = "uses a register that needs AVX-512"
		case legacySSE.MatchString(routine):
			fault = "has a legacy SSE instruction"
		case vectorReg.MatchString(routine) && strings.Count(routine, "\tRET") != strings.Count(routine, "VZEROUPPER\n\tRET"):
			fault = "returns without VZEROUPPER"
		case roundsByMode.MatchString(routine) && !strings.Contains(routine, "LDMXCSR") && !inAnyMode[name]:
			fault = "depends on the thread's rounding mode"
		}
		if fault != "" {
			err = errors.Join(err, fmt.Errorf("%s %s", name, fault))
		}
	}
	return err
}
