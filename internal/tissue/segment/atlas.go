package segment

import (
	"context"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/internal/tissue/regions"
)

func nonzero(value float32) bool { return value != 0 }

// DeepStructures outlines the hippocampi and amygdalae that the atlas has.
func DeepStructures(a *anatomy.Atlas) []anatomy.Surface {
	const marginMM = 7
	both := cropped(a.Labels, labelled(a, func(name string) bool {
		return regions.Mentions(name, string(anatomy.Hippocampus), string(anatomy.Amygdala))
	}), 0)
	if both == nil {
		return nil
	}
	var surfaces []anatomy.Surface
	for _, structure := range []anatomy.Structure{anatomy.Hippocampus, anatomy.Amygdala} {
		for _, side := range []anatomy.Side{anatomy.Left, anatomy.Right} {
			part := cropped(both, labelled(a, func(name string) bool { return name == side.Title()+" "+string(structure) }), marginMM)
			if part == nil {
				continue
			}
			mesh := anatomy.Isosurface(part.Mask(nonzero).Smoothed(1.5), 0.45).LargestComponent().Smoothed(20)
			if len(mesh.Triangles) > 0 {
				surfaces = append(surfaces, anatomy.Surface{Structure: structure, Side: side, Mesh: mesh.Simplified(len(mesh.Triangles) / 2)})
			}
		}
	}
	return surfaces
}

// FromAtlas outlines each cerebral hemisphere of a segmentation that labels the
// white matter as well as the grey. Sulci whose banks touch stay closed.
func FromAtlas(ctx context.Context, a *anatomy.Atlas) ([]anatomy.Surface, error) {
	return eachSide(ctx, func(side anatomy.Side) *anatomy.Mesh {
		part := cropped(a.Labels, labelled(a, func(name string) bool {
			return strings.HasPrefix(name, side.Title()+" ") && !regions.Hindbrain(name)
		}), 3)
		if part == nil {
			return &anatomy.Mesh{}
		}
		return anatomy.Isosurface(part.Mask(nonzero).Smoothed(0.6), 0.6)
	})
}

// labelled returns a test for the labels whose names are wanted.
func labelled(a *anatomy.Atlas, wanted func(name string) bool) func(float32) bool {
	var labels []float32
	for label, name := range a.Names {
		if label != 0 && wanted(name) {
			labels = append(labels, float32(label))
		}
	}
	slices.Sort(labels)
	return func(label float32) bool {
		_, found := slices.BinarySearch(labels, label)
		return found
	}
}

// NearestGrey returns the label of the nearest grey matter, out to reachMM from it. It is
// nil for an atlas with none.
func NearestGrey(a *anatomy.Atlas, reachMM float64) *anatomy.Volume {
	grey := cropped(a.Labels, labelled(a, regions.Grey), reachMM)
	if grey == nil {
		return nil
	}
	return Spread(grey, reachMM)
}
