package call

import (
	"fmt"
	"os"
	"path/filepath"
)

// Files returns the local file of this name or, if there is none, those that match it, in order.
func Files(pattern string) ([]string, error) {
	info, err := os.Stat(pattern)
	if err == nil && info.IsDir() {
		return nil, Wrongf("%s is a folder: pass --in '%s'", pattern, filepath.Join(pattern, "*.parquet"))
	}
	if err == nil {
		return []string{pattern}, nil
	}
	files, err := filepath.Glob(pattern)
	if err != nil {
		return nil, Wrongf("--in %s: %w", pattern, err)
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("no file matches %s", pattern)
	}
	return files, nil
}
