package figure

import (
	"context"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"

	"ictus/internal/atomicfile"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
)

// Disclaimer stands on every export.
const Disclaimer = "Ictus is research software and not a medical device."

// Simulated stands on everything that shows a simulated case.
const Simulated = "SIMULATED PATIENT"

// The limits of an exported picture's sides, in pixels.
const (
	SmallestSide = 300
	LargestSide  = 8000
)

// CheckSize refuses a size in pixels that is beyond the limits.
func CheckSize(width, height int) error {
	if min(width, height) < SmallestSide || max(width, height) > LargestSide {
		return fmt.Errorf("a picture's sides must be %d to %d pixels", SmallestSide, LargestSide)
	}
	return nil
}

// Sheet is a figure as it is exported: with a title and a caption, on white.
type Sheet struct {
	Figure    Figure
	Title     string
	Simulated bool
}

// NewSheet titles a figure with the case's label and the selected seizure.
func NewSheet(st *review.State, f Figure) Sheet {
	title := st.Label
	if name := st.Seizure().Name; name != "" {
		title += " · " + name
	}
	if st.View.Group {
		title += fmt.Sprintf(" · t of a group of %d seizures", len(st.Grouped()))
	}
	return Sheet{Figure: f, Title: title, Simulated: st.Simulated}
}

// sentences joins those that are not empty, each once.
func sentences(parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" && !slices.Contains(kept, part) {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, " ")
}

// Render draws the sheet at a size in pixels. Text grows with the picture, so
// that a larger one is sharper and not emptier.
func (s Sheet) Render(ctx context.Context, width, height int) (*image.RGBA, error) {
	if err := CheckSize(width, height); err != nil {
		return nil, err
	}
	area := 1100.0 * 620 // in units
	if _, whole := s.Figure.(Review); whole {
		area = 1440 * 810
	}
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	c := paint.New(img, max(0.75, math.Sqrt(float64(width*height)/area)), paint.Light())
	const margin, line = 14, 14
	right := c.Bounds.W - margin
	if s.Simulated {
		style := paint.Style{Bold: true, Align: paint.Right, Ink: c.Warning}
		c.Text(right, 20, Simulated, style)
		right -= style.Width(Simulated) + margin
	}
	title := paint.Style{Size: 16, Bold: true}
	c.Text(margin, 20, title.Fit(s.Title, right-margin), title)
	caption := muted(c, paint.Style{Size: 11})
	lines := caption.Wrap(sentences(s.Figure.Caption(), Disclaimer), c.Bounds.W-2*margin)
	foot := line*float64(len(lines)) + 14
	for i, text := range lines {
		c.Text(margin, c.Bounds.H-foot+14+line*float64(i), text, caption)
	}
	return img, s.Figure.Draw(ctx, c.Sub(c.Bounds.Inset(margin-6, 38, margin-6, foot)))
}

// WritePNG exports the sheet. A failure leaves an existing file as it was.
func (s Sheet) WritePNG(ctx context.Context, path string, width, height int) error {
	img, err := s.Render(ctx, width, height)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return png.Encode(w, img) })
}
