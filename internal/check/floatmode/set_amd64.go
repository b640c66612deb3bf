package floatmode

const lastMode = TowardZero

// set writes MXCSR: every exception masked, and the mode in bits 13 and 14.
func set(m Mode) { writeControl(0x1f80 | uint32(m)<<13) }

func writeControl(bits uint32)
