package review

import (
	"context"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/assets"
	"ictus/internal/review/engine"
	"ictus/viewer3d"
)

// Anatomy is a brain made ready for drawing. It is immutable.
type Anatomy struct {
	*anatomy.Brain
	// Models has an entry for each of the Surfaces, nil for those not drawn.
	Models []*viewer3d.Model
	// Bounds holds the surfaces.
	Bounds r3.Box
}

func newAnatomy(brain *anatomy.Brain) *Anatomy {
	a := &Anatomy{Brain: brain, Models: make([]*viewer3d.Model, len(brain.Surfaces))}
	var corners []r3.Vec
	var wg sync.WaitGroup
	for i, s := range brain.Surfaces {
		if s.Structure != anatomy.White {
			wg.Go(func() { a.Models[i] = viewer3d.NewModel(s.Mesh) })
			box := anatomy.Bounds(s.Mesh.Vertices)
			corners = append(corners, box.Min, box.Max)
		}
	}
	wg.Wait()
	a.Bounds = anatomy.Bounds(corners)
	return a
}

var template = sync.OnceValues(func() (*Anatomy, error) {
	brain, err := assets.Template()
	if err != nil {
		return nil, err
	}
	return newAnatomy(brain), nil
})

// Anatomy returns the brain that the case is shown on.
func (st *State) Anatomy() engine.Result[Anatomy] {
	return st.session.slots.anatomy.Get(st.session.engine, engine.Job[Anatomy]{
		Key: engine.KeyOf("template"),
		Run: func(context.Context) (*Anatomy, error) { return template() },
	})
}
