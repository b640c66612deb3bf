//go:build unix

package outfile

import (
	"os"
	"syscall"
	"testing"
)

func TestOwnerAndModeAreKept(t *testing.T) {
	t.Chdir(t.TempDir())
	os.WriteFile("out", nil, 0o600)
	os.Chmod("out", 0o662)
	if err := os.Chown("out", 1234, 5678); err != nil {
		t.Skip("only root can give a file away")
	}
	if err := writeText("out", "new"); err != nil {
		t.Fatal(err)
	}
	info, _ := os.Stat("out")
	stat := info.Sys().(*syscall.Stat_t)
	if stat.Uid != 1234 || stat.Gid != 5678 || info.Mode().Perm() != 0o662 {
		t.Errorf("the file is %d:%d, %v", stat.Uid, stat.Gid, info.Mode())
	}
}

func TestDanglingLinkIsFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	os.MkdirAll("a/b", 0o777)
	os.Symlink("a/b", "folder")
	os.Symlink("../target", "a/b/second")
	os.Symlink("folder/second", "first")
	if err := writeText("first", "new"); err != nil {
		t.Fatal(err)
	}
	wantText(t, "a/target", "new")
	if _, err := os.Readlink("first"); err != nil {
		t.Errorf("the link was replaced: %v", err)
	}

	os.Symlink("loop", "loop")
	if writeText("loop", "new") == nil {
		t.Error("a link to itself was written")
	}
}
