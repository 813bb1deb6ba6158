package imaging

import (
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/tissue/segment"
)

const (
	// metalHU is brighter than any bone.
	metalHU = 2500
	// mostMetal bounds the voxels of metal that are listed.
	mostMetal = 300_000
)

// Scan is the post-implantation image, aligned: its world is the anatomy's.
type Scan struct {
	*anatomy.Volume
	CT   bool
	Grey Range
	// Metal holds the centres of a CT's brightest voxels.
	Metal []r3.Vec
}

func newScan(v *anatomy.Volume, toBrain anatomy.Affine) *Scan {
	s := &Scan{Volume: &anatomy.Volume{Size: v.Size, Data: v.Data, ToWorld: v.ToWorld.Then(toBrain)}, CT: segment.IsCT(v)}
	if !s.CT {
		s.Grey = usualRange(v)
		return s
	}
	s.Grey = Range{-200, 2800}
	for at, p := range s.Voxels() {
		if s.Data[at] > metalHU && len(s.Metal) < mostMetal {
			s.Metal = append(s.Metal, p)
		}
	}
	return s
}

func scanKey(saved casefile.Scan) engine.Key { return engine.KeyOf(saved.Path, saved.ToBrain) }
