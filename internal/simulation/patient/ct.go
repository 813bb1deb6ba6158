package patient

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/numeric/synth"
	"ictus/internal/parallel"
)

// The values of a CT, in Hounsfield units.
const (
	airHU, fluidHU, whiteHU, greyHU = -1000, 8, 28, 38
	fatHU, muscleHU, boneHU         = -80, 45, 1400
	metalHU, noiseHU                = 5000, 6
	lowestHU, highestHU             = -1024, 3071
)

// CT simulates the scan taken after implantation, in Hounsfield units, with voxels
// of 0.7 x 0.7 x 1 mm in a scanner's order (left, back, up). toScan is the rigid
// transform from the brain's world to the CT's, and the seed chooses the noise.
//
// The brain must be a template in MNI coordinates. The skull is drawn around its
// atlas, and the rest comes from its T1 of the whole head; without either, the
// result is nil. Metal blooms and saturates, but casts no streaks.
func CT(brain *anatomy.Brain, contacts []anatomy.Contact, toScan anatomy.Affine, seed uint64) *anatomy.Volume {
	if brain == nil || brain.MRI == nil || brain.Atlas == nil || brain.Atlas.Labels == nil {
		return nil
	}
	density, outline := attenuation(brain)
	for i, p := range outline {
		outline[i] = toScan.Apply(p)
	}
	const pixelMM, sliceMM, marginMM = 0.7, 1.0, 6.0
	box := anatomy.Bounds(outline)
	span := r3.Add(box.Size(), r3.Vec{X: 2 * marginMM, Y: 2 * marginMM, Z: marginMM})
	ct := anatomy.NewVolume([3]int{int(span.X / pixelMM), int(span.Y / pixelMM), int(span.Z / sliceMM)}, anatomy.Affine{
		{-pixelMM, 0, 0, box.Max.X + marginMM},
		{0, -pixelMM, 0, box.Max.Y + marginMM},
		{0, 0, sliceMM, box.Min.Z},
	})
	toDensity := ct.ToWorld.Then(toScan.Inverse()).Then(density.ToWorld.Inverse())
	step := toDensity.Axis(0)
	parallel.Each(ct.Size[2], func(k int) {
		random := rand.NewPCG(seed, uint64(k))
		for j := range ct.Size[1] {
			at := toDensity.Apply(r3.Vec{Y: float64(j), Z: float64(k)})
			row := ct.Data[ct.Index(0, j, k):][:ct.Size[0]]
			var bits uint64
			for i := range row {
				if i%8 == 0 {
					bits = random.Uint64()
				}
				row[i] = max(airHU+density.Sample(at)+noiseHU*synth.NoiseLevels[uint8(bits)], lowestHU)
				at, bits = r3.Add(at, step), bits>>8
			}
		}
	})
	for i, c := range contacts {
		// The shaft points to the nearer neighbour in the list, if that is on the same electrode.
		var along r3.Vec
		nearest := 11.0
		for _, other := range contacts[max(i-1, 0):min(i+2, len(contacts))] {
			d := r3.Sub(toScan.Apply(other.Position), toScan.Apply(c.Position))
			if mm := r3.Norm(d); mm > 0 && mm < nearest {
				along, nearest = r3.Unit(d), mm
			}
		}
		addMetal(ct, toScan.Apply(c.Position), along)
	}
	return ct
}

// addMetal draws a contact 2 mm long, as the scanner blurs it.
func addMetal(ct *anatomy.Volume, centre, along r3.Vec) {
	const acrossMM, alongMM, reach = 0.65, 0.85, 5
	at := ct.ToWorld.Inverse().Apply(centre)
	if !(r3.Norm(at) < 1e6) {
		return
	}
	for k := max(int(at.Z)-reach, 0); k <= min(int(at.Z)+reach, ct.Size[2]-1); k++ {
		for j := max(int(at.Y)-reach, 0); j <= min(int(at.Y)+reach, ct.Size[1]-1); j++ {
			for i := max(int(at.X)-reach, 0); i <= min(int(at.X)+reach, ct.Size[0]-1); i++ {
				d := r3.Sub(ct.ToWorld.Apply(r3.Vec{X: float64(i), Y: float64(j), Z: float64(k)}), centre)
				z := r3.Dot(d, along)
				glow := math.Exp(-(r3.Norm2(d)-z*z)/(2*acrossMM*acrossMM) - z*z/(2*alongMM*alongMM))
				voxel := &ct.Data[ct.Index(i, j, k)]
				*voxel = min(*voxel+float32(metalHU*glow), highestHU)
			}
		}
	}
}

