package spikes

import (
	"cmp"
	"math"
	"slices"

	"ictus/internal/numeric/kernel"
)

// Alike is the similarity from which two events are of one type.
const Alike = 0.7

const (
	fieldChannels = 64
	shapeSamples  = 64
	shapeRate     = 250
	jitter        = 2 // samples by which shapes may be out of step
)

// Signature is an event reduced to one waveform and its weight on each channel.
// It is a plain value of 640 bytes, and means something only beside others from
// the same channels in the same order. The zero Signature is like no other.
type Signature struct {
	// Channels rise, as far as Field is not zero.
	Channels [fieldChannels]uint16
	// Field holds the signed weights of the channels, with unit norm.
	Field [fieldChannels]float32
	// Shape is the waveform at 250 Hz without its slow part, with unit norm.
	Shape [shapeSamples]float32
}

// size is the number of channels in the field.
func (s *Signature) size() int {
	if n := slices.Index(s.Field[:], 0); n >= 0 {
		return n
	}
	return fieldChannels
}

// Similarity is the cosine between two events' fields times that between their
// shapes, at the best lag within 8 ms. It runs from 0 to 1, ignores amplitude,
// and is 0 for opposite polarities.
func Similarity(a, b Signature) float64 { return similarity(&a, &b, 0) }

// similarity may return 0 for anything below floor.
func similarity(a, b *Signature, floor float64) float64 {
	field := overlap(a, b)
	if float64(abs(field)) <= floor {
		return 0
	}
	_, product := bestLag(a, b, field)
	return min(float64(product), 1)
}

// overlap is the cosine between the fields.
func overlap(a, b *Signature) (sum float32) {
	for i, j := 0, 0; i < fieldChannels && j < fieldChannels && a.Field[i] != 0 && b.Field[j] != 0; {
		switch {
		case a.Channels[i] < b.Channels[j]:
			i++
		case a.Channels[i] > b.Channels[j]:
			j++
		default:
			sum += a.Field[i] * b.Field[j]
			i, j = i+1, j+1
		}
	}
	return sum
}

// bestLag finds by how many samples b is later than a, and their cosine times weight.
func bestLag(a, b *Signature, weight float32) (lag int, product float32) {
	for l := -jitter; l <= jitter; l++ {
		if p := weight * kernel.Dot(a.Shape[max(-l, 0):shapeSamples-max(l, 0)], 0, b.Shape[max(l, 0):]); p > product {
			lag, product = l, p
		}
	}
	return lag, product
}

// Mean is the signature that stands for the members.
func Mean(members []Signature) Signature { return meanOf(members, indices(len(members))) }

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// meanOf averages twice: in step with a member, then in step with that average.
func meanOf(all []Signature, members []int) Signature {
	var mean Signature
	channels := 0
	for _, m := range members {
		if n := all[m].size(); n > 0 {
			if channels == 0 {
				mean = all[m]
			}
			channels = max(channels, int(slices.Max(all[m].Channels[:n]))+1)
		}
	}
	for range 2 {
		field, shape := make([]float32, channels), [shapeSamples]float32{}
		for _, m := range members {
			all[m].addTo(field, shape[:], &mean)
		}
		mean = newSignature(field, shape)
	}
	return mean
}

// addTo adds the field by channel and the shape, in step with a reference.
// Field and shape may both be negated, which leaves the event as it is.
func (s *Signature) addTo(field, shape []float32, reference *Signature) {
	sign := float32(1)
	if cosine := overlap(reference, s); cosine < 0 {
		sign = -1
	}
	lag, _ := bestLag(reference, s, sign)
	if _, product := bestLag(reference, s, -sign); product > Alike { // the opposite polarity
		lag, _ = bestLag(reference, s, -sign)
	}
	for i, c := range s.Channels[:s.size()] {
		field[c] += sign * s.Field[i]
	}
	kernel.AddScaled(shape[max(-lag, 0):shapeSamples-max(lag, 0)], sign, s.Shape[max(lag, 0):])
}

// newSignature keeps the strongest channels of a field, and normalizes.
func newSignature(field []float32, shape [shapeSamples]float32) Signature {
	var kept []int
	for c, v := range field {
		if v != 0 {
			kept = append(kept, c)
		}
	}
	if len(kept) > fieldChannels {
		slices.SortStableFunc(kept, func(a, b int) int { return cmp.Compare(abs(field[b]), abs(field[a])) })
		kept = kept[:fieldChannels]
		slices.Sort(kept)
	}
	s := Signature{Shape: shape}
	for i, c := range kept {
		s.Channels[i], s.Field[i] = uint16(c), field[c]
	}
	if !normalize(s.Field[:]) || !normalize(s.Shape[:]) {
		return Signature{}
	}
	return s
}

// normalize scales to unit norm, and reports whether it could.
func normalize(v []float32) bool {
	var squares float64
	for _, x := range v {
		squares += float64(x) * float64(x)
	}
	if !(squares > 0) || math.IsInf(squares, 0) {
		return false
	}
	scale := 1 / math.Sqrt(squares)
	for i, x := range v {
		v[i] = float32(float64(x) * scale)
	}
	return true
}
