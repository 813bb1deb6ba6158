package viewer3d_test

import (
	"fmt"
	"image"
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/viewer3d"
)

func Example() {
	contact := r3.Vec{X: -40, Y: 10}
	scene := &viewer3d.Scene{
		Spheres:    []viewer3d.Sphere{{Center: contact, Radius: 2, Color: color.NRGBA{R: 220, A: 255}}},
		Background: color.NRGBA{R: 255, G: 255, B: 255, A: 255},
		Bounds:     r3.NewBox(-70, -90, -60, 70, 90, 60),
	}
	camera, picture := viewer3d.Top.Camera(), image.NewRGBA(image.Rect(0, 0, 800, 800))
	var renderer viewer3d.Renderer
	renderer.Render(picture, scene, camera, viewer3d.Fine)

	x, y, _ := viewer3d.NewProjection(scene.Bounds, camera, picture.Rect).Project(contact)
	hit, ok := renderer.Pick(int(x), int(y))
	fmt.Printf("contact %d at (%.0f, %.0f): %v\n", hit.Index, x, y, ok)
	// Output: contact 0 at (236, 359): true
}
