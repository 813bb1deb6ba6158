package ictus_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// mayImport gives, for each folder, the other folders of the module that its code
// may import. Tests may import anything of the module.
var mayImport = map[string][]string{
	"analysis":            {"internal/numeric", "internal/tissue"},
	"internal/numeric":    {"analysis"},
	"internal/tissue":     {"analysis", "internal/numeric"},
	"internal/electrodes": {"analysis", "internal/numeric", "internal/tissue"},
	"viewer3d":            {"analysis/anatomy"},
	"formats":             {"analysis", "internal/numeric", "internal/tissue", "internal/electrodes", "internal/fileio"},
	"internal/fileio":     {},
	"assets":              {"analysis", "internal/tissue", "formats"},
	"internal/version":    {},
	"internal/parallel":   {},
	"internal/phrase":     {},
	"internal/engine":     {},
	"internal/fixture":    {"analysis", "formats"},
	"internal/casefile":   foundations,
	"internal/signals":    forSignals,
	"internal/measure":    forStudies,
	"internal/study":      forStudies,
	"internal/review":     forSession,
	"internal/simulation": forFigures,
	"internal/figure":     forFigures,
	"ui":                  forPrograms,
	"cmd/ictus-batch":     forPrograms,
	"cmd/ictus":           append([]string{"ui"}, forPrograms...),
}

// everywhere are the folders that any code may import.
var everywhere = []string{"internal/parallel", "internal/phrase"}

// Each layer may import what the one before it may, and that one too.
var (
	foundations = []string{
		"analysis", "formats", "viewer3d", "assets",
		"internal/numeric", "internal/tissue", "internal/electrodes", "internal/fileio", "internal/version",
	}
	forSignals  = append([]string{"internal/casefile", "internal/engine"}, foundations...)
	forStudies  = append([]string{"internal/signals", "internal/measure"}, forSignals...)
	forSession  = append([]string{"internal/study"}, forStudies...)
	forFigures  = append([]string{"internal/review"}, forSession...)
	forPrograms = append([]string{"internal/figure", "internal/simulation"}, forFigures...)
)

func under(path string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", folder+"/") })
}

// objection says what is wrong with an import in a file, or is empty.
func objection(file, imported string) string {
	switch {
	case under(imported, "fyne.io") && !under(file, "ui", "cmd/ictus"):
		return "only the window may import Fyne"
	case strings.HasSuffix(file, "_test.go"):
		return ""
	case imported == "net" || under(imported, "net/http"):
		return "Ictus makes no network connection"
	}
	own, ok := strings.CutPrefix(imported, "ictus/")
	if !ok || under(own, everywhere...) || (own == "internal/fixture" && testHelper(file)) {
		return ""
	}
	for folder, allowed := range mayImport {
		if under(file, folder) && (under(own, folder) || under(own, allowed...)) {
			return ""
		}
	}
	return "imports point one way: cmd, ui, figure, review, study, signals, formats, analysis"
}

// testHelper reports whether a file is in a package that only tests import.
func testHelper(file string) bool { return strings.HasSuffix(filepath.Dir(file), "test") }

func TestImportsPointOneWay(t *testing.T) {
	files := 0
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasPrefix(path, ".") {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		files++
		for _, spec := range parsed.Imports {
			if why := objection(filepath.ToSlash(path), strings.Trim(spec.Path.Value, `"`)); why != "" {
				t.Errorf("%s imports %s: %s", path, spec.Path.Value, why)
			}
		}
		return nil
	})
	if err != nil || files < 100 {
		t.Fatalf("read %d files: %v", files, err)
	}
}

func TestWrongImportsAreNoticed(t *testing.T) {
	for file, imported := range map[string]string{
		"analysis/dsp/a.go":         "ictus/formats/edf",
		"viewer3d/a.go":             "ictus/analysis/eeg",
		"internal/review/a.go":      "ictus/internal/figure",
		"internal/study/onset/a.go": "ictus/internal/review",
		"internal/signals/a.go":     "ictus/internal/study/onset",
		"internal/figure/a.go":      "fyne.io/fyne/v2",
		"cmd/ictus-batch/a.go":      "ictus/ui",
		"cmd/ictus-batch/fyne.go":   "fyne.io/fyne/v2/app",
		"elsewhere/a.go":            "ictus/analysis/eeg",
	} {
		if objection(file, imported) == "" {
			t.Errorf("%s may import %s", file, imported)
		}
	}
}
