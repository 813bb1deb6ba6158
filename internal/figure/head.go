package figure

import (
	"image/color"
	"math"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/internal/figure/paint"
	"ictus/internal/study/imaging"
)

// onHead returns where a scalp electrode lies in a head of radius 1, seen from above.
func onHead(name string) (x, y float64, ok bool) {
	const behind, rim = 18, 0.6 * math.Pi // the head's centre, in mm; the polar angle of the outline
	p, ok := anatomy.ScalpPosition(strings.TrimSuffix(name, imaging.ScalpSuffix))
	flat := math.Hypot(p.X, p.Y+behind)
	reach := min(1, math.Atan2(flat, p.Z)/rim) / max(flat, 1e-9)
	return p.X * reach, -(p.Y + behind) * reach, ok
}

// drawHead shows the head from above, nose up, with weights from -1 to 1 interpolated.
// It returns where the electrodes that it knows were drawn, by index.
// Its sides are labelled L and R, and where the weights were mirrored, R and L.
func drawHead(c paint.Canvas, box paint.Rect, names []string, weights []float64, mirrored bool) map[int]paint.Point {
	type site struct {
		x, y, weight float64
		index        int
	}
	var sites []site
	for i, name := range names {
		if x, y, ok := onHead(name); ok {
			sites = append(sites, site{x, y, weights[i], i})
		}
	}
	radius, center := min(box.W/2-10, box.H/2-2), box.Center()
	center.Y += 2
	square := paint.Rect{X: center.X - radius, Y: center.Y - radius, W: 2 * radius, H: 2 * radius}
	c.Polygon([]paint.Point{{X: center.X - 4, Y: square.Y + 2}, {X: center.X, Y: square.Y - 4}, {X: center.X + 4, Y: square.Y + 2}}, c.Muted)
	c.Shade(square, func(v float64) func(float64) color.NRGBA {
		return func(u float64) color.NRGBA {
			x, y := 2*u-1, 2*v-1
			if x*x+y*y > 1 || sites == nil {
				return color.NRGBA{}
			}
			sum, total := 0.0, 0.0
			for _, s := range sites {
				near := (x-s.x)*(x-s.x) + (y-s.y)*(y-s.y) + 0.02
				sum, total = sum+s.weight/(near*near), total+1/(near*near)
			}
			return weightScale.Color(sum / total)
		}
	})
	c.Ring(center, radius, 1.2, c.Muted)
	places := map[int]paint.Point{}
	for _, s := range sites {
		places[s.index] = paint.Point{X: center.X + s.x*radius, Y: center.Y + s.y*radius}
		c.Disc(places[s.index], 0.8, paint.RGB(0x202020))
	}
	left, right := "L", "R"
	if mirrored {
		left, right = right, left
	}
	c.Text(square.X-3, center.Y, left, smallRight)
	c.Text(square.Right()+3, center.Y, right, small)
	return places
}
