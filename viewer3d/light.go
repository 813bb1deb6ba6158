package viewer3d

import "gonum.org/v1/gonum/spatial/r3"

// lamps are the directions of the lights, which move with the camera: a key light
// above the viewer's left shoulder and a weak one low on the right.
type lamps struct{ eye, key, fill, highlight vec }

// viewLamps has them as right, down and away.
var viewLamps = func() lamps {
	eye, key := vec{0, 0, -1}, vec{-0.42, -0.56, -0.72}.unit()
	return lamps{eye: eye, key: key, fill: vec{0.7, 0.3, -0.65}.unit(), highlight: eye.add(key).unit()}
}()

// sceneLamps returns the lamps in RAS, which saves turning every normal.
func sceneLamps(pr Projection) lamps {
	turn := func(d vec) vec { return narrow(r3.Unit(pr.toScene(d.wide()))) }
	return lamps{turn(viewLamps.eye), turn(viewLamps.key), turn(viewLamps.fill), turn(viewLamps.highlight)}
}

// shine returns, each from 0 to 1, the diffuse light on a unit normal, its
// highlight, and how squarely it faces the viewer.
func (l *lamps) shine(n vec) (diffuse, gloss, facing float32) {
	facing = positive(n.dot(l.eye))
	// The key light wraps round the surface, as a large soft source does.
	key := 0.5 + 0.5*n.dot(l.key)
	diffuse = 0.2 + 0.62*key*key + 0.13*facing + 0.12*positive(n.dot(l.fill))
	gloss = positive(n.dot(l.highlight))
	gloss *= gloss
	gloss *= gloss
	gloss *= gloss
	gloss *= gloss
	return diffuse, gloss * gloss, facing
}

// lighting is the light on a point of a surface, in 255ths.
type lighting struct {
	diffuse, gloss uint8
	// contour is high at outlines and in sulci, where glass is drawn denser.
	contour uint8
}

// onTissue lights a matt, slightly moist surface.
func (l *lamps) onTissue(at look) lighting {
	diffuse, gloss, facing := l.shine(at.normal.unit())
	open := at.exposure
	rim := (1 - facing) * (1 - facing)
	return lighting{
		diffuse: toByte(diffuse * (0.3 + open*(1.15-0.4*open))),
		gloss:   toByte(0.16 * gloss * open),
		contour: toByte(0.9*rim + 0.6*(1-open)*(1-open)),
	}
}

// onSolid returns the colour of a glossy solid with normal n, in view directions.
// It is lit brightly, so that it can be read against a colour bar, and darkens at
// its outline, so that it stands out from any ground.
func onSolid(base ink, n vec) ink {
	diffuse, gloss, facing := viewLamps.shine(n)
	rim := (1 - facing) * (1 - facing)
	return base.lit(weight(toByte((0.3+0.76*diffuse)*(1-0.4*rim))), weight(toByte(0.55*gloss*gloss)))
}

func toByte(v float32) uint8 { return uint8(min(max(int32(v*255+0.5), 0), 255)) }

func positive(v float32) float32 {
	if v > 0 {
		return v
	}
	return 0
}
