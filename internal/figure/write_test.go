package figure_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"image/gif"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

// svg is an exported figure as it is read back.
type svg struct {
	Width string `xml:"width,attr"`
	Texts []struct {
		Y    float64 `xml:"y,attr"`
		Text string  `xml:",chardata"`
	} `xml:"text"`
	Rects []struct {
		X float64 `xml:"x,attr"`
		Y float64 `xml:"y,attr"`
		W float64 `xml:"width,attr"`
		H float64 `xml:"height,attr"`
	} `xml:"rect"`
	Paths []struct {
		D string `xml:"d,attr"`
	} `xml:"g>path"`
	Images []struct{} `xml:"image"`
}

func exportSVG(t *testing.T, sheet figure.Sheet, size figure.Size) (read svg) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.svg")
	fixture.Check(t, sheet.Write(t.Context(), path, size))
	fixture.Check(t, xml.Unmarshal(fixture.Contents(t, path), &read))
	return read
}

// checkVector checks a view's SVG and PDF.
func checkVector(t *testing.T, view string, sheet figure.Sheet) {
	t.Helper()
	drawing, err := sheet.Record(t.Context(), figure.Size{Width: 600, Height: 400, DPI: 96})
	fixture.Check(t, errors.Join(err, drawing.Pack()))
	var file bytes.Buffer
	read, words, document := svg{}, "", paint.NewPDF("", "")
	document.Add(drawing, 6)
	fixture.Check(t, errors.Join(drawing.WriteSVG(&file, "", 6), xml.Unmarshal(file.Bytes(), &read), document.Write(&file)))
	for _, text := range read.Texts {
		words += " " + text.Text
	}
	if !strings.Contains(words, figure.Disclaimer) || !strings.Contains(words, sheet.Title) {
		t.Errorf("its SVG says only %q", words)
	}
	if plain := []string{"traces", "overview", "ranking", "latencies", "regions", "graph", "sources"}; slices.Contains(plain, view) && len(read.Images) > 0 {
		t.Errorf("its SVG embeds %d pictures", len(read.Images))
	}
}

func TestScaleBarsAreTrueAtEverySize(t *testing.T) {
	s := record(t, fixture.Recording{Signals: []fixture.Signal{{Label: "A1", Rate: 1000, At: fixture.Sine(2, 150)}}, Segments: []eeg.Span{{To: 10}}})
	fixture.Check(t, s.SetMontage(eeg.Recorded))
	for _, own := range []map[string]float64{nil, {"A1": 70}} {
		s.UpdateView(func(v *casefile.View) {
			v.Traces = casefile.TraceView{Seconds: 10, Gains: map[eeg.Type]float64{eeg.SEEG: 200, eeg.Other: 200}, TraceGains: own}
		})
		sheet := figure.NewSheet(s.State(), await[figure.Figure](t, s, figure.ShowTraces))
		for size, width := range map[figure.Size]string{figure.Slide: "338.67mm", {2102, 2102, 600}: "88.98mm", {600, 400, 72}: "211.67mm"} {
			read := exportSVG(t, sheet, size)
			if read.Width != width {
				t.Errorf("%v is %s wide", size, read.Width)
			}
			y, top, bottom := 0.0, math.Inf(1), math.Inf(-1)
			for i, field := range strings.Fields(strings.ReplaceAll(read.Paths[0].D[1:], "-", " -")) {
				if step, _ := strconv.ParseFloat(field, 64); i%2 == 1 {
					y += step
					top, bottom = min(top, y), max(bottom, y)
				}
			}
			measured := 0.0
			for _, text := range read.Texts {
				if strings.Contains(text.Text, "cm") {
					t.Errorf("a figure that can be resized says %q", text.Text)
				}
				number, labelsBar := strings.CutSuffix(text.Text, " µV")
				microvolts, _ := strconv.ParseFloat(number, 64)
				for _, bar := range read.Rects {
					if labelsBar && bar.W == 2 && math.Abs(bar.Y+bar.H/2-text.Y) < 5 {
						measured = (bottom - top) / bar.H * microvolts
					}
				}
			}
			near(t, "the sinusoid against its bar, in µV", measured, 300, 1)
		}
	}
}

type broken struct{ blank }

func (broken) Draw(context.Context, paint.Canvas) error { return errors.New("the disk has gone") }

func TestAFailedExportLeavesTheFile(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, format := range figure.Formats() {
		dir := t.TempDir()
		path := filepath.Join(dir, "a"+format.Extension)
		fixture.Put(t, path, []byte("mine"))
		size := figure.Size{Width: 300, Height: 300, DPI: 96}
		fixture.Refused(t, figure.Sheet{Figure: broken{}}.Write(t.Context(), path, size), map[bool]string{false: "has gone", true: "only the propagation"}[format.Animated])
		fixture.Refused(t, figure.Sheet{Figure: blank("")}.Write(cancelled, path, size), "")
		fixture.Refused(t, figure.Sheet{Figure: blank("")}.Write(t.Context(), path, figure.Size{Width: 300, Height: 300}), "50 to 2400 dpi")
		if string(fixture.Contents(t, path)) != "mine" || fixture.Listing(t, dir) != filepath.Base(path) {
			t.Errorf("%s was changed, or has something beside it", path)
		}
	}
}

// checkFilms checks the animations of a session's propagation.
func checkFilms(t *testing.T, s *review.Session) {
	t.Helper()
	fixture.Check(t, s.Configure("latencies", func(settings *casefile.Settings) { settings.LastLatency = 4 }))
	sheet, size := figure.NewSheet(s.State(), await[figure.Strip](t, s, figure.ShowStrip)), figure.Size{Width: 481, Height: 361, DPI: 96}
	path := filepath.Join(t.TempDir(), "a.gif")
	fixture.Check(t, sheet.Write(t.Context(), path, size))
	read, err := gif.DecodeAll(bytes.NewReader(fixture.Contents(t, path)))
	if fixture.Check(t, err); !slices.Equal(read.Delay, []int{80, 80, 160}) {
		t.Fatalf("three latencies are shown for %v hundredths of a second", read.Delay)
	}
	if !slices.ContainsFunc(read.Image[2].Pix[481*100:481*200], func(index uint8) bool { return index != 0 }) {
		t.Error("the brain is the same at 2 and 4 s")
	}
	path = filepath.Join(t.TempDir(), "-a b.mp4")
	if _, err := exec.LookPath("ffprobe"); err == nil {
		fixture.Check(t, sheet.Write(t.Context(), path, size))
		said, err := exec.CommandContext(t.Context(), "ffprobe", "-v", "error", "-show_entries", "stream=width,height,duration", "-of", "csv=p=0", path).Output()
		if fixture.Check(t, err); !strings.HasPrefix(string(said), "482,362,3.2") {
			t.Errorf("the film's size and length are %s", said)
		}
	}
	t.Setenv("PATH", t.TempDir())
	fixture.Refused(t, sheet.Write(t.Context(), path, size), "needs the free program ffmpeg")
}
