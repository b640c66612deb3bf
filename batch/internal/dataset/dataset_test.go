package dataset

import (
	"errors"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var names = strings.Fields(`
	days/_SUCCESS days/.a.parquet.crc days/_temporary/0/t.parquet days/.staging/s.parquet
	days/d=1/k=x/a.parquet days/d=1/k=y/b.parquet days/d=2/_k=z/c days/top.parquet
	flat/_old.parquet flat/a.parquet flat/b.txt
	marks/_SUCCESS
	lakes/delta/_delta_log/0.json lakes/delta/d=1/a.parquet
	ice/metadata/v1.metadata.json ice/data/a.parquet
	hudi/.hoodie/hoodie.properties hudi/a.parquet
	plain/metadata/a.parquet`)

var cases = []struct{ in, files, warning, refusal string }{
	{in: "flat/a.parquet", files: "flat/a.parquet"},
	{in: "flat/*.parquet", files: "flat/_old.parquet flat/a.parquet"},
	{in: "f?at/[ab].*", files: "flat/a.parquet flat/b.txt"},
	{in: "days", files: "days/d=1/k=x/a.parquet days/d=1/k=y/b.parquet days/d=2/_k=z/c days/top.parquet"},
	{in: "days/d=1/", files: "days/d=1/k=x/a.parquet days/d=1/k=y/b.parquet"},
	{in: "days/d=*", files: "days/d=1/k=x/a.parquet days/d=1/k=y/b.parquet days/d=2/_k=z/c"},
	{in: "days/**", files: "days/d=1/k=x/a.parquet days/d=1/k=y/b.parquet days/d=2/_k=z/c days/top.parquet"},
	{in: "days/**/*.parquet", files: "days/d=1/k=x/a.parquet days/d=1/k=y/b.parquet days/top.parquet"},
	{in: "days/**/**/*.parquet", files: "days/d=1/k=x/a.parquet days/d=1/k=y/b.parquet days/top.parquet"},
	{in: "days/**.parquet", files: "days/d=1/k=x/a.parquet days/d=1/k=y/b.parquet days/top.parquet"},
	{in: "days/d**b.parquet", files: "days/d=1/k=y/b.parquet"},
	{in: "d*/**/k=y", files: "days/d=1/k=y/b.parquet"},
	{in: "plain", files: "plain/metadata/a.parquet"},
	{in: "marks", refusal: "has no files"},
	{in: "none/*", refusal: "no file matches"},
	{in: "none/", refusal: "no file matches"},
	{in: "flat/none", refusal: "no file matches"},
	{in: "lakes/delta", refusal: "delta is a Delta table"},
	{in: "lakes/delta/d=1", refusal: "delta is a Delta table"},
	{in: "lakes", refusal: "DuckDB"},
	{in: "ice", refusal: "ice is an Iceberg table"},
	{in: "ice/data", refusal: "ice is an Iceberg table"},
	{in: "hudi", refusal: "hudi is a Hudi table"},
	{in: "lakes/**/*.parquet", files: "lakes/delta/d=1/a.parquet", warning: "delta is a Delta table"},
	{in: "lakes/delta/d=1/a.parquet", files: "lakes/delta/d=1/a.parquet", warning: "DuckDB"},
	{in: "ice/data/*.parquet", files: "ice/data/a.parquet", warning: "ice is an Iceberg table"},
}

func checkCases(t *testing.T, root string, find func(in string) ([]string, string, error)) {
	for _, c := range cases {
		files, warning, err := find(root + c.in)
		got := strings.ReplaceAll(filepath.ToSlash(strings.Join(files, " ")), root, "")
		if got != c.files || (warning == "") != (c.warning == "") || !strings.Contains(warning, c.warning) {
			t.Errorf("%s: got %q and the warning %q", c.in, got, warning)
		}
		if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%s: got the error %v, want %q", c.in, err, c.refusal)
		}
	}
	if _, _, err := find(root + "flat/["); !errors.Is(err, path.ErrBadPattern) {
		t.Errorf("a malformed pattern gave %v", err)
	}
}

func writeNames(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range names {
		if err := errors.Join(os.MkdirAll(path.Dir(name), 0o777), os.WriteFile(name, nil, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestFind(t *testing.T) {
	writeNames(t)
	checkCases(t, "", Find)
	t.Chdir("lakes/delta/d=1")
	if _, _, err := Find("."); err == nil {
		t.Error("a table above the working folder was not seen")
	}
}

func TestFindRemote(t *testing.T) {
	const bucket = "mem://bucket/"
	wildcards := strings.NewReplacer(`\*\*`, ".*", `\*`, "[^/]*")
	list := func(glob string) (found []string, _ error) {
		pattern := regexp.MustCompile("^" + wildcards.Replace(regexp.QuoteMeta(glob)) + "$")
		for _, name := range append([]string{"days/", "days/d=1_$folder$"}, names...) {
			if pattern.MatchString(bucket + name) {
				found = append(found, bucket+name)
			}
		}
		return found, nil
	}
	checkCases(t, bucket, func(in string) ([]string, string, error) { return FindRemote(in, list) })
}

func TestALinkCountsNoFolderTwice(t *testing.T) {
	writeNames(t)
	for link, target := range map[string]string{"flat/loop": ".", "flat/p1": "../plain", "flat/p2": "../plain"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	files, _, err := Find("flat")
	if want := []string{"flat/a.parquet", "flat/b.txt", "flat/p1/metadata/a.parquet"}; !slices.Equal(files, want) {
		t.Errorf("got %q, %v", files, err)
	}
	for _, in := range []string{"flat/**/p2", "flat/p?", "flat/p?/metadata/*"} {
		if files, _, err := Find(in); len(files) != 1 {
			t.Errorf("%s gave %q, %v", in, files, err)
		}
	}
}

// locked is a disk with a folder that cannot be listed.
type locked struct{ disk }

func (l locked) list(folder string) ([]entry, error) {
	if strings.HasSuffix(folder, "k=y") {
		return nil, os.ErrPermission
	}
	return l.disk.list(folder)
}

func TestAFolderThatCannotBeListedIsAnError(t *testing.T) {
	writeNames(t)
	for _, in := range []string{"days", "days/**/*.parquet", "days/*/*/*.parquet"} {
		if files, _, err := find(locked{}, in); !errors.Is(err, os.ErrPermission) {
			t.Errorf("%s: got %q, %v", in, files, err)
		}
	}
}

func TestPartitions(t *testing.T) {
	got := Partitions("gs://b/a=1/=2/t=09%3A30/p=5%/a=x=y/e=/n=__HIVE_DEFAULT_PARTITION__/f=1.parquet")
	want := []Partition{{"t", "09:30", false}, {"p", "5%", false}, {"a", "x=y", false}, {"e", "", false}, {"n", nullPartition, true}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
