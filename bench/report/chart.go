package main

import (
	"fmt"
	"math"
	"strings"
)

// The chart's layout, in pixels.
const (
	chartWidth = 760.0
	plotLeft   = 190.0
	plotWidth  = 440.0
	rangePitch = 15.0
)

var colours = map[string]string{"avx512": "#0b5cad", "avx2": "#e08a1e", "generic": "#3d9a6b"}

const grey = `fill="#59636e"`

// A canvas is drawn from the top down. y is where the next thing goes.
type canvas struct {
	strings.Builder
	y float64
}

func (c *canvas) text(x, y float64, attributes, s string) {
	fmt.Fprintf(c, `<text x="%.0f" y="%.0f" %s>%s</text>`+"\n", x, y, attributes, s)
}

func (c *canvas) box(x, y, width, height float64, colour string) {
	fmt.Fprintf(c, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`+"\n", x, y, width, height, colour)
}

func (c *canvas) heading(title, note string) {
	c.text(16, c.y+26, `font-size="15" font-weight="bold"`, title)
	c.text(16, c.y+43, grey, note)
	c.y += 54
}

// chart draws the kernels as ranges. A colour is a backend.
func (r run) chart() string {
	var c canvas
	r.drawKernels(&c)
	c.text(16, c.y+20, grey, strings.TrimSpace(r.Config["cpu"])+", one core")
	const frame = `<svg xmlns="http://www.w3.org/2000/svg" width="%v" height="%v" font-family="sans-serif" font-size="12" fill="#1f2328">
<rect width="100%%" height="100%%" fill="#fff"/>
%s</svg>
`
	return fmt.Sprintf(frame, chartWidth, c.y+32, c.String())
}

// drawKernels uses a logarithmic axis, on which half the speed is as far from 1× as twice is.
func (r run) drawKernels(c *canvas) {
	const fewestOctaves, octaves = -2, 8
	x := func(speed float64) float64 { return plotLeft + (math.Log2(speed)-fewestOctaves)/octaves*plotWidth }
	c.heading("The kernels on slices of 1,024: speed beside a hand-written, checked loop", "The median and the range over every measured input, unsigned floor and signed half-even")
	for i, backend := range backendNames {
		left := plotLeft + 90*float64(i)
		c.box(left, c.y, 12, 12, colours[backend])
		c.text(left+17, c.y+10, "", backend)
	}
	c.y += 22

	group := rangePitch * float64(len(backendNames)+1)
	height := group*float64(len(kernels)) - rangePitch/2
	for octave := fewestOctaves; octave <= fewestOctaves+octaves; octave++ {
		speed, colour := math.Exp2(float64(octave)), "#e3e6ea"
		if octave == 0 {
			colour = "#9aa1a9"
		}
		c.box(x(speed), c.y, 1, height, colour)
		c.text(x(speed), c.y+height+15, `text-anchor="middle" `+grey, fmt.Sprintf("%v×", speed))
	}
	for _, k := range kernels {
		c.text(plotLeft-10, c.y+group/2-2, `text-anchor="end"`, k.label)
		for i, backend := range backendNames {
			s, ran := r.kernelSpread(k, backend)
			if !ran {
				continue
			}
			middle := c.y + rangePitch*(float64(i)+0.5)
			c.box(x(s.least), middle-1.5, x(s.most)-x(s.least), 3, colours[backend])
			fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="4.5" fill="%s"/>`+"\n", x(s.median), middle, colours[backend])
			c.text(plotLeft+plotWidth+12, middle+4, "", s.String())
		}
		c.y += group
	}
	c.y += 14
}
