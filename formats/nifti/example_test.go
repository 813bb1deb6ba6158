package nifti_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/formats/nifti"
)

func ExampleRead() {
	image, err := nifti.Read("testdata/sform.nii")
	if err != nil {
		log.Fatal(err)
	}
	position := r3.Vec{X: 10, Y: -21, Z: 30}
	fmt.Printf("%v voxels, %.1f at %v mm\n", image.Size, image.Sample(image.ToWorld.Inverse().Apply(position)), position)
	// Output: [2 3 4] voxels, 0.5 at {10 -21 30} mm
}
