//go:build !purego

package tuning

import "github.com/klauspost/cpuid/v2"

func detect() CPU { return describe(&cpuid.CPU) }

func describe(c *cpuid.CPUInfo) CPU {
	// DIV fell from 40–90 cycles to under 20 with Zen 3, which is family 19h, and
	// with Ice Lake, the first large Intel core to have GFNI.
	fast := c.VendorID == cpuid.AMD && c.Family >= 0x19 || c.VendorID == cpuid.Intel && c.Has(cpuid.GFNI)
	cache := c.Cache.L3
	if cache <= 0 { // some virtual machines hide it
		cache = 32 << 20
	}
	return CPU{Name: c.BrandName, SlowDivider: !fast, LastCache: cache}
}
