package nifti

import (
	"math"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/spatial"
)

// Form names one of the two orientations that a header may hold.
type Form string

// The forms.
const (
	Sform Form = "sform"
	Qform Form = "qform"
)

// ConflictError says that an image's sform and qform disagree on left and right. Programs
// differ in which they follow, so only the person who knows the image can choose.
type ConflictError struct {
	// Path is the image's, as it was given.
	Path string
}

func (e *ConflictError) Error() string {
	return "the image's two orientations (sform and qform) disagree on left and right: " +
		"say which is correct, or convert it again from the DICOM files"
}

// orientation returns the sform, or without one the qform, in the header's unit. The
// choice counts only where the two are in conflict.
func (h *header) orientation(choice Form) (anatomy.Affine, error) {
	var sform anatomy.Affine
	for i := range sform {
		copy(sform[i][:], h.Srow[4*i:])
	}
	qform := fromQform(h.Quatern, [4]float64(h.Pixdim[:4]))
	switch {
	case h.Sform <= 0 && h.Qform <= 0:
		return sform, errNoOrientation
	case h.Sform <= 0:
		return qform, nil
	case h.Qform <= 0, isBlank(qform, sform), !swapSides(sform, qform), choice == Sform:
		return sform, nil
	case choice == Qform:
		return qform, nil
	}
	return sform, &ConflictError{}
}

// isBlank reports whether the qform was never filled in: it is the identity, although the
// sform shows that the voxels are of another size.
func isBlank(qform, sform anatomy.Affine) bool {
	return qform == anatomy.Identity() && math.Abs(math.Abs(sform.Determinant())-1) > 0.01
}

// swapSides reports whether one orientation is the other's mirror image, or is turned so
// far from it that left becomes right. An alignment to a template does neither.
func swapSides(a, b anatomy.Affine) bool {
	if spatial.Singular(a) || spatial.Singular(b) {
		return false
	}
	between := a.Inverse().Then(b)
	return between.Determinant() < 0 || between[0][0] < 0
}
