package review_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/study/onset"
)

// lost returns the path of a value of the old JSON that the new lacks or has changed.
// The values are of any type because they are whatever the file holds.
func lost(path string, old, now any) string {
	switch old := old.(type) {
	case map[string]any:
		for key, value := range old {
			kept, _ := now.(map[string]any)
			if where := lost(path+"."+key, value, kept[key]); where != "" {
				return where
			}
		}
	case []any:
		kept, _ := now.([]any)
		if len(kept) != len(old) {
			return path
		}
		for i := range old {
			if where := lost(fmt.Sprint(path, ".", i), old[i], kept[i]); where != "" {
				return where
			}
		}
	default:
		if old != now {
			return path
		}
	}
	return ""
}

func TestEveryFormatOpensWhole(t *testing.T) {
	for version := 1; version <= casefile.Version; version++ {
		dir := t.TempDir()
		check(t, os.CopyFS(dir, os.DirFS(filepath.Join(fixture.Root(), "testdata", fmt.Sprint("case-format-", version)))))
		fixture.Seizures(60, 30).Write(t, filepath.Join(dir, "sample.edf"))
		path := filepath.Join(dir, "sample.ictus")
		var old, now any
		check(t, json.Unmarshal(fixture.Contents(t, path), &old))

		s := open(t, path)
		if top := ranking(t, s).Sorted(onset.T.Sort(), false)[0]; top.Trace.Name != "A1-A2" {
			t.Errorf("format %d: %s ranks first", version, top.Trace.Name)
		}
		_, err := s.State().Components()
		if check(t, err); len(s.State().Ticked()) != 2 {
			t.Errorf("format %d: the ticks are %v", version, s.State().Ticked())
		}
		_, err = s.State().Spikes()
		check(t, err)

		s.UpdateView(func(*casefile.View) {})
		check(t, s.Flush())
		check(t, json.Unmarshal(fixture.Contents(t, path), &now))
		delete(old.(map[string]any), "format")
		if where := lost("case", old, now); where != "" {
			t.Errorf("format %d: %s did not survive being opened and saved", version, where)
		}
	}
}
