package formats

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/freesurfer"
	"ictus/formats/internal/labels"
	"ictus/formats/internal/spatial"
	"ictus/internal/tissue/segment"
)

// The labels of aseg for each side's cortex and white matter.
var (
	cortexLabel = map[anatomy.Side]float32{anatomy.Left: 3, anatomy.Right: 42}
	whiteLabel  = map[anatomy.Side]float32{anatomy.Left: 2, anatomy.Right: 41}
	sides       = []anatomy.Side{anatomy.Left, anatomy.Right}
)

// takeVolumes sorts the volumes into an MRI and a segmentation.
func (b *builder) takeVolumes(context.Context) error {
	names := labels.Names()
	for _, p := range b.parts {
		if p.volume == nil {
			continue
		}
		if size := p.volume.Size; slices.Min(size[:]) < 2 {
			return fmt.Errorf("%s is a single slice or a surface map: choose a whole 3D image", p.name())
		}
		c := takeCensus(p.volume, names)
		switch {
		case c.segmentation() && c.meanX(anatomy.Left) > c.meanX(anatomy.Right):
			return fmt.Errorf("%s has its left labels on the patient's right, so its orientation is mirrored: export it again from FreeSurfer", p.name())
		case c.segmentation() && b.Atlas == nil:
			b.Atlas = &anatomy.Atlas{Labels: p.volume, Names: names}
			b.note("Found the segmentation %s.", p.name())
		case c.segmentation(), c.blocky() && labelWords.MatchString(p.name()), c.blocky() && otherScanWords.MatchString(p.name()):
			b.note("%s is not used: it is a mask, a second segmentation, or not in FreeSurfer's labels.", p.name())
		default:
			b.images = append(b.images, p)
		}
	}
	if b.images != nil {
		b.MRI = b.images[0].volume
		b.note("Found the MRI %s.", b.images[0].name())
	}
	return nil
}

// census counts a volume's voxels that are not 0, while they are whole numbers.
type census struct {
	voxels, repeats, named int
	count, sumX            map[anatomy.Side]float64
}

func takeCensus(v *anatomy.Volume, names map[int]string) census {
	c := census{count: map[anatomy.Side]float64{}, sumX: map[anatomy.Side]float64{}}
	for row := 0; row < v.Size[1]*v.Size[2]; row += 1 + v.Size[1]*v.Size[2]/20_000*2 {
		line := v.Data[row*v.Size[0]:][:v.Size[0]]
		for i, value := range line {
			if value != float32(int32(value)) || value < 0 {
				return census{}
			}
			if value == 0 {
				continue
			}
			if c.voxels++; i > 0 && line[i-1] == value {
				c.repeats++
			}
			name := names[int(value)]
			if name != "" {
				c.named++
			}
			for _, side := range sides {
				if strings.HasPrefix(name, side.Title()) {
					c.count[side]++
					c.sumX[side] += v.ToWorld.Apply(r3.Vec{X: float64(i), Y: float64(row % v.Size[1]), Z: float64(row / v.Size[1])}).X
				}
			}
		}
	}
	return c
}

// blocky reports whether most voxels repeat their neighbour, as no scan's do.
func (c census) blocky() bool { return 2*c.repeats > c.voxels }

func (c census) segmentation() bool {
	return c.blocky() && 10*c.named > 9*c.voxels && min(c.count[anatomy.Left], c.count[anatomy.Right]) > 0.05*float64(c.voxels)
}

func (c census) meanX(side anatomy.Side) float64 { return c.sumX[side] / c.count[side] }

func (b *builder) hasWhiteMatter() bool {
	return slices.ContainsFunc(b.Atlas.Labels.Data, func(label float32) bool { return label == whiteLabel[anatomy.Left] || label == 5001 })
}

// surfaceFrame returns the transform from surface RAS that the volumes imply. Only
// FreeSurfer's own volumes do, in whichever format.
func (b *builder) surfaceFrame() *anatomy.Affine {
	var other *anatomy.Affine
	for _, p := range b.parts {
		if p.volume == nil {
			continue
		}
		a, size := spatial.GeometryOf(p.volume).FromSurface(), p.volume.Size
		if size[0] >= 256 && size == [3]int{size[0], size[0], size[0]} && math.Abs(a[0][0]+a[1][1]+a[2][2]-3) < 1e-5 {
			return &a
		}
		if p.kind == mghKind && other == nil {
			other = &a
		}
	}
	return other
}

// parcellate divides aseg's undivided cortex by the subject's .annot files.
// Without a segmentation, it labels the voxels along the surfaces.
func (b *builder) parcellate(ctx context.Context) error {
	if b.subject == "" || b.Atlas != nil && slices.ContainsFunc(b.Atlas.Labels.Data, func(label float32) bool { return label > 1000 }) {
		return nil
	}
	var all []r3.Vec
	for _, s := range b.Surfaces {
		all = append(all, s.Mesh.Vertices...)
	}
	const reachMM = 5
	segmented := b.Atlas != nil
	for _, side := range sides {
		a := b.annotation(side)
		if a == nil || ctx.Err() != nil {
			continue
		}
		seeds := anatomy.VolumeAround(anatomy.Bounds(all), reachMM, 1)
		if !b.paint(seeds, side, a) {
			b.note("The %s parcellation has no surface with its number of vertices, and is left out.", side)
			continue
		}
		if segmented {
			near, toIndex, aseg := segment.Spread(seeds, reachMM), seeds.ToWorld.Inverse(), b.Atlas.Labels
			cortex := cortexLabel[side]
			for at, p := range aseg.Voxels() {
				if aseg.Data[at] == cortex {
					aseg.Data[at] = max(cortex, near.Nearest(toIndex.Apply(p)))
				}
			}
		} else if ribbon := segment.Spread(seeds, 1.5); b.Atlas == nil {
			b.Atlas = &anatomy.Atlas{Labels: ribbon, Names: labels.Names()}
		} else {
			for at, label := range ribbon.Data {
				if b.Atlas.Labels.Data[at] == 0 || seeds.Data[at] != 0 {
					b.Atlas.Labels.Data[at] = label
				}
			}
		}
		b.note("Named the gyri from the parcellation in the label folder.")
	}
	return ctx.Err()
}

func (b *builder) annotation(side anatomy.Side) *freesurfer.Annotation {
	for _, name := range []string{"aparc", "aparc.DKTatlas", "aparc.a2009s"} {
		path := filepath.Join(b.subject, "label", string(side[:1])+"h."+name+".annot")
		if _, err := os.Stat(path); err != nil {
			continue
		}
		a, err := freesurfer.ReadAnnotation(path)
		if err == nil {
			return a
		}
		b.note("Left out %v.", err)
	}
	return nil
}

// paint writes the regions' labels at the vertices of the surfaces that they fit.
func (b *builder) paint(v *anatomy.Volume, side anatomy.Side, a *freesurfer.Annotation) (painted bool) {
	numbers := make([]float32, len(a.Names))
	for i, name := range a.Names {
		numbers[i] = float32(labels.Number(side, name))
	}
	toIndex := v.ToWorld.Inverse()
	for _, structure := range []anatomy.Structure{anatomy.Cortex, anatomy.White} {
		if m := b.mesh(structure, side); m != nil && len(m.Vertices) == len(a.Regions) {
			painted = true
			for i, region := range a.Regions {
				if region >= 0 && numbers[region] != 0 {
					v.Set(toIndex.Apply(m.Vertices[i]), numbers[region])
				}
			}
		}
	}
	return painted
}
