package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

var (
	charted = [][3]string{
		{"MulRatio", "62 bits × constant / 10⁹", "MulRatio/in=62x30:1e9"},
		{"MulDiv", "44 × 36 bits / 10⁹", "MulDiv/in=44x36:1e9"},
		{"MulDiv", "60 × 60 bits / 10¹⁸", "MulDiv/in=60x60:1e18"},
		{"MulDivEach", "44 × 36 / 36 bits", "MulDivEach/in=44x36:36"},
		{"MulDivEach", "60 × 60 / 62 bits", "MulDivEach/in=60x60:62"},
		{"Sqrt", "63 bits", "Sqrt/in=63"},
	}
	series = [][2]string{{"avx512", "#0b5cad"}, {"avx2", "#e08a1e"}, {"generic", "#8a929b"}}
)

// chart draws each backend's speed beside the loop as bars from zero.
func (r run) chart() string {
	const width, left, right, top, bar, group = 720.0, 180.0, 60.0, 84.0, 15.0, 60.0
	var most float64
	for _, name := range r.matching(`^Slice/.*u64-floor/n=1024/`) {
		if slices.ContainsFunc(charted, func(c [3]string) bool { return strings.Contains(name, c[2]) }) {
			most = max(most, math.Ceil(r.speed(name, "loop")/5)*5)
		}
	}
	x := func(speed float64) float64 { return left + math.Round(speed/most*(width-left-right)) }
	bottom := top + group*float64(len(charted)) - 8
	var b strings.Builder
	text := func(x, y float64, attributes, s string) {
		fmt.Fprintf(&b, `<text x="%v" y="%v" %s>%s</text>`+"\n", x, y, attributes, s)
	}
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%v" height="%v" font-family="sans-serif" font-size="12" fill="#1f2328">`+"\n", width, bottom+32)
	b.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	text(16, 26, `font-size="16" font-weight="bold"`, "Speed beside a checked math/bits loop")
	text(16, 45, `fill="#59636e"`, "1,024 elements, unsigned floor, "+r.Config["cpu"])
	for i, s := range series {
		fmt.Fprintf(&b, `<rect x="%v" y="58" width="12" height="12" fill="%s"/>`+"\n", left+90*float64(i), s[1])
		text(left+90*float64(i)+17, 68, "", s[0])
	}
	for speed := 0.0; speed <= most; speed += 5 {
		fmt.Fprintf(&b, `<path d="M%v %vV%v" stroke="#e3e6ea"/>`+"\n", x(speed), top-4, bottom)
		text(x(speed), bottom+17, `text-anchor="middle" fill="#59636e"`, fmt.Sprintf("%v×", speed))
	}
	for i, c := range charted {
		y := top + group*float64(i)
		text(left-10, y+20, `text-anchor="end" font-weight="bold"`, c[0])
		text(left-10, y+35, `text-anchor="end" fill="#59636e"`, c[1])
		for k, s := range series {
			if name := slice(c[2], s[0]); slices.Contains(r.Names, name) {
				speed, y := r.speed(name, "loop"), y+bar*float64(k)
				fmt.Fprintf(&b, `<rect x="%v" y="%v" width="%v" height="%v" fill="%s"/>`+"\n", left, y, x(speed)-left, bar-2, s[1])
				text(x(speed)+5, y+11, "", fmt.Sprintf("%.1f×", speed))
			}
		}
	}
	return b.String() + "</svg>\n"
}
