package figure

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
)

// pairLink is the line from a component's dipole, or from a channel of the surface, to a
// depth contact. Its zero value is none.
type pairLink struct {
	from, to r3.Vec
	// placed is set where both ends are known. channel names from, unless that is a dipole.
	placed, significant, onScalp bool
	channel, contact             string
	title, note, caption         string
}

// addPair adds the selected pair of the depth and the surface, and says what is stale
// or missing.
func (s *BrainContent) addPair(st *review.State) Shown {
	result := st.Correlations()
	shown := awaiting(result)
	c := result.Value
	if c == nil {
		return shown
	}
	i, j := c.Selected(st.View.Depth)
	surface, contact := c.Inputs.Surface, c.Inputs.Contacts[j]
	l := pairLink{
		title: pairTitle(c, i, j), note: verdict(c.Pairs[i][j]), significant: c.Pairs[i][j].Significant,
		contact: contact.Name, onScalp: surface.Modality == casefile.OnScalp,
	}
	var known bool
	if surface.Components == nil {
		l.channel = c.Signals[i].Name
		l.from, known = s.Implant.Get().Position(c.Signals[i])
	} else {
		s.Weights = componentWeights{RefTo(surface.Components), i + 1}
	}
	if surface.Components != nil && !result.Pending { // a stale result may be of other channels
		dipoles := st.SurfaceDipoles(surface)
		if shown.Stale, shown.Err = dipoles.Pending, dipoles.Err; dipoles.Value != nil {
			f := dipoles.Value.Findings[i]
			s.Dipoles, s.Featured, l.from, known = RefTo(dipoles.Value), RefTo(f), f.Dipole.Position, true
			l.note = fmt.Sprintf("%s, ± %.0f mm (ring); %s", fitText(f), f.Dipole.RegionMM, l.note)
			l.caption = sentences(append([]string{"Arrow: its dipole (" + DipoleText(f) + ").", headCaption(dipoles.Value.Localizer)}, f.Trust.Warnings...)...)
		}
	}
	if l.to, l.placed = s.Implant.Get().Position(contact); !l.placed {
		shown.Err = cmp.Or[error](shown.Err, imaging.NeedContacts)
	}
	if l.placed = l.placed && known; l.placed {
		l.caption = sentences(fmt.Sprintf("Line: %s to %s.", l.length(), contact.Name), l.caption)
	}
	l.caption = sentences(l.title+": "+pairText(c.Pairs[i][j])+".", l.caption)
	if s.Link = l; known && !s.Pointed && (s.Selected == "" || s.Selected == contact.Name) {
		s.Position = l.from
	}
	return shown
}

func (l pairLink) length() string { return fmt.Sprintf("%.0f mm", r3.Norm(r3.Sub(l.to, l.from))) }

// draw draws over the picture, as dipoles are. With labels, the ends are named.
func (l pairLink) draw(c paint.Canvas, labels *labeller, project projector, far func(r3.Vec) string) {
	if !l.placed {
		return
	}
	from, nearFrom := project(l.from)
	to, nearTo := project(l.to)
	ink := c.Muted
	if l.significant {
		ink = c.Pick(0x0b7a3b, 0x7fdb92)
	}
	if nearFrom || nearTo {
		c.Line(from, to, 3.8, paint.Alpha(c.Background, 0.85))
		if far(l.from) == "" && far(l.to) == "" {
			c.Line(from, to, 2, ink)
		} else {
			drawDashes(c, from, to, 2, ink)
		}
	}
	end := func(at paint.Point, hollow bool, name string) {
		c.Disc(at, 5, c.Background)
		if hollow {
			drawDiamond(c, at, 4.5, 1.4, ink)
		} else {
			c.Disc(at, 3.8, ink)
		}
		if labels != nil {
			labels.reserve(paint.Rect{X: at.X - 4, Y: at.Y - 4, W: 8, H: 8}, at, 12, name, paint.Style{Size: 11, Bold: true, Ink: ink})
		}
	}
	if nearTo {
		end(to, far(l.to) != "", l.contact+far(l.to)+", "+l.length())
	}
	if nearFrom && l.channel != "" {
		end(from, far(l.from) != "", l.channel+far(l.from))
	}
}
