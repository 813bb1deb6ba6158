package anatomy

import "gonum.org/v1/gonum/spatial/r3"

// Side is a hemisphere.
type Side string

// The hemispheres.
const (
	Left  Side = "left"
	Right Side = "right"
)

// Title is the side as it starts a region's name: "Left" or "Right".
func (s Side) Title() string { return map[Side]string{Left: "Left", Right: "Right"}[s] }

// Structure says what a surface bounds.
type Structure string

// The structures. Cortex is the pial surface.
const (
	Cortex      Structure = "cortex"
	White       Structure = "white"
	Hippocampus Structure = "hippocampus"
	Amygdala    Structure = "amygdala"
)

// Surface is one structure of one hemisphere.
type Surface struct {
	Structure Structure
	Side      Side
	Mesh      *Mesh
}

// Atlas names the region of each voxel.
type Atlas struct {
	// Labels holds whole numbers, 0 outside every region.
	Labels *Volume
	// Names gives each label in a clinician's words, side first: "Left insula".
	Names map[int]string
}

// Brain is one head's anatomy, all of it in the scanner RAS frame of its MRI.
// Any part may be missing. It is not changed once built.
type Brain struct {
	// Name says where the anatomy comes from, for captions.
	Name string
	// Template is set where this is not the patient's own brain.
	Template bool
	Surfaces []Surface
	MRI      *Volume
	Atlas    *Atlas
	// FromSurface and FromMNI take FreeSurfer's surface RAS and MNI152 to
	// scanner RAS. Each is nil where it is not known.
	FromSurface, FromMNI *Affine
}

// Contact is the centre of one electrode contact.
type Contact struct {
	Name     string
	Position r3.Vec
}
