package demo

import (
	"io"
	"math"
	"path/filepath"

	"ictus/analysis/anatomy"
	"ictus/assets"
	"ictus/formats/contacts"
	"ictus/formats/nifti"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/simulation/patient"
)

// WriteCT simulates the post-implantation CT of the demo in a folder, with the head
// tilted and moved as in a real scanner, and returns its path.
func WriteCT(dir string) (string, error) {
	brain, err := assets.Template()
	if err != nil {
		return "", err
	}
	table, err := contacts.Read(filepath.Join(dir, ContactsName))
	if err != nil {
		return "", err
	}
	sin, cos := math.Sincos(12 * math.Pi / 180)
	tilt := anatomy.Affine{{1, 0, 0, 6}, {0, cos, -sin, -25}, {0, sin, cos, 40}}
	path := filepath.Join(dir, "simulated-ct.nii.gz")
	return path, atomicfile.Write(path, func(w io.Writer) error { return nifti.Write(w, patient.CT(brain, table.Contacts, tilt, Seed)) })
}
