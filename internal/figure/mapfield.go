package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/onset"
)

var (
	cortexInk = paint.RGB(0xe8ded6)
	// farCortexInk is that of the hemisphere behind, of which a rim shows.
	farCortexInk = paint.RGB(0x98989d)
	// sampledInk tints what was tested and is not significant. What no channel
	// reaches keeps the colour of the cortex or of the MRI.
	sampledInk = paint.RGB(0x5f9fd0)
)

// mapField is the epileptogenicity map at one latency, or its delays.
type mapField struct {
	image   Ref[onset.Image]
	latency int
	alpha   float64
	delay   bool
	// whole takes the top of the scale from all latencies, so that they compare.
	whole bool
}

func newMapField(st *review.State, image *onset.Image, delay bool) mapField {
	f := mapField{image: RefTo(image), alpha: st.Settings.Alpha, delay: delay, whole: st.View.Playing}
	if !delay {
		f.latency = onset.Nearest(image.Map.Inputs.Latencies, st.View.Results.Latency)
	}
	return f
}

func (f mapField) legend() legend {
	im := f.image.Get()
	keys := []key{{sampledInk, "not significant"}, {paint.RGB(0x969290), "not sampled"}}
	if f.delay {
		keys[0].text = "not recruited"
		return legend{title: onset.Delay.Title, scale: paint.Scale{Ramp: paint.Heat, Low: im.Map.ColdestDelay(), High: im.Map.Inputs.Latencies[0], Unit: onset.Delay.Unit}, keys: keys}
	}
	top, threshold := im.Top[f.latency], im.Threshold(f.latency, f.alpha)
	if f.whole {
		top, threshold = measure.Highest(im.Top), math.Inf(1)
		for k := range im.T {
			if t := im.Threshold(k, f.alpha); t < threshold {
				threshold = t
			}
		}
	}
	if math.IsNaN(threshold - threshold) {
		threshold = 0 // nothing was sampled
	}
	scale := paint.Scale{Ramp: paint.Heat, Low: math.Floor(10*threshold) / 10, High: math.Ceil(max(top, threshold+2)), Unit: "t"}
	return legend{title: im.Map.Title(f.latency), scale: scale, keys: keys}
}

func (f mapField) caption() string {
	im := f.image.Get()
	where := "on the surface"
	if im.InVolume {
		where = "in 3 mm voxels"
	}
	text := fmt.Sprintf("Map %s, within 10 mm of a channel", where)
	switch {
	case f.delay:
		text += ": the first latency that is significant twice running"
	case !f.whole:
		text += "; threshold t = " + phrase.Fixed(im.Threshold(f.latency, f.alpha), 1)
	}
	warnings := im.Map.WarningsAt(f.latency)
	if f.delay || f.whole {
		warnings = im.Map.WarningsAt()
	}
	return sentences(append([]string{text + ".", im.Map.Caption(f.alpha)}, warnings...)...)
}

// significant lists the channels that colour the map, the leading one first.
func (f mapField) significant() (traces []eeg.Derivation) {
	m := f.image.Get().Map
	if f.delay {
		recruited := map[string]bool{}
		for i, delay := range m.Delays(f.alpha) {
			recruited[m.Traces[i].Name] = !math.IsNaN(delay)
		}
		return slices.DeleteFunc(inOrderOfOnset(m, f.alpha), func(d eeg.Derivation) bool { return !recruited[d.Name] })
	}
	for _, i := range significantAt(m, f.latency, f.alpha) {
		traces = append(traces, m.Traces[i])
	}
	return traces
}

// inks returns the colour of each place, given how opaque its two kinds are.
func (f mapField) inks(quiet, strong float64) func(place int) color.NRGBA {
	im, scale := f.image.Get(), f.legend().scale
	tested := paint.Alpha(sampledInk, quiet)
	if f.delay {
		delays := im.Delays(f.alpha)
		return func(place int) color.NRGBA {
			if delay := float64(delays[place]); !math.IsNaN(delay) {
				return paint.Alpha(scale.Color(delay), strong)
			} else if im.Sampled(place) {
				return tested
			}
			return color.NRGBA{}
		}
	}
	values, threshold := im.T[f.latency], im.Threshold(f.latency, f.alpha)
	return func(place int) color.NRGBA {
		if t := float64(values[place]); t > threshold {
			return paint.Alpha(scale.Color(t), strong)
		} else if !math.IsNaN(t) {
			return tested
		}
		return color.NRGBA{}
	}
}

func (f mapField) onSurface(index int) []color.NRGBA {
	im := f.image.Get()
	first, ok := im.First(index)
	if !ok {
		return nil
	}
	ink := f.inks(0.55, 1)
	inks := make([]color.NRGBA, len(im.Implant.Anatomy.Surfaces[index].Mesh.Vertices))
	for v := range inks {
		inks[v] = ink(first + v)
	}
	return inks
}

// voxels returns the function that finds the voxel which holds a point.
func (f mapField) voxels() func(p r3.Vec) (place int, ok bool) {
	im := f.image.Get()
	grid := im.Sampling.Volume(im.T[0])
	toIndex := grid.ToWorld.Inverse()
	return func(p r3.Vec) (int, bool) {
		at := toIndex.Apply(p)
		i, j, k := int(math.Floor(at.X+0.5)), int(math.Floor(at.Y+0.5)), int(math.Floor(at.Z+0.5))
		return grid.Index(i, j, k), min(i, j, k) >= 0 && i < grid.Size[0] && j < grid.Size[1] && k < grid.Size[2]
	}
}

func (f mapField) inVolume() func(r3.Vec) color.NRGBA {
	ink, voxel := f.inks(0.3, 0.72), f.voxels()
	return func(p r3.Vec) color.NRGBA {
		if place, ok := voxel(p); ok {
			return ink(place)
		}
		return color.NRGBA{}
	}
}

// describe speaks, on the surface, of the nearest vertex.
func (f mapField) describe(p r3.Vec) string {
	im := f.image.Get()
	place, ok := 0, false
	if im.InVolume {
		place, ok = f.voxels()(p)
	} else {
		nearest := 3.0 * 3.0
		for i, s := range im.Implant.Anatomy.Surfaces {
			first, mapped := im.First(i)
			for v := 0; mapped && v < len(s.Mesh.Vertices); v++ {
				if distance := r3.Norm2(r3.Sub(s.Mesh.Vertices[v], p)); distance < nearest {
					place, ok, nearest = first+v, true, distance
				}
			}
		}
	}
	if !ok || !im.Sampled(place) {
		return "not sampled"
	}
	if f.delay {
		if delay := float64(im.Delays(f.alpha)[place]); !math.IsNaN(delay) {
			return "recruited at " + phrase.Plain(delay) + " s"
		}
		return "not recruited"
	}
	t := float64(im.T[f.latency][place])
	return "t " + phrase.Fixed(t, 1) + ", p " + phrase.PText(im.P(f.latency, t))
}
