package viewer3d_test

import (
	"image"
	"sync"
	"testing"

	"ictus/viewer3d"
)

// pialDivisions gives two hemispheres 446,224 triangles, as many as a patient's.
const pialDivisions = 167

var patient = sync.OnceValue(func() *viewer3d.Scene { return implanted(pialDivisions) })

func BenchmarkNewModel(b *testing.B) {
	left, right := hemisphere(pialDivisions, -1), hemisphere(pialDivisions, 1)
	for b.Loop() {
		viewer3d.NewModel(left)
		viewer3d.NewModel(right)
	}
}

func BenchmarkRotate(b *testing.B) {
	for _, name := range []string{"draft", "fine"} {
		b.Run(name, func(b *testing.B) {
			scene, camera, dst := patient(), viewer3d.Left.Camera(), image.NewRGBA(image.Rect(0, 0, 800, 800))
			var r viewer3d.Renderer
			for b.Loop() {
				camera = camera.Orbit(7, 0)
				r.Render(dst, scene, camera, qualities[name])
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
		})
	}
}

func BenchmarkReshade(b *testing.B) {
	scene, dst := patient(), image.NewRGBA(image.Rect(0, 0, 800, 800))
	var r viewer3d.Renderer
	r.Render(dst, scene, viewer3d.Left.Camera(), viewer3d.Fine)
	for b.Loop() {
		for _, s := range scene.Surfaces {
			for i := range s.Overlay {
				s.Overlay[i].G++
			}
		}
		r.Render(dst, scene, viewer3d.Left.Camera(), viewer3d.Fine)
	}
}

func BenchmarkExport(b *testing.B) {
	scene, dst := patient(), image.NewRGBA(image.Rect(0, 0, 8000, 6000))
	b.ReportAllocs()
	for b.Loop() {
		new(viewer3d.Renderer).Render(dst, scene, viewer3d.Left.Camera(), viewer3d.Fine)
	}
}
