package figure

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"ictus/internal/figure/paint"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/version"
)

// The limits of an export's sides, in pixels, and of its resolution.
const (
	SmallestSide = 300
	largestSide  = 8000
	largestFilm  = 4096
	lowestDPI    = 50
	highestDPI   = 2400
)

// Size is that of an export: in pixels, and through its DPI on paper. In SVG and PDF
// the pixels are those of the embedded pictures.
type Size struct{ Width, Height, DPI int }

// Slide is the size of a 16:9 slide.
var Slide = Size{1920, 1080, 144}

// Check refuses a size that is beyond the limits.
func (s Size) Check() error {
	switch {
	case min(s.Width, s.Height) < SmallestSide || max(s.Width, s.Height) > largestSide:
		return fmt.Errorf("a picture's sides must be %d to %d pixels", SmallestSide, largestSide)
	case s.DPI < lowestDPI || s.DPI > highestDPI:
		return fmt.Errorf("the resolution must be %d to %d dpi", lowestDPI, highestDPI)
	}
	return nil
}

// Inches is the width on paper.
func (s Size) Inches() float64 { return float64(s.Width) / float64(s.DPI) }

// scale returns the pixels in a unit for a sheet of some area in units. Text grows
// with the picture, so that a larger one is sharper and not emptier. On small paper
// it stays at about 6 points, for as long as that leaves room to draw.
func (s Size) scale(area float64) float64 {
	const smallest, room = 0.75, 300 // of a unit's true size; units
	legible := min(smallest*float64(s.DPI)/96, float64(min(s.Width, s.Height))/room)
	return max(smallest, legible, math.Sqrt(float64(s.Width*s.Height)/area))
}

// Format is a kind of file that a sheet is written as.
type Format struct {
	Extension, Title string
	// Animated formats hold the AnimatedView alone.
	Animated bool
}

// Formats lists them.
func Formats() []Format {
	return []Format{
		{".png", "PNG picture", false}, {".svg", "SVG, vector", false}, {".pdf", "PDF, vector", false},
		{".gif", "GIF of the propagation", true}, {".mp4", "MP4 of the propagation", true},
	}
}

// FormatOf returns the format that a file's name asks for.
func FormatOf(path string) (Format, error) {
	for _, f := range Formats() {
		if strings.EqualFold(filepath.Ext(path), f.Extension) {
			return f, nil
		}
	}
	return Format{}, errors.New("name a .png, .svg or .pdf file, or a .gif or .mp4 for the propagation")
}

// Check refuses a size that the format cannot have.
func (f Format) Check(size Size) error {
	if f.Animated && max(size.Width, size.Height) > largestFilm {
		return fmt.Errorf("an animation's sides must be %d to %d pixels", SmallestSide, largestFilm)
	}
	return size.Check()
}

// FirstView returns the index among Views of the first that the format can hold.
func (f Format) FirstView() int {
	return slices.IndexFunc(Views(), func(v View) bool { return !f.Animated || v.Name == AnimatedView })
}

// Program names Ictus in a document's properties.
func Program() string { return "Ictus " + version.String() }

// Write exports the sheet in the format that the path's extension names. A failure
// leaves an existing file as it was.
func (s Sheet) Write(ctx context.Context, path string, size Size) error {
	format, err := FormatOf(path)
	if err != nil {
		return err
	}
	if err := format.Check(size); err != nil {
		return err
	}
	write := map[string]func(context.Context, io.Writer, Size) error{
		".png": s.writePNG, ".svg": s.writeSVG, ".pdf": s.writePDF, ".gif": s.writeGIF, ".mp4": s.writeMP4,
	}[format.Extension]
	return atomicfile.Write(path, func(w io.Writer) error {
		if err := write(ctx, w, size); err != nil {
			return err
		}
		return ctx.Err()
	})
}

func (s Sheet) writePNG(ctx context.Context, w io.Writer, size Size) error {
	img, err := s.Render(ctx, size)
	if err != nil {
		return err
	}
	return paint.WritePNG(w, img, size.DPI)
}

func (s Sheet) writeSVG(ctx context.Context, w io.Writer, size Size) error {
	drawing, err := s.Record(ctx, size)
	if err != nil {
		return err
	}
	return drawing.WriteSVG(w, s.Title, size.Inches())
}

func (s Sheet) writePDF(ctx context.Context, w io.Writer, size Size) error {
	drawing, err := s.Record(ctx, size)
	if err != nil {
		return err
	}
	document := paint.NewPDF(s.Title, Program())
	document.Add(drawing, size.Inches())
	return document.Write(w)
}
