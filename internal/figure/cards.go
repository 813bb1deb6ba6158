package figure

import (
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/components"
	"ictus/internal/study/components/component"
)

const (
	cardWidth   = 400 // the least
	cardHeight  = 60  // the least
	cardsHeader = 16
	// cardText is the width of a card's words.
	cardText = 104
)

// Cards shows a card for each component: its topography, spectrum and
// time-frequency map, with a box to tick.
type Cards struct {
	Result Ref[components.Cards]
	// Order lists the components shown, counted from 1.
	Order, Ticked   []int
	Selected, First int
	Top             float64 // dB
}

// ShowCards returns the cards of the decomposition that is shown.
func ShowCards(st *review.State) Shown {
	result := st.Cards()
	if result.Value == nil {
		return awaiting(result)
	}
	view := st.View.Components
	f := Cards{RefTo(result.Value), st.CardOrder(), st.Ticked(), view.Selected, view.First, casefile.DefaultView().TimeFreq.Top}
	if len(f.Order) == 0 {
		return Shown{Err: components.NeedTicks}
	}
	return Shown{Figure: f, Stale: result.Pending}
}

// ICACaption gives the parameters of a decomposition.
func ICACaption(c *components.Components) string {
	e := c.Entry
	return fmt.Sprintf("ICA: %s, %d components of %d %s channels (rank %d), %.0f to %.0f s, %s.",
		e.Method, c.Count(), len(c.Channels), e.Modality.Title(), c.Rank, e.Span.From, e.Span.To, FilterText(c.Reader(nil).Filter))
}

// Caption implements Figure.
func (f Cards) Caption() string {
	cards := f.Result.Get()
	page, origin := cards.TimeFreq.Inputs.Page, "s from onset"
	if math.IsNaN(cards.Onset) {
		origin = "s"
	} else {
		page.From, page.To = page.From-cards.Onset, page.To-cards.Onset
	}
	hz := cards.TimeFreq.Frequencies
	text := fmt.Sprintf("Components with their weights, spectrum (baseline in grey) and time-frequency map (%.0f–%.0f Hz, %s to %s %s). The score only suggests.",
		hz[0], hz[len(hz)-1], phrase.Fixed(page.From, 0), phrase.Fixed(page.To, 0), origin)
	return sentences(append([]string{text, ICACaption(cards.Components)}, cards.Components.Warnings...)...)
}

// CardLayout says where the cards are. A row holds Columns of them.
type CardLayout struct {
	Rows    Rows
	Columns int
}

// Layout lays the cards out in the bounds.
func (f Cards) Layout(bounds paint.Rect) CardLayout {
	columns := max(1, int(bounds.W/(cardWidth+100)))
	least := min(max(cardHeight, bounds.W/float64(columns)/7.5), 110)
	return CardLayout{FitRows(bounds.Inset(0, cardsHeader, 0, 0), f.First/columns, (len(f.Order)+columns-1)/columns, least, 1.5*least), columns}
}

// card returns the box of the i-th card in the order.
func (l CardLayout) card(i int) paint.Rect {
	row := l.Rows.Box(i/l.Columns).Inset(0, 0, scrollWidth, 0)
	row.W /= float64(l.Columns)
	row.X += float64(i%l.Columns) * row.W
	return row
}

// Tick returns the box to tick on a card.
func (l CardLayout) Tick(i int) paint.Rect {
	card := l.card(i)
	return paint.Rect{X: card.X + 6, Y: card.Y + 5, W: 14, H: 14}
}

// At returns the place in the order of the card under a point.
func (f Cards) At(l CardLayout, at paint.Point) (int, bool) {
	for i := l.Rows.First * l.Columns; i < len(f.Order) && l.Rows.Shows(i/l.Columns); i++ {
		if l.card(i).Contains(at) {
			return i, true
		}
	}
	return 0, false
}

// cardParts divides what is right of a card's words among its three pictures.
func cardParts(card paint.Rect) (topography, spectrum, timeFreq paint.Rect) {
	room := card.Inset(cardText, 3, 3, 4)
	topography = paint.Rect{X: room.X, Y: room.Y, W: 0.45 * room.W, H: room.H}
	spectrum = paint.Rect{X: topography.Right() + 5, Y: room.Y, W: max(1, 0.21*room.W-5), H: room.H}
	return topography, spectrum, room.Inset(0.66*room.W+5, 0, 0, 0)
}

func tickedInk(t paint.Theme) color.NRGBA { return t.Pick(0xc2410c, 0xffa45c) }

func drawTick(c paint.Canvas, box paint.Rect, ticked bool, ink color.NRGBA) {
	if !ticked {
		c.Frame(box, 1, c.Muted)
		return
	}
	c.Fill(box, ink)
	at := func(u, v float64) paint.Point { return paint.Point{X: box.X + u*box.W, Y: box.Y + v*box.H} }
	c.Line(at(0.2, 0.52), at(0.44, 0.76), box.W/7, c.Background)
	c.Line(at(0.39, 0.76), at(0.82, 0.26), box.W/7, c.Background)
}

