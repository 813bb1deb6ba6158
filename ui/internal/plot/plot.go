// Package plot is the widget that shows a figure. It draws off the UI goroutine
// and reports the pointer in the figure's own units.
package plot

import (
	"context"
	"image"
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/engine"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/ui/internal/host"
)

const (
	// patience is how long an outdated frame may go on being drawn. Cancelling
	// sooner would show nothing at all while a key is held.
	patience = 150 * time.Millisecond
	// veilDelay spares the eye a flash when a result follows at once.
	veilDelay = 120 * time.Millisecond
	// slowFrame is how long a frame may take before the old one is veiled.
	slowFrame = 400 * time.Millisecond
)

// Drag follows one drag of the pointer. Its last call has done set.
type Drag func(to paint.Point, done bool)

// Plot shows a figure, or why there is none. Each callback may be nil, and those
// of the pointer are called only while a figure is on screen.
type Plot struct {
	widget.BaseWidget

	// OnPaint draws in place of the figure's Draw, on another goroutine, one frame
	// at a time. What it returns runs on the UI goroutine as the frame is shown.
	OnPaint func(ctx context.Context, f figure.Figure, c paint.Canvas) (shown func(), err error)
	// OnShown follows each new frame.
	OnShown  func()
	OnHover  func(at paint.Point) desktop.Cursor
	OnLeave  func()
	OnTap    func(at paint.Point, held fyne.KeyModifier)
	OnMenu   func(at paint.Point) []*fyne.MenuItem
	OnDrag   func(from paint.Point, held fyne.KeyModifier) Drag
	OnScroll func(at paint.Point, across, down float64, held fyne.KeyModifier)
	// Overlay holds objects, such as cursors, that move over the picture.
	Overlay []fyne.CanvasObject
	// Unveiled keeps the picture bright while a result in it is stale.
	Unveiled bool
	// Task titles the long work that replaces the figure, which is stale while it runs.
	Task string
	// LeastWidth is the narrowest that its pane can be made.
	LeastWidth float32

	host     *host.Host
	pointer  pointer
	scroller *Scroller // or nil

	wanted  figure.Shown
	warning string
	area    fyne.Size // of the picture, without the banner
	density float64   // pixels in a unit

	asked, onScreen frame
	front, back     *image.RGBA
	failure         error
	cancel          context.CancelFunc // set while a frame is being drawn
	started         time.Time
	veilTimer       *time.Timer
	veiled, slow    bool
}

// frame is everything that decides the pixels.
type frame struct {
	figure  figure.Figure
	size    image.Point
	density float64
	theme   paint.Theme
}

func (f frame) equal(other frame) bool {
	return f.size == other.size && f.density == other.density && f.theme == other.theme && figure.Equal(f.figure, other.figure)
}

// New returns an empty plot.
func New(h *host.Host) *Plot {
	p := &Plot{LeastWidth: 220, host: h, density: float64(h.Window.Canvas().Scale())}
	p.ExtendBaseWidget(p)
	return p
}

// Figure returns the figure on screen, or nil.
func (p *Plot) Figure() figure.Figure { return p.onScreen.figure }

// Bounds returns the area that the figure on screen was laid out in.
func (p *Plot) Bounds() paint.Rect {
	return paint.Rect{W: float64(p.onScreen.size.X) / p.onScreen.density, H: float64(p.onScreen.size.Y) / p.onScreen.density}
}

// Set shows a figure, with a warning under it or "".
func (p *Plot) Set(shown figure.Shown, warning string) {
	if p.Task != "" && p.host.Running(p.Task) {
		if shown.Stale = true; shown.Figure == nil {
			shown.Err = nil
		}
	}
	before, _ := p.notice()
	p.wanted, p.warning = shown, warning
	if shown.Figure == nil {
		p.onScreen, p.failure = frame{}, nil
	}
	veiled := p.veiled
	p.veil(shown.Stale && !p.Unveiled)
	if after, _ := p.notice(); after != before || veiled != p.veiled {
		p.Refresh()
	}
	p.draw()
}

