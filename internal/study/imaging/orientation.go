package imaging

import (
	"fmt"
	"path/filepath"

	"ictus/formats"
	"ictus/formats/nifti"
)

// IsBelow reports whether a path is the parent itself or lies below it.
func IsBelow(parent, path string) bool {
	relative, err := filepath.Rel(parent, path)
	return err == nil && filepath.IsLocal(relative)
}

// orientationCaution says that the sides rest on the user's choice. It is "" where none was made.
func orientationCaution(chosen formats.Orientations) string {
	for _, form := range []nifti.Form{nifti.Sform, nifti.Qform} {
		for _, own := range chosen {
			if own == form {
				return fmt.Sprintf("The MRI's header contradicts itself on left and right, and its %s was chosen.", form)
			}
		}
	}
	return ""
}
