//go:build !purego

package tuning

import (
	"testing"

	"github.com/klauspost/cpuid/v2"
)

func TestSlowDivider(t *testing.T) {
	for _, c := range []struct {
		name       string
		vendor     cpuid.Vendor
		family     int
		gfni, slow bool
	}{
		{"Skylake", cpuid.Intel, 6, false, true},
		{"Ice Lake", cpuid.Intel, 6, true, false},
		{"Zen 2", cpuid.AMD, 0x17, false, true},
		{"Zen 3", cpuid.AMD, 0x19, false, false},
		{"unknown", cpuid.VendorUnknown, 0x19, true, true},
	} {
		info := cpuid.CPUInfo{VendorID: c.vendor, Family: c.family}
		if c.gfni {
			info.Enable(cpuid.GFNI)
		}
		if got := describe(&info).SlowDivider; got != c.slow {
			t.Errorf("%s: SlowDivider = %v", c.name, got)
		}
	}
}
