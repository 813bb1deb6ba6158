package plot

import (
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/ui/internal/host"
)

const (
	noticeSize = 12
	noticeLine = 16
	// bannerLines is the most lines of a notice under a figure.
	bannerLines = 3
)

type renderer struct {
	plot       *Plot
	background *canvas.Rectangle
	raster     *canvas.Raster
	veil       *canvas.Rectangle
	updating   *canvas.Text
	banner     *canvas.Rectangle
	lines      []*canvas.Text
	button     *widget.Button
}

// CreateRenderer implements fyne.Widget.
func (p *Plot) CreateRenderer() fyne.WidgetRenderer {
	r := &renderer{
		plot: p, background: &canvas.Rectangle{}, raster: canvas.NewRaster(p.picture), veil: &canvas.Rectangle{},
		updating: &canvas.Text{Text: "Updating…", TextSize: 13, Alignment: fyne.TextAlignCenter, TextStyle: fyne.TextStyle{Bold: true}},
		banner:   &canvas.Rectangle{}, button: host.Primary("", nil),
	}
	r.raster.ScaleMode = canvas.ImageScalePixels
	r.Refresh()
	return r
}

func (r *renderer) Destroy() {}

func (r *renderer) MinSize() fyne.Size { return fyne.NewSize(r.plot.LeastWidth, 50) }

func (r *renderer) Objects() []fyne.CanvasObject {
	objects := []fyne.CanvasObject{r.background}
	if r.plot.Figure() != nil {
		objects = append(append(objects, r.raster), r.plot.Overlay...)
	}
	objects = append(objects, r.veil, r.updating, r.banner, r.button)
	for _, line := range r.lines {
		objects = append(objects, line)
	}
	return objects
}

func (r *renderer) Refresh() {
	theme := r.plot.host.Theme
	r.background.FillColor, r.banner.FillColor = theme.Background, theme.Panel
	r.veil.FillColor, r.updating.Color = paint.Alpha(theme.Background, 0.65), theme.Ink
	veiled := (r.plot.veiled && r.plot.Figure() != nil) || (r.plot.slow && r.plot.wanted.Figure != nil)
	r.veil.Hidden, r.updating.Hidden = !veiled, !veiled
	r.Layout(r.plot.Size())
	for _, o := range r.Objects() {
		canvas.Refresh(o)
	}
}

// Layout puts the notice in the middle where there is no figure, and otherwise
// in a banner under it.
func (r *renderer) Layout(size fyne.Size) {
	p := r.plot
	text, err := p.notice()
	label, action := p.host.ActionFor(err)
	if action == nil && p.wanted.Figure != nil && len(paint.Style{Size: noticeSize}.Wrap(text, float64(size.Width-20))) > bannerLines {
		label, action = "All…", func() { p.host.Inform("Warnings", strings.SplitAfter(text, ". ")...) }
	}
	r.button.Hidden, r.button.OnTapped = action == nil, p.host.Guarded(action)
	if r.button.Text != label {
		r.button.SetText(label)
	}
	var button fyne.Size
	if action != nil {
		button = r.button.MinSize()
	}
	r.button.Resize(button)

	p.area = size
	empty := p.wanted.Figure == nil || p.failure != nil
	r.banner.Hidden = empty || text == ""
	if empty {
		height := r.write(text, min(size.Width-24, 440), 12, fyne.TextAlignCenter)
		top := max(0, (size.Height-height-button.Height-8)/2)
		r.moveLines(fyne.NewPos(0, top), size.Width)
		r.button.Move(fyne.NewPos((size.Width-button.Width)/2, top+height+8))
	} else if height := r.write(text, size.Width-button.Width-20, bannerLines, fyne.TextAlignLeading); text != "" {
		band := max(height, button.Height) + 6
		p.area.Height = max(1, size.Height-band)
		r.banner.Move(fyne.NewPos(0, p.area.Height))
		r.banner.Resize(fyne.NewSize(size.Width, band))
		r.moveLines(fyne.NewPos(8, p.area.Height+(band-height)/2), size.Width-8)
		r.button.Move(fyne.NewPos(size.Width-button.Width-4, p.area.Height+(band-button.Height)/2))
	}
	// A raster that is stretched by a fraction of a pixel repeats a row of its text.
	whole := func(units float32) float32 { return float32(math.Round(float64(units)*p.density) / p.density) }
	p.area = fyne.NewSize(whole(p.area.Width), whole(p.area.Height))
	r.background.Resize(size)
	r.raster.Resize(p.area)
	r.veil.Resize(p.area)
	r.updating.Resize(p.area)
	p.draw()
}

// write wraps the notice into at most some lines and returns their height.
func (r *renderer) write(text string, width float32, most int, align fyne.TextAlign) float32 {
	wrapped := figure.FitLines(paint.Style{Size: noticeSize}, text, float64(width), most)
	theme := r.plot.host.Theme
	ink := theme.Ink
	if text == r.plot.warning {
		ink = theme.Warning
	}
	r.lines = r.lines[:0]
	for _, line := range wrapped {
		r.lines = append(r.lines, &canvas.Text{Text: line, Color: ink, TextSize: noticeSize, Alignment: align})
	}
	return float32(noticeLine * len(wrapped))
}

func (r *renderer) moveLines(at fyne.Position, width float32) {
	for i, line := range r.lines {
		line.Move(at.AddXY(0, float32(noticeLine*i)))
		line.Resize(fyne.NewSize(width, noticeLine))
	}
}
