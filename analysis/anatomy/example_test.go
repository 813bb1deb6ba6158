package anatomy_test

import (
	"fmt"

	"ictus/analysis/anatomy"
)

// A structure's surface comes from its label in a segmentation.
func ExampleIsosurface() {
	const hippocampus = 17
	labels := anatomy.NewVolume([3]int{20, 40, 20}, anatomy.Identity())
	for k := 5; k < 15; k++ {
		for j := 5; j < 35; j++ {
			for i := 5; i < 15; i++ {
				labels.Data[labels.Index(i, j, k)] = hippocampus
			}
		}
	}
	mask := labels.Mask(func(label float32) bool { return label == hippocampus })
	mesh := anatomy.Isosurface(mask.Smoothed(1), 0.5).LargestComponent().Smoothed(10).Simplified(500)
	fmt.Printf("%d triangles around %.0f cm³\n", len(mesh.Triangles), mesh.Enclosed()/1000)
	// Output: 500 triangles around 3 cm³
}
