package anatomy

import (
	"errors"
	"fmt"
	"strings"
)

// Frame is a system of coordinates in mm. The empty frame is undeclared.
type Frame string

// The frames.
const (
	// ScannerRAS is the world of the MRI's own header.
	ScannerRAS Frame = "scanner"
	// SurfaceRAS is FreeSurfer's tkregister frame, centred on its volumes.
	SurfaceRAS Frame = "surface"
	MNI152     Frame = "mni"
	// MNI305 is the frame of fsaverage and of talairach.xfm.
	MNI305 Frame = "mni305"
	// ScannerLPS is ScannerRAS with x and y negated, as in DICOM and Slicer's files.
	ScannerLPS Frame = "lps"
)

var frameWords = map[string]Frame{
	"": "", "scanner": ScannerRAS, "scannerras": ScannerRAS, "scanras": ScannerRAS,
	"surface": SurfaceRAS, "surfaceras": SurfaceRAS, "tkr": SurfaceRAS, "tkras": SurfaceRAS, "tkrras": SurfaceRAS,
	"mni": MNI152, "mni152": MNI152, "mni305": MNI305, "fsaverage": MNI305, "mni305fsaverage": MNI305,
	"lps": ScannerLPS, "scannerlps": ScannerLPS,
}

// ParseFrame reads a frame's name or title, in any case.
func ParseFrame(name string) (Frame, error) {
	f, ok := frameWords[strings.NewReplacer(" ", "", "-", "", "_", "", "(", "", ")", "").Replace(strings.ToLower(name))]
	if !ok {
		return "", fmt.Errorf("%.40q is not a coordinate frame: use scanner, surface, mni, mni305 or lps", name)
	}
	return f, nil
}

// Title names the frame for the user.
func (f Frame) Title() string {
	switch f {
	case ScannerRAS:
		return "Scanner RAS"
	case SurfaceRAS:
		return "Surface RAS"
	case MNI152:
		return "MNI152"
	case MNI305:
		return "MNI305 (fsaverage)"
	case ScannerLPS:
		return "Scanner LPS"
	case "":
		return "Undeclared"
	}
	return string(f)
}

// MNI305To152 returns FreeSurfer's linear transform between the two templates.
func MNI305To152() Affine {
	return Affine{{0.9975, -0.0073, 0.0176, -0.0429}, {0.0146, 1.0009, -0.0024, 1.5496}, {-0.0130, -0.0093, 0.9971, 1.1840}}
}

// From returns the transform from a frame to the brain's scanner RAS.
func (b *Brain) From(f Frame) (Affine, error) {
	switch f {
	case ScannerRAS:
		return Identity(), nil
	case ScannerLPS:
		return Affine{{-1, 0, 0, 0}, {0, -1, 0, 0}, {0, 0, 1, 0}}, nil
	case SurfaceRAS:
		if b.FromSurface == nil {
			return Affine{}, errors.New("positions in surface RAS need the FreeSurfer files that they were measured on: open the patient's FreeSurfer folder")
		}
		return *b.FromSurface, nil
	case MNI152, MNI305:
		if b.FromMNI == nil {
			return Affine{}, errors.New("positions in MNI coordinates need this brain's mri/transforms/talairach.xfm: open a FreeSurfer folder that has it, or use the template")
		}
		if f == MNI305 {
			return MNI305To152().Then(*b.FromMNI), nil
		}
		return *b.FromMNI, nil
	}
	return Affine{}, errors.New("the frame of the positions is not known: choose scanner, surface, mni, mni305 or lps")
}
