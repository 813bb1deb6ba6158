package viewer3d

import (
	"image"
	"slices"

	"ictus/internal/parallel"
)

// Quality trades detail for speed.
type Quality int

const (
	// Draft draws a coarse mesh with one sample a pixel, for dragging.
	Draft Quality = iota
	// Fine draws the whole mesh, antialiased.
	Fine
)

// maxKeptPixels is the largest frame whose fragments are kept for reshading: a 4K
// screen. Larger ones are exports, and need memory for only a tile at a time.
const maxKeptPixels = 3840 * 2160

// Renderer draws scenes, and answers questions about the last frame. The zero
// value is ready to use, by one goroutine at a time.
type Renderer struct {
	frame frame
	// origin is the corner of the last image; frame and all else count from it.
	origin image.Point
	// The shell is the outer surfaces. The core is what is opaque and may be seen
	// through them.
	shell, core layer
	shellOpaque bool
	solids      []solid
	scratch     []*scratch
}

// frame is what fragments depend on, apart from the models.
type frame struct {
	projection Projection
	tiles      grid
	quality    Quality
}

// scratch is one worker's memory.
type scratch struct {
	raster    raster
	canvas    canvas
	fragments []fragment
}

// Render draws scene over the whole of dst. If only colours, opacities, overlays or
// solids differ from the last frame it reuses that frame's geometry and lighting,
// and is several times faster. The caller may change scene afterwards.
func (r *Renderer) Render(dst *image.RGBA, scene *Scene, camera Camera, quality Quality) {
	if dst.Rect.Empty() {
		*r = Renderer{}
		return
	}
	size := dst.Rect.Size()
	next := frame{NewProjection(scene.Bounds, camera, image.Rectangle{Max: size}), grid{size}, quality}
	moved := next != r.frame || size.X*size.Y > maxKeptPixels
	r.frame, r.origin = next, dst.Rect.Min
	r.solids = placeSolids(r.solids[:0], scene, next.projection, size)

	r.shellOpaque = !slices.ContainsFunc(scene.Surfaces, func(s Surface) bool { return s.visible() && !s.opaque() })
	inShell := func(s *Surface) bool { return !s.Inner && s.opaque() == r.shellOpaque }
	shell := r.prepare(&r.shell, scene, moved, inShell)
	core := r.prepare(&r.core, scene, moved, func(s *Surface) bool { return !inShell(s) })

	samples := finePattern
	if quality == Draft {
		samples = draftPattern
	}
	n := workers()
	for len(r.scratch) < n {
		r.scratch = append(r.scratch, new(scratch))
	}
	for _, s := range r.scratch {
		s.raster.pattern, s.canvas.pattern = samples, samples
		s.canvas.background = ink(0).mix(opaqueInk(scene.Background), weight(scene.Background.A))
	}
	parallel.Spread(n, next.tiles.count(), func(worker, tile int) {
		s := r.scratch[worker]
		c := &s.canvas
		c.clear(next.tiles.rect(tile))
		for i := range r.solids {
			if r.solids[i].rect.Overlaps(c.rect) {
				c.drawSolid(&r.solids[i], next.projection.scale)
			}
		}
		c.drawCore(r.fragments(core, tile, s), core.materials)
		c.drawShell(r.fragments(shell, tile, s), shell.materials)
		c.copyTo(dst)
	})
}

// pass is a layer's part in one frame.
type pass struct {
	*layer
	materials []material
	// stale is set where the layer's fragments have to be made again.
	stale bool
}

func (r *Renderer) prepare(l *layer, scene *Scene, moved bool, chosen func(*Surface) bool) pass {
	p := pass{layer: l, stale: l.adopt(scene.Surfaces, r.frame.quality, chosen) || moved}
	if p.stale {
		l.project(r.frame)
	}
	for _, m := range l.members {
		p.materials = append(p.materials, newMaterial(&scene.Surfaces[m.index], m.level, scene.Background))
	}
	return p
}

// fragments returns a tile's fragments, which last until s is next used.
func (r *Renderer) fragments(p pass, tile int, s *scratch) []fragment {
	if !p.stale {
		return p.fragments[tile]
	}
	rect, size := r.frame.tiles.rect(tile), r.frame.tiles.size
	if !s.raster.draw(p.layer, tile, rect.Min) {
		return nil
	}
	s.fragments = s.raster.fragments(s.fragments[:0], p.layer, rect, r.frame.projection)
	if size.X*size.Y <= maxKeptPixels {
		p.fragments[tile] = append(p.fragments[tile], s.fragments...)
	}
	return s.fragments
}