// attenuation returns the head on the grid of its T1, in HU above air, and points
// on its skin.
func attenuation(brain *anatomy.Brain) (density *anatomy.Volume, outline []r3.Vec) {
	t1 := brain.MRI
	halve := anatomy.Affine{{2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, 2, 0}}
	size := [3]int{t1.Size[0]/2 + 1, t1.Size[1]/2 + 1, t1.Size[2]/2 + 1}
	head := anatomy.NewVolume(size, halve.Then(t1.ToWorld))
	cavity := anatomy.NewVolume(size, head.ToWorld)
	toAtlas := head.ToWorld.Then(brain.Atlas.Labels.ToWorld.Inverse())
	var grey, labelled float32
	for n := range head.Data {
		i, j, k := n%size[0], n/size[0]%size[1], n/size[0]/size[1]
		head.Data[n] = t1.At(2*i, 2*j, 2*k)
		if brain.Atlas.Labels.Nearest(toAtlas.Apply(r3.Vec{X: float64(i), Y: float64(j), Z: float64(k)})) > 0 {
			cavity.Data[n] = 1
			grey, labelled = grey+head.Data[n], labelled+1
		}
	}
	grey /= labelled
	head = filledIn(head.Mask(func(x float32) bool { return x > 0.35*grey }))
	for n, inside := range head.Data {
		i, j, k := n%size[0], n/size[0]%size[1], n/size[0]/size[1]
		p := head.ToWorld.Apply(r3.Vec{X: float64(i), Y: float64(j), Z: float64(k)})
		if inside > 0 && head.At(i-1, j, k)*head.At(i+1, j, k) == 0 {
			outline = append(outline, p)
		}
		if inBrainstem(p) {
			cavity.Data[n] = 1
		}
	}
	// A blurred mask falls steadily with distance, so its levels are shells.
	skin, deep, cavity := head.Smoothed(1.5), head.Smoothed(4), filledIn(cavity).Smoothed(5)
	density = anatomy.NewVolume(t1.Size, t1.ToWorld)
	parallel.Each(density.Size[2], func(k int) {
		for j := range t1.Size[1] {
			for i := range t1.Size[0] {
				if skin.At(i/2, j/2, k/2) < 0.02 {
					continue
				}
				at := r3.Vec{X: float64(i) / 2, Y: float64(j) / 2, Z: float64(k) / 2}
				n := t1.Index(i, j, k)
				density.Data[n] = tissue(t1.Data[n]/grey, skin.Sample(at), deep.Sample(at), cavity.Sample(at))
			}
		}
	})
	return density, outline
}

// inBrainstem outlines in MNI space the stem and its cisterns, which the atlas leaves out.
func inBrainstem(p r3.Vec) bool {
	down := min(max((-p.Z-30)/40, 0), 1)
	return p.Z < 0 && math.Hypot(p.X, p.Y+26+20*down) < 20-7*down
}

// tissue returns the HU above air of a voxel, from its T1 relative to grey matter
// and from the blurred masks of the head and of the brain.
func tissue(t1, skin, deep, cavity float32) float32 {
	rise := func(x, from, to float32) float32 {
		switch {
		case x <= from:
			return 0
		case x < to:
			return (x - from) / (to - from)
		}
		return 1
	}
	mix := func(a, b, share float32) float32 { return a + share*(b-a) }
	brain := mix(mix(fluidHU, greyHU, rise(t1, 0.4, 0.9)), whiteHU, rise(t1, 1, 1.25))
	if cavity >= 0.45 {
		return brain - airHU
	}
	// What is dark in the T1 below the skin is bone near the brain, and a sinus
	// further off. The shell around the brain is bone even where marrow is bright.
	below := rise(deep, 0.7, 0.85)
	outer := mix(muscleHU, fatHU, rise(t1, 1, 1.5))
	outer = mix(outer, mix(airHU, boneHU, rise(cavity, 0.005, 0.02)), below*(1-rise(t1, 0.2, 0.35)))
	outer = mix(outer, max(outer, 0.75*boneHU), below*rise(cavity, 0.07, 0.12))
	return (mix(outer, brain, rise(cavity, 0.35, 0.45)) - airHU) * rise(skin, 0.3, 0.7)
}

// filledIn returns the voxels that have some of the mask on both sides along at
// least two axes, which closes its holes and clefts.
func filledIn(mask *anatomy.Volume) *anatomy.Volume {
	votes := anatomy.NewVolume(mask.Size, mask.ToWorld)
	stride := 1
	for _, n := range mask.Size {
		for line := range len(mask.Data) / n {
			first := line/stride*stride*n + line%stride
			last := first + (n-1)*stride
			for first <= last && mask.Data[first] == 0 {
				first += stride
			}
			for last > first && mask.Data[last] == 0 {
				last -= stride
			}
			for i := first; i <= last; i += stride {
				votes.Data[i]++
			}
		}
		stride *= n
	}
	return votes.Mask(func(count float32) bool { return count >= 2 })
}
