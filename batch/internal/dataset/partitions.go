package dataset

import (
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A Partition is a folder such as day=2026-03-01, which gives a column to all the rows under it.
type Partition struct {
	Name, Value string
	Null        bool
}

// nullPartition is the value that Hive, Spark and Arrow write for a null.
const nullPartition = "__HIVE_DEFAULT_PARTITION__"

// Partitions returns those among the folders of a file's name, from the top down. Of two
// with one name it keeps the lower.
func Partitions(file string) []Partition {
	var partitions []Partition
	for folder := range strings.SplitSeq(path.Dir(filepath.ToSlash(file)), "/") {
		name, value, isPartition := strings.Cut(folder, "=")
		if !isPartition || name == "" {
			continue
		}
		p := Partition{Name: unescape(name), Value: unescape(value), Null: value == nullPartition}
		partitions = slices.DeleteFunc(partitions, func(above Partition) bool { return above.Name == p.Name })
		partitions = append(partitions, p)
	}
	return partitions
}

// unescape reads %2F and its like. Text that has a % of its own stays as it is.
func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
