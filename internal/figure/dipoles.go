package figure

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/study/sources"
)

// DipoleText gives a dipole's fit and place.
func DipoleText(f *sources.Finding) string {
	text := fmt.Sprintf("fit %s, %.0f mm from %s", percent(f.Dipole.Fit), f.Trust.NearestMM, f.Nearest)
	if f.Region != "" {
		return f.Region + ", " + text
	}
	return text
}

// dipoles returns those that are drawn.
func (s BrainContent) dipoles() []*sources.Finding {
	switch {
	case s.Dipoles.Get() == nil:
		return nil
	case s.Layer == casefile.DepthPair:
		return []*sources.Finding{s.Featured.Get()}
	}
	return s.Dipoles.Get().Findings
}

// projector gives a point's place in a picture, and whether it is drawn there.
type projector func(r3.Vec) (at paint.Point, drawn bool)

// drawDipoles draws over the picture, so that no cortex hides a deep dipole. With labels,
// each is named. far gives the suffix of a point in the other hemisphere, or "".
func (s BrainContent) drawDipoles(c paint.Canvas, labels *labeller, unitsPerMM float64, project projector, far func(r3.Vec) string) {
	const arrowMM = 16
	s.Link.draw(c, labels, project, far)
	halo := paint.Alpha(c.Background, 0.85)
	for _, f := range s.dipoles() {
		at, drawn := project(f.Dipole.Position)
		suffix := far(f.Dipole.Position)
		ink, width := c.Pick(0x59626f, 0xaab3c0), 1.4
		if f == s.Featured.Get() {
			ink, width = c.Pick(0x0846b8, 0x5ee6ff), 2.6
			s.drawRegionAndPeak(c, ink, project, far)
			if drawn {
				c.Ring(at, max(4.5, f.Dipole.RegionMM*unitsPerMM), 1, ink)
			}
		}
		if !drawn {
			continue
		}
		tip, _ := project(r3.Add(f.Dipole.Position, r3.Scale(arrowMM, r3.Unit(f.Dipole.Moment))))
		if suffix == "" {
			c.Arrow(at, tip, width+1.6, halo)
			c.Arrow(at, tip, width, ink)
			c.Disc(at, width, ink)
		} else {
			c.Line(at, tip, 3, halo)
			drawDashes(c, at, tip, 1.4, ink)
			drawDiamond(c, at, 3+width, 3.2, halo)
			drawDiamond(c, at, 3+width, 1.4, ink)
		}
		if labels != nil {
			arrow := paint.Rect{X: min(at.X, tip.X) - 3, Y: min(at.Y, tip.Y) - 3, W: math.Abs(tip.X-at.X) + 6, H: math.Abs(tip.Y-at.Y) + 6}
			labels.reserve(arrow, at, 10, f.Name+suffix, paint.Style{Size: 11, Bold: f == s.Featured.Get(), Ink: ink})
			labels.dipoles = append(labels.dipoles, Marker{Trace: f.Name, Finding: f, Position: f.Dipole.Position, At: at, Radius: 5, depth: math.Inf(-1)})
		}
	}
}

// drawRegionAndPeak dots the featured dipole's confidence region, and marks sLORETA's peak.
func (s BrainContent) drawRegionAndPeak(c paint.Canvas, ink color.NRGBA, project projector, far func(r3.Vec) string) {
	f := s.Featured.Get()
	for _, source := range f.Dipole.Region {
		p := s.Dipoles.Get().Localizer.Problem.Space.Positions[source]
		if dot, drawn := project(p); drawn && far(p) == "" {
			c.Disc(dot, 1.1, paint.Alpha(ink, 0.5))
		}
	}
	if peak, drawn := project(f.Map.Position); drawn && s.Layer != casefile.DepthPair {
		drawSpot(c, peak, 2.6, sourceScale.Color(100), far(f.Map.Position) != "")
	}
}

// drawSpot marks one place with a dot, or in the far hemisphere with a hollow diamond.
func drawSpot(c paint.Canvas, at paint.Point, radius float64, ink color.NRGBA, far bool) {
	if far {
		drawFarMark(c, at, radius+2, ink)
		return
	}
	c.Disc(at, radius+1, paint.RGB(0x101010))
	c.Disc(at, radius, ink)
}
