package sources

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/forward"
	"ictus/formats/freesurfer"
	"ictus/internal/engine"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/study/imaging"
	"ictus/viewer3d"
)

const innerSkullFile = "inner_skull.surf"

// Head is the boundaries of a head's compartments.
type Head struct {
	*forward.Head
	Key engine.Key
	// Estimated is set where they were made from the anatomy, not read from files.
	Estimated bool
	// Skin is the scalp made ready for drawing. It may be called only where there is one.
	Skin func() *viewer3d.Model
}

// ReadHead reads a folder's BEM surfaces, of which only the inner skull is needed.
// With a brain they are brought into its frame, and otherwise left in their own.
func ReadHead(dir string, brain *anatomy.Brain) (*Head, error) {
	head := &Head{Head: &forward.Head{}}
	for name, mesh := range map[string]**anatomy.Mesh{innerSkullFile: &head.InnerSkull, "outer_skull.surf": &head.OuterSkull, "outer_skin.surf": &head.Scalp} {
		path := filepath.Join(dir, name)
		if _, err := os.Stat(path); err != nil {
			if name == innerSkullFile {
				return nil, fmt.Errorf("%s has no %s, the least that a head model needs", dir, innerSkullFile)
			}
			continue
		}
		s, err := freesurfer.ReadSurface(path)
		if err != nil {
			return nil, err
		}
		*mesh = s.Mesh
		if brain != nil {
			transform, err := brain.From(s.Frame)
			if err != nil {
				return nil, fmt.Errorf("%s cannot be placed on this anatomy: %w", name, err)
			}
			for i, p := range s.Mesh.Vertices {
				s.Mesh.Vertices[i] = transform.Apply(p)
			}
		}
	}
	return head.keyed(), nil
}

// keyed sets a key that depends on the surfaces alone, and so holds between runs.
func (h *Head) keyed() *Head {
	sum := sha256.New()
	for _, mesh := range []*anatomy.Mesh{h.InnerSkull, h.OuterSkull, h.Scalp} {
		if mesh != nil {
			fmt.Fprint(sum, mesh.Vertices, mesh.Triangles)
		}
	}
	h.Skin = sync.OnceValue(func() *viewer3d.Model { return viewer3d.NewModel(h.Scalp) })
	h.Key = engine.Key(sum.Sum(nil))
	return h
}

// HeadOf returns the BEM surfaces in dir, or with none given those that come with
// the anatomy's paths, or else envelopes made from the anatomy.
func HeadOf(a *imaging.Anatomy, dir string, paths []string) (*Head, error) {
	for _, path := range paths {
		for _, bem := range []string{filepath.Join(path, "bem"), filepath.Join(path, "..", "bem")} {
			if _, err := os.Stat(filepath.Join(bem, innerSkullFile)); err == nil && dir == "" {
				dir = bem
			}
		}
	}
	if dir != "" {
		return ReadHead(dir, a.Brain)
	}
	if !a.HasCortex() {
		return nil, imaging.NeedCortex
	}
	head, err := forward.Envelopes(a.Brain)
	if err != nil {
		return nil, err
	}
	return (&Head{Head: head, Estimated: true}).keyed(), nil
}

// Model returns the head's model for some contacts. Given a folder, it is computed
// once and kept there; a kept one that is damaged is computed again.
func (h *Head) Model(ctx context.Context, contacts []r3.Vec, scalp, skull80 bool, dir string) (*forward.Model, error) {
	compute, conductivity := forward.Intracranial, forward.DefaultConductivity()
	if scalp {
		compute = forward.Scalp
		if skull80 {
			conductivity = forward.ClassicConductivity()
		}
		if h.OuterSkull == nil || h.Scalp == nil {
			return nil, errors.New("a model for scalp electrodes also needs outer_skull.surf and outer_skin.surf")
		}
	}
	key := engine.KeyOf(h.Key, contacts, scalp, conductivity)
	path := filepath.Join(dir, fmt.Sprintf("head-%.8x.bin", key[:]))
	model := new(forward.Model)
	if dir != "" {
		if data, err := os.ReadFile(path); err == nil && model.UnmarshalBinary(data) == nil {
			return model, nil
		}
	}
	model, err := compute(ctx, h.Head, contacts, forward.Options{Conductivity: conductivity, Progress: engine.Progress(ctx)})
	if err != nil || dir == "" {
		return model, err
	}
	if data, err := model.MarshalBinary(); err == nil {
		_ = atomicfile.WriteBytes(path, data) // it only saves time
	}
	return model, nil
}
