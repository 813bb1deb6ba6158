package imaging

import (
	"fmt"
	"math"
	"path/filepath"

	"ictus/analysis/anatomy"
	"ictus/formats"
)

// mostLitres is more than a hemisphere and less than a brain.
const mostLitres = 0.9

// ReadMask returns a volume that is 1 in the resection and 0 elsewhere. A mask of
// labels is cut at 0, and a smoothed one at half its height.
func ReadMask(path string, chosen formats.Orientations) (*anatomy.Volume, error) {
	v, err := chosen.OpenVolume(path)
	if err != nil {
		return nil, fmt.Errorf("the resection's mask cannot be opened: %w", err)
	}
	var top float32
	for i, value := range v.Data {
		if value-value != 0 { // not finite
			v.Data[i] = 0
		}
		top = max(top, v.Data[i])
	}
	if top == 0 {
		return nil, fmt.Errorf("%s is empty: a mask is above 0 where tissue was taken", filepath.Base(path))
	}
	// An image's brightest voxels may be few, so the faint ones are counted too.
	faint, level, filled := min(1, top/50), top/2, 0
	if holdsLabels(v, top) {
		level = 0
	}
	for i, value := range v.Data {
		if value >= faint || value <= -faint {
			filled++
		}
		v.Data[i] = 0
		if value > level {
			v.Data[i] = 1
		}
	}
	if litres := float64(filled) * math.Abs(v.ToWorld.Determinant()) / 1e6; litres > mostLitres {
		return nil, fmt.Errorf("%s covers %.1f litres, so it is an image of the head and not a mask", filepath.Base(path), litres)
	}
	return v, nil
}

// holdsLabels reports whether the values under half the top are whole numbers that fill
// regions, as labels do, and not the slope of a smoothed edge.
func holdsLabels(v *anatomy.Volume, top float32) bool {
	var pairs, equal int
	for i, value := range v.Data {
		if value <= 0 || value > top/2 {
			continue
		}
		if float64(value) != math.Floor(float64(value)) {
			return false
		}
		for _, step := range [...]int{1, v.Size[0], v.Size[0] * v.Size[1]} {
			for _, k := range [...]int{i - step, i + step} {
				if k >= 0 && k < len(v.Data) && v.Data[k] > 0 {
					pairs++
					if v.Data[k] == value {
						equal++
					}
				}
			}
		}
	}
	return top <= 16 || 5*equal >= 4*pairs
}

// touchesOutside reports whether one of a voxel's six neighbours is outside the mask.
func touchesOutside(mask *anatomy.Volume, at int) bool {
	i, j, k := at%mask.Size[0], at/mask.Size[0]%mask.Size[1], at/(mask.Size[0]*mask.Size[1])
	return mask.At(i-1, j, k)*mask.At(i+1, j, k)*mask.At(i, j-1, k)*mask.At(i, j+1, k)*mask.At(i, j, k-1)*mask.At(i, j, k+1) == 0
}
