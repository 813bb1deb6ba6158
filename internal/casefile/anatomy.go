package casefile

import (
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/viewer3d"
)

// Point is a position in mm, saved as x, y, z.
type Point [3]float64

// Triple returns a position as it is saved.
func Triple(p r3.Vec) Point { return Point{p.X, p.Y, p.Z} }

// Vec returns the position as a vector.
func (p Point) Vec() r3.Vec { return r3.Vec{X: p[0], Y: p[1], Z: p[2]} }

// Contact is a named position.
type Contact struct {
	Name     string `json:"name"`
	Position Point  `json:"position"`
}

// Implantation holds the contacts' positions, in the frame that they came in.
type Implantation struct {
	// Source names where they came from.
	Source   string        `json:"source,omitempty"`
	Frame    anatomy.Frame `json:"frame,omitempty"`
	Contacts []Contact     `json:"contacts,omitempty"`
	// Path is the table's that they were read from. It is not read again, and is
	// kept so that no export replaces it.
	Path string `json:"path,omitempty"`
	// Space is what the positions are known to be in, where Frame only stands in for it on
	// this anatomy: another frame, or a file's own word such as ACPC.
	Space string `json:"space,omitempty"`
	// Image is the path of the image that they were measured on, where their table names one.
	Image string `json:"image,omitempty"`
	// Alignment, unless it is zero, takes them to the case's anatomy in place of Frame.
	Alignment anatomy.Affine `json:"alignment,omitzero"`
	// SidesConfirmed names the electrodes that the user has found right, although their
	// names point to the other side.
	SidesConfirmed []string `json:"sidesConfirmed,omitempty"`
}

// Aligned reports whether the positions have an Alignment.
func (im Implantation) Aligned() bool { return im.Alignment != anatomy.Affine{} }

// Orientation is the user's choice for an image whose two orientations disagree on left and right.
type Orientation struct {
	Path string `json:"path"`
	// Form is "sform" or "qform".
	Form string `json:"form"`
}

// NewImplantation returns contacts as a case holds them.
func NewImplantation(source string, frame anatomy.Frame, contacts []anatomy.Contact) Implantation {
	saved := Implantation{Source: source, Frame: frame}
	for _, c := range contacts {
		saved.Contacts = append(saved.Contacts, Contact{Name: c.Name, Position: Triple(c.Position)})
	}
	return saved
}

// Through returns the contacts after a transform.
func (im Implantation) Through(transform anatomy.Affine) []anatomy.Contact {
	contacts := make([]anatomy.Contact, len(im.Contacts))
	for i, c := range im.Contacts {
		contacts[i] = anatomy.Contact{Name: c.Name, Position: transform.Apply(c.Position.Vec())}
	}
	return contacts
}

// Scan refers to a CT or MRI taken with the electrodes in place.
type Scan struct {
	Path string `json:"path"`
	// ToBrain takes the scan's world to the anatomy's.
	ToBrain anatomy.Affine `json:"toBrain"`
	// Checked is set once the user has seen that the alignment is right.
	Checked bool `json:"checked"`
}

// Layer is a result as it is drawn on the anatomy.
type Layer string

// The layers. Some colour the contacts, and others the brain or the skin. Each per-channel
// measure is a layer too, under its ID.
const (
	Electrodes  Layer = "electrodes"
	Topography  Layer = "topography"
	SourceMap   Layer = "source"
	BlindSpots  Layer = "blind"
	SpikeSource Layer = "spikeSource"
	SpikeMusic  Layer = "spikeMusic"
	ScalpMap    Layer = "scalp"
	DepthPair   Layer = "pair"
	MapT        Layer = "map"
	MapDelay    Layer = "delayMap"
)

// BrainView is the 3D brain.
type BrainView struct {
	Camera viewer3d.Camera `json:"camera"`
	// CameraChosen is set once the user has turned, moved or zoomed the brain. Until
	// then the camera is moved across to whichever side the finding is on.
	CameraChosen bool `json:"cameraChosen,omitempty"`

	Opacity float64 `json:"opacity"`
	Layer   Layer   `json:"layer"`
	// Only shows one hemisphere, or both where it is empty.
	Only       anatomy.Side `json:"only,omitempty"`
	HideLabels bool         `json:"hideLabels,omitempty"`
	// Scalp shows scalp electrodes beside intracranial ones.
	Scalp bool `json:"scalp,omitempty"`
	// Deep shows hippocampus and amygdala where no map is drawn on them.
	Deep bool `json:"deep,omitempty"`
	// EISpheres draws the epileptogenicity index over a source map, here and on the slices.
	EISpheres bool `json:"index,omitempty"`
	// ShowSecondImplantation shows the second implantation beside the first.
	ShowSecondImplantation bool `json:"second,omitempty"`
}

// Blend says how the slices show the scan with the T1.
type Blend string

// The blends.
const (
	OnlyT1   Blend = ""
	Fused    Blend = "fused"
	Chequers Blend = "chequers"
	OnlyScan Blend = "scan"
)

// SliceView is the three planes through the MRI.
type SliceView struct {
	Layer Layer `json:"layer"`
	Blend Blend `json:"blend,omitempty"`
	// Radiological puts the patient's left on the picture's right.
	Radiological bool `json:"radiological,omitempty"`
	// Window and Level are the width and middle of the grey scale, as fractions of
	// the image's usual range.
	Window float64 `json:"window"`
	Level  float64 `json:"level"`
	// Zoom magnifies about Anchor.
	Zoom   float64 `json:"zoom"`
	Anchor Point   `json:"anchor"`
}
