package ictus_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ictus/internal/fixture"
)

var (
	codeBlock = regexp.MustCompile("(?s)```.*?```")
	// markdownLink matches links and images, and captures their targets.
	markdownLink = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading      = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor  = regexp.MustCompile(`[^\pL\d _-]`)
	docPath      = regexp.MustCompile(`\bdocs/[\w/-]+(\.\w+)?`)
)

// filesBelow lists the files of a folder at any depth, except hidden folders and build output.
func filesBelow(t *testing.T, root string) (paths []string) {
	t.Helper()
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if !entry.IsDir() {
			paths = append(paths, path)
			return nil
		}
		hidden := path != root && strings.HasPrefix(entry.Name(), ".")
		if hidden || slices.Contains([]string{"bin", "out", "dist"}, path) {
			return fs.SkipDir
		}
		return nil
	})
	fixture.Check(t, err)
	return paths
}

// prose returns a page without its code blocks.
func prose(t *testing.T, page string) string {
	t.Helper()
	return codeBlock.ReplaceAllString(string(fixture.Contents(t, page)), "")
}

// anchors returns the names by which links refer to a page's headings.
func anchors(t *testing.T, page string) (names []string) {
	t.Helper()
	for _, match := range heading.FindAllStringSubmatch(prose(t, page), -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(match[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

func TestManualLinksResolve(t *testing.T) {
	manual := filesBelow(t, "docs")
	linked := map[string]bool{}
	for _, page := range append([]string{"README.md"}, manual...) {
		if filepath.Ext(page) != ".md" {
			continue
		}
		for _, match := range markdownLink.FindAllStringSubmatch(prose(t, page), -1) {
			link := match[1]
			if strings.Contains(link, "://") {
				continue
			}
			file, anchor, _ := strings.Cut(link, "#")
			target := page
			if file != "" {
				target = filepath.Join(filepath.Dir(page), file)
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, link)
			} else if anchor != "" && !slices.Contains(anchors(t, target), anchor) {
				t.Errorf("%s links to %s, but that page has no such heading", page, link)
			}
		}
	}
	for _, path := range manual {
		if !linked[path] {
			t.Errorf("no page links to %s", path)
		}
	}
}

func TestManualPagesNamedInCodeExist(t *testing.T) {
	named := 0
	for _, path := range filesBelow(t, ".") {
		if path != "Makefile" && !slices.Contains([]string{".go", ".sh", ".py"}, filepath.Ext(path)) {
			continue
		}
		for _, page := range docPath.FindAllString(string(fixture.Contents(t, path)), -1) {
			named++
			if _, err := os.Stat(page); err != nil {
				t.Errorf("%s names %s, which does not exist", path, page)
			}
		}
	}
	if named == 0 {
		t.Error("no file names a page of the manual, although the Makefile should")
	}
}
