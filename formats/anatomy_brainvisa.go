package formats

import (
	"fmt"

	"ictus/analysis/anatomy"
)

// brainVISAWords match the names of BrainVISA's pial and white surfaces.
var brainVISAWords = word("[lr]hemi|[lr]white")

// checkOriented refuses a surface that seems to be in BrainVISA's own frame, and whose
// file gives no way out of it. That frame starts at a corner of the image, and its axes
// point left, back and down: read as RAS, each hemisphere would become the other.
func (p *part) checkOriented() error {
	if !p.undeclared || !brainVISAWords.MatchString(p.name()) {
		return nil
	}
	return p.unoriented()
}

func (p *part) unoriented() error {
	return fmt.Errorf("%s seems to be in BrainVISA's own frame, in which x points to the left, and declares no transform to the scanner: "+
		"export it in scanner coordinates, or open the T1 instead", p.name())
}

// fromCorner reports whether the surface's origin is the corner of an image.
func (p *part) fromCorner() bool {
	low := anatomy.Bounds(p.surface.Mesh.Vertices).Min
	return min(low.X, low.Y, low.Z) > 0
}
