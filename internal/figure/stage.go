package figure

import (
	"cmp"
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
)

// Stage is what the 3D brain and the slices both show: the electrodes on the
// anatomy, a result, and the selection.
type Stage struct {
	Implant Same[review.Implant]
	Source  Same[review.Source]
	// Layer says what is drawn: Results on the contacts, or Field on the brain.
	Layer   casefile.Layer
	Results Results
	Field   Field
	// Remark follows the title.
	Remark string

	Selected string
	// Position is the selected place. It is the user's own pick where Pointed is
	// set, and otherwise a trace's or the brain's centre.
	Position r3.Vec
	Pointed  bool
}

// Field is a result that colours the brain itself.
type Field interface {
	legend() legend
	caption() string
	// onSurface returns a colour for each vertex of one of the anatomy's surfaces,
	// or nil.
	onSurface(index int) []color.NRGBA
	// inVolume returns the colour at each point, which is clear where there is none.
	inVolume() func(p r3.Vec) color.NRGBA
	// Describe says what it holds at a point, or "".
	Describe(p r3.Vec) string
}

// showStage gathers a layer for the surfaces or for the volume. The stage has no
// Implant where there is nothing to draw, and the Shown never has a Figure.
func showStage(st *review.State, layer casefile.Layer, inVolume bool) (Stage, Shown) {
	implant := st.Implant()
	if implant.Value == nil {
		return Stage{}, Shown{Stale: implant.Pending, Err: implant.Err}
	}
	source, _ := st.Source() // there is one, since there is an implant
	s := Stage{Implant: Refer(implant.Value), Source: Refer(source), Layer: layer, Selected: st.View.Trace}
	s.Position, s.Pointed = Crosshair(st, implant.Value), st.View.HasPosition
	shown := Shown{Stale: implant.Pending}
	if !implant.Value.Intracranial() && len(implant.Value.Unplaced) > 0 {
		shown.Err = review.NeedContacts
	}
	if timed := layer == casefile.ContactT || layer == casefile.MapT; timed && st.OffMap() {
		if st.View.Playing {
			s.Remark = "No map at this time"
			return s, shown
		}
		s.Remark = " (not at the cursor)"
	}
	switch layer {
	case casefile.MapT, casefile.MapDelay:
		image := st.Image(inVolume)
		shown.Stale, shown.Err = shown.Stale || image.Pending, cmp.Or(shown.Err, image.Err)
		if image.Value != nil {
			s.Field = newMapField(st, image.Value, layer == casefile.MapDelay)
		}
	default:
		ranking, _ := st.Ranking() // electrodes are shown without it
		s.Results, shown.Stale = results(ranking), shown.Stale || ranking.Stale
	}
	return s, shown
}

// Crosshair returns the selected place in the brain.
func Crosshair(st *review.State, implant *review.Implant) r3.Vec {
	if st.View.HasPosition {
		return st.View.Position.Vec()
	}
	if d, ok := st.Focus(); ok {
		if p, ok := implant.Position(d); ok {
			return p
		}
	}
	return implant.Anatomy.Bounds.Center()
}

func (s Stage) anatomy() *review.Anatomy { return s.Implant.Get().Anatomy }

func (s Stage) measure() measure { return measureOf(s.Results.Ranking(), s.Layer) }

// ball is a trace's result, drawn at its place.
type ball struct {
	trace    string
	position r3.Vec
	// size runs from 0 to 1, and is 0 below the threshold. The ink is clear where
	// the trace has no value.
	size float64
	ink  color.NRGBA
}

func quietInk(t paint.Theme) color.NRGBA { return t.Pick(0xaab1bb, 0x8d96a3) }

// balls returns one for each trace that has a position.
func (s Stage) balls(t paint.Theme) []ball {
	var balls []ball
	m, rows := s.measure(), rowsByName(s.Results.Ranking())
	for _, d := range s.Source.Get().Traces {
		position, ok := s.Implant.Get().Position(d)
		if !ok {
			continue
		}
		b := ball{trace: d.Name, position: position}
		if row, ok := rows[d.Name]; ok && m.known {
			if value := row.Value(m.column); m.stands(row) {
				b.size, b.ink = 0.15+0.85*m.scale.Fraction(value), m.scale.Color(value)
			} else if m.column == casefile.ByDelay || !math.IsNaN(value) {
				b.ink = quietInk(t)
			}
		}
		balls = append(balls, b)
	}
	return balls
}

