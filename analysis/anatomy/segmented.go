package anatomy

import (
	"context"
	"strings"
)

// Title is the side as it starts a region's name: "Left" or "Right".
func (s Side) Title() string { return map[Side]string{Left: "Left", Right: "Right"}[s] }

func nonzero(value float32) bool { return value != 0 }

// DeepStructures outlines the hippocampi and amygdalae that the atlas has.
func (a *Atlas) DeepStructures() []Surface {
	const marginMM = 7
	both := a.Labels.cropped(a.labelled(func(name string) bool { return mentions(name, string(Hippocampus), string(Amygdala)) }), 0)
	if both == nil {
		return nil
	}
	var surfaces []Surface
	for _, structure := range []Structure{Hippocampus, Amygdala} {
		for _, side := range []Side{Left, Right} {
			part := both.cropped(a.labelled(func(name string) bool { return name == side.Title()+" "+string(structure) }), marginMM)
			if part == nil {
				continue
			}
			mesh := Isosurface(part.Mask(nonzero).Smoothed(1.5), 0.45).LargestComponent().Smoothed(20)
			if len(mesh.Triangles) > 0 {
				surfaces = append(surfaces, Surface{structure, side, mesh.Simplified(len(mesh.Triangles) / 2)})
			}
		}
	}
	return surfaces
}

// Cortices outlines each cerebral hemisphere of a segmentation that labels the
// white matter as well as the grey. Sulci whose banks touch stay closed.
func (a *Atlas) Cortices(ctx context.Context) ([]Surface, error) {
	return eachSide(ctx, func(side Side) *Mesh {
		part := a.Labels.cropped(a.labelled(func(name string) bool {
			return strings.HasPrefix(name, side.Title()+" ") && !isHindbrain(name)
		}), 3)
		if part == nil {
			return &Mesh{}
		}
		return Isosurface(part.Mask(nonzero).Smoothed(0.6), 0.6)
	})
}
