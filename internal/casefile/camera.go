package casefile

import (
	"math"
	"slices"

	"ictus/analysis/anatomy"
	"ictus/viewer3d"
)

// SideCamera returns the camera that faces a hemisphere. It looks a little from the
// front and above, since a depth electrode that is seen straight from the side is a dot.
func SideCamera(side anatomy.Side) viewer3d.Camera {
	if side == anatomy.Right {
		return viewer3d.Camera{Azimuth: 290, Elevation: 12}
	}
	return viewer3d.Camera{Azimuth: 70, Elevation: 12}
}

// ChooseCamera sets a camera of the user's own, which no finding turns.
func (b *BrainView) ChooseCamera(camera viewer3d.Camera) { b.Camera, b.CameraChosen = camera, true }

// FaceFinding gives up the user's camera, so that the brain turns to each finding again.
func (b *BrainView) FaceFinding() { b.Camera, b.CameraChosen = SideCamera(anatomy.Left), false }

// CameraSide returns the side of the head that the camera looks from. It is empty within
// 9 degrees of the midline, where neither hemisphere lies behind the other.
func (b BrainView) CameraSide() anatomy.Side {
	const sine = 0.15
	switch _, _, toward := b.Camera.Axes(); {
	case toward.X > sine:
		return anatomy.Right
	case toward.X < -sine:
		return anatomy.Left
	}
	return ""
}

// Facing returns the view with its camera moved across to a side, unless the user chose it.
func (b BrainView) Facing(side anatomy.Side) BrainView {
	if from := b.CameraSide(); !b.CameraChosen && from != "" && from != side {
		b.Camera.Azimuth, b.Camera.PanX = math.Mod(360-b.Camera.Azimuth, 360), -b.Camera.PanX
	}
	return b
}

// keepReleasedCameras tells which cameras of a format 1 case are the user's: those of
// the pins, and any other than the three that Ictus itself started a case with.
func (c *Case) keepReleasedCameras() {
	starting := []viewer3d.Camera{viewer3d.Left.Camera(), viewer3d.Right.Camera(), {Azimuth: 66, Elevation: 12}}
	c.View.Brain.CameraChosen = !slices.Contains(starting, c.View.Brain.Camera)
	for i := range c.Pins {
		c.Pins[i].View.Brain.CameraChosen = true
	}
}