func (p *Plot) veil(stale bool) {
	switch {
	case !stale && p.veilTimer != nil:
		p.veilTimer.Stop()
		p.veilTimer, p.veiled = nil, false
	case stale && p.veilTimer == nil:
		var timer *time.Timer
		timer = time.AfterFunc(veilDelay, func() {
			p.host.Post(func() {
				if p.veilTimer == timer {
					p.veiled = true
					p.Refresh()
				}
			})
		})
		p.veilTimer = timer
	}
}

// notice returns the words to show, and the error that they are about.
func (p *Plot) notice() (string, error) {
	switch {
	case p.failure != nil:
		return phrase.Sentence(p.failure), p.failure
	case p.wanted.Err != nil:
		return phrase.Sentence(p.wanted.Err), p.wanted.Err
	case p.wanted.Figure == nil:
		return "Computing…", nil
	}
	return p.warning, nil
}

// Redraw draws the figure again, as after a change that only OnPaint knows of.
func (p *Plot) Redraw() {
	p.asked = frame{}
	p.draw()
}

func (p *Plot) draw() {
	pixels := func(units float32) int { return int(math.Round(float64(units) * p.density)) }
	next := frame{p.wanted.Figure, image.Pt(pixels(p.area.Width), pixels(p.area.Height)), p.density, p.host.Theme}
	if next.equal(p.asked) || next.size.X < 1 || next.size.Y < 1 {
		return
	}
	if p.cancel != nil {
		time.AfterFunc(patience-time.Since(p.started), p.cancel)
		return // its end brings us back here
	}
	if p.asked = next; next.figure == nil {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	p.cancel, p.started = cancel, time.Now()
	img := p.back
	overdue := time.AfterFunc(slowFrame, func() {
		p.host.Post(func() {
			if p.slow = p.cancel != nil && time.Since(p.started) >= slowFrame; p.slow {
				p.Refresh()
			}
		})
	})
	p.host.Go(func() func() {
		if img == nil || img.Rect.Size() != next.size {
			img = image.NewRGBA(image.Rectangle{Max: next.size})
		}
		shown, err := p.paint(ctx, next, img)
		outdated := err != nil && ctx.Err() != nil
		cancel()
		overdue.Stop()
		return func() {
			p.cancel, p.back = nil, img
			if outdated || p.wanted.Figure == nil {
				p.asked = frame{}
			} else {
				p.finish(next, shown, err)
			}
			p.draw()
		}
	})
}

func (p *Plot) paint(ctx context.Context, f frame, img *image.RGBA) (shown func(), err error) {
	defer engine.Recover(&err)
	c := paint.New(img, f.density, f.theme)
	c.Screen = true
	if p.OnPaint != nil {
		return p.OnPaint(ctx, f.figure, c)
	}
	return nil, f.figure.Draw(ctx, c)
}

func (p *Plot) finish(f frame, shown func(), err error) {
	if p.failure, p.slow = err, false; err != nil {
		p.onScreen = frame{}
	} else {
		p.onScreen, p.front, p.back = f, p.back, p.front
		if shown != nil {
			shown()
		}
		if p.OnShown != nil {
			p.OnShown()
		}
		p.hover()
	}
	p.Refresh()
}

// picture is the raster's generator. Events come in units and rasters in pixels,
// and only here does Fyne tell their ratio.
func (p *Plot) picture(width, _ int) image.Image {
	if w := float64(p.area.Width); w > 0 && math.Abs(float64(width)-w*p.density) > 1 {
		p.density = math.Round(float64(width)/w*100) / 100
		p.host.Changed()
	}
	if p.front == nil {
		return image.NewRGBA(image.Rect(0, 0, 1, 1))
	}
	return p.front
}
