//go:build unix

package outfile

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner gives file the owner and group of old. Only root may give a file away, but
// others can often keep the group.
func keepOwner(file *os.File, old fs.FileInfo) {
	const unchanged = -1
	stat, ok := old.Sys().(*syscall.Stat_t)
	if ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		file.Chown(unchanged, int(stat.Gid))
	}
}
