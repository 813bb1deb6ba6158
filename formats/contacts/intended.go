package contacts

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ictus/formats/internal/bidspath"
)

var volumeName = regexp.MustCompile(`(?i)\.(nii|nii\.gz|mgz|mgh)$`)

// firstVolume reads IntendedFor, which is one path or a list, and may name photographs
// and surfaces too.
func firstVolume(intendedFor json.RawMessage) string {
	paths := make([]string, 1)
	if json.Unmarshal(intendedFor, &paths[0]) != nil && json.Unmarshal(intendedFor, &paths) != nil {
		return ""
	}
	if i := slices.IndexFunc(paths, volumeName.MatchString); i >= 0 {
		return paths[i]
	}
	return ""
}

// intendedImage finds the image that IntendedFor names. BIDS counts from the dataset's root,
// and older datasets from the subject's folder. One that is missing gets the former path.
func intendedImage(table, named string) string {
	relative := filepath.FromSlash(strings.TrimLeft(strings.ReplaceAll(strings.TrimPrefix(named, "bids::"), `\`, "/"), "/"))
	table, err := filepath.Abs(table)
	if err != nil || !filepath.IsLocal(relative) {
		return ""
	}
	folders := bidspath.Lineage(filepath.Dir(table))
	slices.Reverse(folders)
	for _, folder := range folders {
		if _, err := os.Lstat(filepath.Join(folder, relative)); err == nil {
			return filepath.Join(folder, relative)
		}
	}
	return filepath.Join(folders[0], relative)
}