// Draw implements Figure.
func (f Cards) Draw(_ context.Context, c paint.Canvas) error {
	if !c.Screen {
		f.First = 0 // a sheet has other rows than the window
	}
	cards, l := f.Result.Get(), f.Layout(c.Bounds)
	maps := TimeFreq{Result: RefTo(cards.TimeFreq), Top: f.Top}
	c.Text(6, cardsHeader/2, fmt.Sprintf("%d of %d ticked", len(f.Ticked), cards.Components.Count()), small)
	topography, spectrum, timeFreq := cardParts(l.card(l.Rows.First * l.Columns))
	c.FlatBar(paint.Rect{X: topography.X + 14, Y: 5, W: 44, H: 6}, paint.Scale{Ramp: weightScale.Ramp, Low: -1, High: 1, Unit: "weight"})
	c.Text(spectrum.Center().X, cardsHeader/2, "spectrum", muted(c, paint.Style{Size: 9.5, Align: paint.Middle}))
	c.FlatBar(paint.Rect{X: timeFreq.X + 20, Y: 5, W: max(10, min(44, timeFreq.W-52)), H: 6}, maps.Scale())
	for i := l.Rows.First * l.Columns; i < len(f.Order) && l.Rows.Shows(i/l.Columns); i++ {
		n, card := f.Order[i], l.card(i)
		c.HLine(card.X, card.Right(), card.Y, 1, c.Grid)
		if n == f.Selected && c.Screen {
			c.Fill(card, paint.Alpha(c.Accent, 0.13))
		}
		drawTick(c, l.Tick(i), slices.Contains(f.Ticked, n), tickedInk(c.Theme))
		f.drawWords(c, card, n)
		topography, spectrum, timeFreq := cardParts(card)
		drawTopography(c, topography, componentWeights{RefTo(cards.Components), n})
		drawSpectrum(c, spectrum, cards.Descriptions[n-1])
		maps.drawThumbnail(c, timeFreq, n-1, cards.Onset)
	}
	l.Rows.DrawScrollBar(c)
	return nil
}

func (f Cards) drawWords(c paint.Canvas, card paint.Rect, n int) {
	chosen, d := f.Result.Get().Components, f.Result.Get().Descriptions[n-1]
	c.Text(card.X+25, card.Y+12, components.ComponentName(n), paint.Style{Bold: true})
	c.Text(card.X+cardText-5, card.Y+12, phrase.Number(100*chosen.Variance[n-1], 1)+" %", muted(c, paint.Style{Size: 9.5, Align: paint.Right}))
	c.Text(card.X+6, card.Y+27, "score "+phrase.Fixed(d.Score, 2), small)
	bar := paint.Rect{X: card.X + 62, Y: card.Y + 23, W: cardText - 67, H: 8}
	c.Fill(bar, c.Grid)
	bar.W *= d.Score
	c.Fill(bar, paint.Scale{Ramp: paint.Heat, High: 1}.Color(d.Score))
	where := chosen.Where(n)
	if !math.IsNaN(d.Start) {
		where += ", " + phrase.Seconds(d.Start, 1)
	}
	c.Text(card.X+6, card.Y+40, small.Fit(where, cardText-8), muted(c, small))
	if flags := components.FlagText(d); flags != "" {
		style := paint.Style{Size: 10.5, Bold: true, Ink: c.Warning}
		c.Text(card.X+6, card.Y+53, style.Fit(flags+"?", cardText-8), style)
	} else if chosen.Stability != nil {
		c.Text(card.X+6, card.Y+53, "stability "+phrase.Fixed(chosen.Stability[n-1], 2), muted(c, small))
	}
}

// drawSpectrum spans 60 dB below the highest point, on a logarithmic frequency axis.
func drawSpectrum(c paint.Canvas, box paint.Rect, d component.Description) {
	plot := box.Inset(0, 0, 0, 9)
	c.Fill(plot, c.Panel)
	low, high := d.Frequencies[0], d.Frequencies[len(d.Frequencies)-1]
	x := func(hz float64) float64 { return plot.X + plot.W*math.Log(hz/low)/math.Log(high/low) }
	for _, hz := range []float64{10, 100} {
		if hz > low && hz < high {
			c.VLine(x(hz), plot.Y, plot.Bottom(), 1, c.Grid)
			c.Text(min(x(hz), plot.Right()-12), box.Bottom()-3, phrase.Plain(hz)+phrase.If(hz == 100, " Hz", ""), muted(c, paint.Style{Size: 8, Align: paint.Middle}))
		}
	}
	top := slices.Max(slices.Concat(d.Spectrum, d.BaselineSpectrum)) + 2
	for k, curve := range [][]float64{d.BaselineSpectrum, d.Spectrum} {
		at := func(i int) paint.Point {
			return paint.Point{X: x(d.Frequencies[i]), Y: plot.Y + plot.H*min(1, (top-curve[i])/60)}
		}
		for i := 1; i < len(curve); i++ {
			c.Line(at(i-1), at(i), 1.1, []color.NRGBA{paint.Alpha(c.Muted, 0.6), c.Accent}[k])
		}
	}
}

func (f TimeFreq) drawThumbnail(c paint.Canvas, box paint.Rect, row int, onset float64) {
	a := Axis{Span: f.Result.Get().Inputs.Page, Plot: box.Inset(0, 0, 0, 9)}
	f.shade(c, a, row)
	origin, tiny := a.Span.From, muted(c, paint.Style{Size: 8})
	if a.Span.Contains(onset) {
		origin = onset
		c.VLine(a.X(onset), a.Plot.Y, a.Plot.Bottom(), 1, MarkColor(paint.Dark(), review.Event{ID: 1, Kind: casefile.Onset}))
	}
	c.Text(a.X(origin)-2, box.Bottom()-3, "0", tiny)
	tiny.Align = paint.Right
	c.Text(a.Plot.Right(), box.Bottom()-3, phrase.Seconds(a.Span.To-origin, 0), tiny)
}
