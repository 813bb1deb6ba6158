package cli_test

import (
	"bytes"
	"strings"
	"testing"

	"ictus/internal/fixture"
	"ictus/internal/review"
)

func TestExportsTakeTheirFormatFromTheirName(t *testing.T) {
	workspace(t)
	s, err := review.Open(t.Context(), "seizure.edf")
	fixture.Check(t, err)
	defer s.Close()
	for line, holds := range map[string]string{
		"report seizure.ictus --out a.pdf":                          "%PDF-",
		"report seizure.ictus --label P7 --out a.PPTX":              "ppt/slides/slide1.xml",
		"figure seizure.ictus --view traces --out b.pdf":            "/MediaBox [0 0 960.00 540.00]",
		"figure seizure.ictus --width 600 --dpi 300 --out a.svg":    `width="50.8mm"`,
		"figure seizure.ictus --recording 1 --label P7 --out b.svg": "<title>P7",
		"figure seizure.ictus --width 300 --height 300 --out a.png": "pHYs",
	} {
		succeed(t, line)
		if !bytes.Contains(fixture.Contents(t, line[strings.LastIndex(line, " ")+1:]), []byte(holds)) {
			t.Errorf("%s writes a file without %q", line, holds)
		}
	}
	for line, want := range map[string]struct {
		code  int
		words string
	}{
		"report seizure.ictus --out a.doc":               {2, ".pdf or a .pptx"},
		"report seizure.edf --out a.pdf":                 {1, "is not a case"},
		"report seizure.ictus --out none/a.pdf":          {1, "folder does not exist"},
		"figure seizure.ictus --dpi 0 --out a.png":       {2, "50 to 2400 dpi"},
		"figure seizure.ictus --view traces --out a.gif": {2, "only the propagation"},
		"figure seizure.ictus --width 5000 --out a.mp4":  {2, "300 to 4096"},
		"figure seizure.ictus --out a.gif":               {1, "not ready for the strip view"},
	} {
		if code, _, stderr := execute(t.Context(), line); code != want.code || !strings.Contains(stderr, want.words) {
			t.Errorf("%s exits %d with %q", line, code, stderr)
		}
	}
}