// best names the trace with the highest result on the contacts, or is "".
func (s Stage) best() string {
	if m := s.measure(); m.known {
		if row := s.Results.Ranking().Sorted(m.column, false)[0]; m.stands(row) {
			return row.Trace.Name
		}
	}
	return ""
}

// ValueText writes the result that colours a trace, or "".
func (s Stage) ValueText(trace string) string {
	m := s.measure()
	row, ok := rowsByName(s.Results.Ranking())[trace]
	switch {
	case !ok || !m.known:
		return ""
	case m.column == casefile.ByDelay:
		return cell(row, m.column)
	}
	return m.scale.Unit + " " + cell(row, m.column)
}

// Describe says where a point is and what the field holds there.
func (s Stage) Describe(p r3.Vec) []string {
	lines := []string{paint.Fixed(p.X, 0) + ", " + paint.Fixed(p.Y, 0) + ", " + paint.Fixed(p.Z, 0) + " mm"}
	if region := s.anatomy().Region(p); region != "" {
		lines = append(lines, region)
	}
	if s.Field != nil {
		if text := s.Field.Describe(p); text != "" {
			lines = append(lines, text)
		}
	}
	return lines
}

func (s Stage) legend() legend {
	var l legend
	if s.Field != nil {
		l = s.Field.legend()
	} else if m := s.measure(); m.known && len(s.Implant.Get().Electrodes) > 0 {
		l = legend{title: m.title, scale: m.scale, keys: []key{{quietInk(paint.Light()), m.below}}}
	}
	if l.title != "" || (s.Remark != "" && s.Remark[0] != ' ') {
		l.title += s.Remark
	}
	return l
}

func (s Stage) layerCaption() string {
	if s.Field != nil {
		return s.Field.caption()
	}
	return ""
}

func (s Stage) anatomyCaption() string {
	text := "Brain: the patient's own."
	if a := s.anatomy(); a.Template {
		text = "Brain: " + a.Name + ", not the patient's own anatomy."
	}
	return sentences(text, s.Implant.Get().Warning())
}

// Caption implements Figure.
func (s Stage) Caption() string {
	if m := s.measure(); m.known {
		return sentences(m.title+".", rankingCaption(s.Results.Ranking()), s.anatomyCaption())
	}
	return sentences(s.layerCaption(), s.anatomyCaption())
}

func (s Stage) drawTemplateNotice(c paint.Canvas, y float64) {
	if s.anatomy().Template {
		c.Text(6, y, "Template brain, not the patient's", muted(c, small))
	}
}

// legend explains the colours of a picture of the brain.
type legend struct {
	title string
	scale paint.Scale // with no Ramp, no bar is drawn
	keys  []key
}

// key is a colour that is not on the scale.
type key struct {
	ink  color.NRGBA
	text string
}

// draw puts the title at the top left of the area, the bar at the top right, and
// the keys at the bottom right.
func (l legend) draw(c paint.Canvas, area paint.Rect) {
	title := paint.Style{Bold: true}
	c.Text(area.X+6, area.Y+11, title.Fit(l.title, area.W-50), title)
	if l.scale.Ramp != nil {
		c.ColorBar(paint.Rect{X: area.Right() - 40, Y: area.Y + 26, W: 10, H: min(150, max(24, area.H/2-48))}, l.scale)
	}
	for i, k := range l.keys {
		y := area.Bottom() - 9 - 13*float64(len(l.keys)-1-i)
		c.Text(area.Right()-17, y, k.text, muted(c, smallRight))
		c.Disc(paint.Point{X: area.Right() - 9, Y: y}, 4.5, c.Muted)
		c.Disc(paint.Point{X: area.Right() - 9, Y: y}, 3.8, k.ink)
	}
}
