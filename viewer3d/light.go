package viewer3d

import "gonum.org/v1/gonum/spatial/r3"

// lamps are the directions of the lights, which move with the camera: a key light
// above the viewer's left shoulder and a weak one low on the right.
type lamps struct{ eye, key, fill, highlight vec }

// spherePolish is the strength of a sphere's highlight. Other solids have none: on
// a flat face it would bleach the whole colour.
const spherePolish = 0.6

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
	diffuse = 0.26 + 0.56*key*key + 0.14*facing + 0.12*positive(n.dot(l.fill))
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
	// rim is high at outlines in the open, where glass catches the light.
	rim uint8
}

// spread puts the four parts in the lanes of an ink, to be interpolated together.
func (l lighting) spread() ink {
	return ink(l.diffuse) | ink(l.gloss)<<16 | ink(l.contour)<<32 | ink(l.rim)<<48
}

// gather undoes spread.
func gather(c ink) lighting {
	return lighting{uint8(c), uint8(c >> 16), uint8(c >> 32), uint8(c >> 48)}
}

// onTissue lights a matt, slightly moist surface.
func (l *lamps) onTissue(at look) lighting {
	diffuse, gloss, facing := l.shine(at.normal.unit())
	open := at.exposure
	rim := (1 - facing) * (1 - facing)
	return lighting{
		diffuse: toByte(diffuse * (0.32 + open*(1.3-0.6*open))),
		gloss:   toByte(0.22 * gloss * open),
		contour: toByte(0.9*rim + 0.6*(1-open)*(1-open)),
		rim:     toByte((1.5*rim + 0.3*diffuse*diffuse*diffuse) * open),
	}
}

// onSolid returns the colour of a solid with normal n, in view directions.
// It is lit brightly, so that it can be read against a colour bar, and darkens at
// its outline, so that it stands out from any ground.
func onSolid(base ink, n vec, polish float32) ink {
	diffuse, gloss, facing := viewLamps.shine(n)
	rim := (1 - facing) * (1 - facing)
	return base.lit(weight(toByte((0.3+0.76*diffuse)*(1-0.4*rim))), weight(toByte(polish*gloss*gloss)))
}

func toByte(v float32) uint8 { return uint8(min(max(int32(v*255+0.5), 0), 255)) }

func positive(v float32) float32 {
	if v > 0 {
		return v
	}
	return 0
}
