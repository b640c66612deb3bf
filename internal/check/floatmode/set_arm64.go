package floatmode

const lastMode = TowardZero

// set writes FPCR, which has the mode in bits 22 and 23 and numbers Upward before Downward.
func set(m Mode) {
	number := [...]uint64{Nearest: 0, Upward: 1, Downward: 2, TowardZero: 3}[m]
	writeControl(number << 22)
}

func writeControl(bits uint64)
