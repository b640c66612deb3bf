//go:build !amd64 && !arm64

package floatmode

const lastMode = Nearest

func set(Mode) {}
