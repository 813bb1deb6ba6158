package figure

import (
	"context"
	"fmt"
	"image"

	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
)

// Disclaimer stands on every export.
const Disclaimer = "Ictus is research software and not a medical device."

// Simulated stands on everything that shows a simulated case.
const Simulated = "SIMULATED PATIENT"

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

// Render draws the sheet as a picture.
func (s Sheet) Render(ctx context.Context, size Size) (*image.RGBA, error) {
	if err := size.Check(); err != nil {
		return nil, err
	}
	img := image.NewRGBA(image.Rect(0, 0, size.Width, size.Height))
	return img, s.draw(ctx, paint.New(img, s.scale(size), paint.Light()))
}

// Record draws the sheet as shapes and text, laid out as its picture of that size is.
func (s Sheet) Record(ctx context.Context, size Size) (*paint.Drawing, error) {
	if err := size.Check(); err != nil {
		return nil, err
	}
	c, drawing := paint.Record(size.Width, size.Height, s.scale(size), paint.Light())
	return drawing, s.draw(ctx, c)
}

func (s Sheet) scale(size Size) float64 {
	if _, whole := s.Figure.(mainViews); whole {
		return size.scale(1440 * 810)
	}
	return size.scale(1100 * 620)
}

func (s Sheet) draw(ctx context.Context, c paint.Canvas) error {
	const margin, narrow = 14, 600
	if f, ok := s.Figure.(Traces); ok && c.Bounds.W < narrow && f.Implant.Get() != nil { // the signal needs the regions' room
		f.Implant, f.Gutter = Ref[imaging.Implant]{}, f.Gutter-regionWidth
		s.Figure = f
	}
	right := c.Bounds.W - margin
	if s.Simulated {
		style := paint.Style{Bold: true, Align: paint.Right, Ink: c.Warning}
		c.Text(right, 20, Simulated, style)
		right -= style.Width(Simulated) + margin
	}
	title := paint.Style{Size: 16, Bold: true}
	if title.Width(s.Title) > right-margin {
		title.Size = 13
	}
	c.Text(margin, 20, title.Fit(s.Title, right-margin), title)
	caption, text := muted(c, paint.Style{Size: 11}), sentences(s.Figure.Caption(), Disclaimer)
	lines := caption.Wrap(text, c.Bounds.W-2*margin)
	if 14*float64(len(lines)) > c.Bounds.H/6 {
		caption.Size = 9.5
		lines = caption.Wrap(text, c.Bounds.W-2*margin)
	}
	line := caption.Size + 3
	foot := line*float64(len(lines)) + 14
	for i, text := range lines {
		c.Text(margin, c.Bounds.H-foot+14+line*float64(i), text, caption)
	}
	return s.Figure.Draw(ctx, c.Sub(c.Bounds.Inset(margin-6, 38, margin-6, foot)))
}
