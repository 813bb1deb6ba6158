package freesurfer

import (
	"errors"
	"regexp"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/source"
	"ictus/formats/internal/spatial"
	"ictus/internal/fileio/text"
)

var linearTransform = regexp.MustCompile(`Linear_Transform\s*=([^;]*);`)

// ReadTalairach reads talairach.xfm, the transform from scanner RAS to MNI305.
func ReadTalairach(path string) (anatomy.Affine, error) { return source.Load(path, decodeTalairach) }

func decodeTalairach(raw []byte) (anatomy.Affine, error) {
	var a anatomy.Affine
	invalid := errors.New("this is not one linear MNI transform of 12 numbers: copy it again from the FreeSurfer folder")
	content, _ := text.File(raw)
	found := linearTransform.FindAllStringSubmatch(content, 2)
	if len(found) != 1 || strings.Contains(content, "Invert_Flag") {
		return a, invalid
	}
	fields := strings.Fields(found[0][1])
	if len(fields) != 12 {
		return a, invalid
	}
	for i, field := range fields {
		var ok bool
		if a[i/4][i%4], ok = text.Number(field); !ok {
			return a, invalid
		}
	}
	if spatial.Singular(a) || a.Determinant() < 0 {
		return a, errors.New("the transform flattens or mirrors the brain: run FreeSurfer's Talairach step again")
	}
	return a, nil
}
