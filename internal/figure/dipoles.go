package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
)

// DipoleText gives a dipole's fit and place.
func DipoleText(f *review.Finding) string {
	text := fmt.Sprintf("fit %s, %.0f mm from %s", percent(f.Dipole.Fit), f.Trust.NearestMM, f.Nearest)
	if f.Region != "" {
		return f.Region + ", " + text
	}
	return text
}

// drawDipoles draws over the picture, so that no cortex hides a deep dipole. The
// featured one gets its confidence region and sLORETA's peak. With labels, each is
// named.
func (s Stage) drawDipoles(c paint.Canvas, labels *labeller, unitsPerMM float64, project func(r3.Vec) (paint.Point, bool)) {
	const arrowMM = 16
	s.Link.draw(c, labels, project)
	sources := s.Dipoles.Get()
	if sources == nil {
		return
	}
	halo := paint.Alpha(c.Background, 0.85)
	findings := sources.Findings
	if s.Layer == casefile.DepthPair {
		findings = []*review.Finding{s.Featured.Get()}
	}
	for _, f := range findings {
		at, near := project(f.Dipole.Position)
		ink, width := c.Pick(0x59626f, 0xaab3c0), 1.4
		if f == s.Featured.Get() {
			ink, width = c.Pick(0x0846b8, 0x5ee6ff), 2.6
			for _, source := range f.Dipole.Region {
				if dot, near := project(sources.Localizer.Problem.Space.Positions[source]); near {
					c.Disc(dot, 1.1, paint.Alpha(ink, 0.5))
				}
			}
			if peak, near := project(f.Map.Position); near && s.Layer != casefile.DepthPair {
				c.Disc(peak, 3.6, paint.RGB(0x101010))
				c.Disc(peak, 2.6, sourceScale.Color(100))
			}
			if near {
				c.Ring(at, max(4.5, f.Dipole.RegionMM*unitsPerMM), 1, ink)
			}
		}
		if !near {
			continue
		}
		tip, _ := project(r3.Add(f.Dipole.Position, r3.Scale(arrowMM, r3.Unit(f.Dipole.Moment))))
		c.Arrow(at, tip, width+1.6, halo)
		c.Arrow(at, tip, width, ink)
		c.Disc(at, width, ink)
		if labels != nil {
			arrow := paint.Rect{X: min(at.X, tip.X) - 3, Y: min(at.Y, tip.Y) - 3, W: math.Abs(tip.X-at.X) + 6, H: math.Abs(tip.Y-at.Y) + 6}
			labels.reserve(arrow, at, 10, f.Name, paint.Style{Size: 11, Bold: f == s.Featured.Get(), Ink: ink})
			labels.dipoles = append(labels.dipoles, Marker{Trace: f.Name, Finding: f, Position: f.Dipole.Position, At: at, Radius: 5, depth: math.Inf(-1)})
		}
	}
}
