package anatomy

// Volume is a three-dimensional image.
type Volume struct {
	// Size counts the voxels along i, j and k.
	Size [3]int
	// Data holds all the voxels, with i running fastest.
	Data []float32
	// ToWorld takes a voxel's 0-based index to the position of its centre.
	ToWorld Affine
}

// NewVolume returns a volume of zeros.
func NewVolume(size [3]int, toWorld Affine) *Volume {
	return &Volume{Size: size, Data: make([]float32, size[0]*size[1]*size[2]), ToWorld: toWorld}
}

// Index returns the place of voxel (i, j, k) in Data.
func (v *Volume) Index(i, j, k int) int { return i + v.Size[0]*(j+v.Size[1]*k) }

// At returns voxel (i, j, k), or 0 outside the volume.
func (v *Volume) At(i, j, k int) float32 {
	if uint(i) >= uint(v.Size[0]) || uint(j) >= uint(v.Size[1]) || uint(k) >= uint(v.Size[2]) {
		return 0
	}
	return v.Data[v.Index(i, j, k)]
}
