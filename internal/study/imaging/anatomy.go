package imaging

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/assets"
	"ictus/formats"
	"ictus/internal/electrodes/placement"
	"ictus/internal/engine"
	"ictus/internal/numeric/order"
	"ictus/internal/parallel"
	"ictus/viewer3d"
)

// Anatomy is a brain made ready for drawing. It is immutable.
type Anatomy struct {
	*anatomy.Brain
	Key engine.Key
	// Notes say what was found, made or missing.
	Notes []string
	// paths are those that it was read from, and caution is shown beside every picture of it.
	paths   []string
	caution string
	// Bounds holds the surfaces, or with none the MRI.
	Bounds r3.Box
	// Midplane tells the hemispheres apart.
	Midplane Midplane
	// Grey is the MRI's usual range of values.
	Grey Range
	// Models has an entry for each of the Surfaces, nil for those not drawn.
	Models func() []*viewer3d.Model
	// Locate names the grey matter nearest to a point, or is "".
	Locate func(p r3.Vec) string
}

// Range is the values that are drawn from black to white.
type Range struct{ Low, High float64 }

// usualRange leaves out the brightest few voxels, which are fat or metal.
func usualRange(v *anatomy.Volume) Range {
	var values []float32
	for i := 0; i < len(v.Data); i += len(v.Data)/50000 | 1 {
		if v.Data[i] > 0 {
			values = append(values, v.Data[i])
		}
	}
	if len(values) == 0 {
		return Range{0, 1}
	}
	return Range{0, 1.1 * float64(order.Quantile(values, 0.98, order.Above))}
}

// ShowsMaps reports whether maps are drawn on a surface.
func ShowsMaps(s anatomy.Surface) bool { return s.Structure != anatomy.White }

// NewAnatomy prepares a brain for drawing and for naming places.
func NewAnatomy(key engine.Key, brain *anatomy.Brain, notes []string) *Anatomy {
	a := &Anatomy{Brain: brain, Key: key, Notes: notes, Locate: func(r3.Vec) string { return "" }}
	var corners []r3.Vec
	for _, s := range brain.Surfaces {
		box := anatomy.Bounds(s.Mesh.Vertices)
		corners = append(corners, box.Min, box.Max)
	}
	if mri := brain.MRI; mri != nil {
		a.Grey = usualRange(mri)
		if corners == nil {
			whole := r3.Box{Max: r3.Vec{X: float64(mri.Size[0] - 1), Y: float64(mri.Size[1] - 1), Z: float64(mri.Size[2] - 1)}}
			for _, corner := range whole.Vertices() {
				corners = append(corners, mri.ToWorld.Apply(corner))
			}
		}
	}
	a.Bounds = anatomy.Bounds(corners)
	a.Midplane = findMidplane(brain, a.Bounds)
	a.Models = sync.OnceValue(func() []*viewer3d.Model {
		models := make([]*viewer3d.Model, len(brain.Surfaces))
		var wg parallel.Group
		for i, s := range brain.Surfaces {
			if ShowsMaps(s) {
				wg.Go(func() { models[i] = viewer3d.NewModel(s.Mesh) })
			}
		}
		wg.Wait()
		return models
	})
	if brain.Atlas != nil {
		locator := sync.OnceValue(func() func(r3.Vec) string { return placement.Locator(brain.Atlas) })
		a.Locate = func(p r3.Vec) string { return locator()(p) }
	}
	return a
}

// HasCortex reports whether there is a surface to draw.
func (a *Anatomy) HasCortex() bool { return slices.ContainsFunc(a.Surfaces, ShowsMaps) }

// Region gives the anatomical label of a contact at a point, or "".
func (a *Anatomy) Region(p r3.Vec) string {
	if a.Atlas == nil {
		return ""
	}
	return a.Atlas.Near(p)
}

// SourceRegion labels a source, which lies in grey matter whatever its fit says.
func (a *Anatomy) SourceRegion(p r3.Vec) string { return cmp.Or(a.Region(p), a.Locate(p)) }

// OwnFrame is the frame of the anatomy's own positions.
func (a *Anatomy) OwnFrame() anatomy.Frame {
	if a.Template {
		return anatomy.MNI152
	}
	return anatomy.ScannerRAS
}

// Template returns the brain that stands in for a patient's own. It is loaded once.
var Template = sync.OnceValues(func() (*Anatomy, error) {
	brain, err := assets.Template()
	if err != nil {
		return nil, err
	}
	return NewAnatomy(engine.KeyOf("template"), brain, nil), nil
})

// OpenAnatomy reads the patient's anatomy, or with no path gives the template.
func OpenAnatomy(ctx context.Context, paths ...string) (*Anatomy, error) {
	return OpenOrientedAnatomy(ctx, nil, paths...)
}

// OpenOrientedAnatomy is OpenAnatomy with the user's answers to any *nifti.ConflictError.
func OpenOrientedAnatomy(ctx context.Context, chosen formats.Orientations, paths ...string) (*Anatomy, error) {
	if len(paths) == 0 {
		return Template()
	}
	brain, notes, err := chosen.OpenAnatomy(ctx, paths...)
	if err != nil {
		return nil, err
	}
	a := NewAnatomy(engine.KeyOf(anatomiesOpened.Add(1)), brain, notes)
	a.paths, a.caution = paths, orientationCaution(chosen)
	return a, nil
}

// AnatomyError says that the case's anatomy cannot be opened. The template never
// stands in for it unasked.
type AnatomyError struct{ Cause error }

func (e *AnatomyError) Error() string {
	return fmt.Sprintf("the patient's anatomy cannot be opened: %v", e.Cause)
}

func (e *AnatomyError) Unwrap() error { return e.Cause }

// anatomiesOpened tells apart two openings of one path.
var anatomiesOpened atomic.Int64
