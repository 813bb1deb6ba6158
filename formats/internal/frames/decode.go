package frames

import (
	"encoding/binary"
	"math"
	"slices"
)

// Number is how one sample is stored.
type Number int

// The kinds of number.
const (
	Int16 Number = iota
	Uint16
	Uint8
	Int32
	Uint32
	Float32
)

// Bytes is the size of one sample.
func (n Number) Bytes() int { return [...]int{2, 2, 1, 4, 4, 4}[n] }

func (n Number) reverse(raw []byte) {
	for sample := range slices.Chunk(raw, n.Bytes()) {
		slices.Reverse(sample)
	}
}

// tile is how many frames are decoded for one channel before the next, so that
// they are still in the processor's nearest cache.
const tile = 64

// decodeFrames fills dst[i][from:to], as far as each reaches.
func (l *Layout) decodeFrames(dst [][]float32, channels []int, from, to int, raw []byte) {
	width, stride := l.Number.Bytes(), int(l.FrameBytes())
	for at := from; at < to; at += tile {
		end, frames := min(to, at+tile), raw[(at-from)*stride:]
		for i := 0; i < len(dst); i++ {
			c := channels[i]
			switch {
			case (width == 2 || l.Number == Float32) && neighbours(dst[i:], channels[i:], end):
				four := [4][]float32{dst[i][at:end], dst[i+1][at:end], dst[i+2][at:end], dst[i+3][at:end]}
				if width == 2 {
					decodeShorts(&four, frames[c*width:], stride, l.Scales[c:c+4], l.Number)
				} else {
					decodeFloats(&four, frames[c*width:], stride, l.Scales[c:c+4])
				}
				i += 3
			case at < len(dst[i]):
				l.Number.decode(dst[i][at:min(end, len(dst[i]))], frames[c*width:], stride, l.Scales[c])
			}
		}
	}
}

// neighbours reports whether the first four channels are adjacent in a frame,
// and all wanted up to end.
func neighbours(dst [][]float32, channels []int, end int) bool {
	for k := range 4 {
		if k == len(dst) || channels[k] != channels[0]+k || len(dst[k]) < end {
			return false
		}
	}
	return true
}

// short returns what makes a 16-bit number of either kind a value:
// (float32(int16(stored^flip)) - zero) * gain.
func (s Scale) short(n Number) (flip uint16, zero, gain float32) {
	if n == Uint16 {
		return 1 << 15, float32(s.Zero - 1<<15), float32(s.Gain)
	}
	return 0, float32(s.Zero), float32(s.Gain)
}

// decode fills dst from numbers that lie stride bytes apart. Integers of 32 bits
// are scaled in float64, since float32 would lose them in the subtraction.
func (n Number) decode(dst []float32, raw []byte, stride int, s Scale) {
	flip, zero, gain := s.short(n)
	switch n {
	case Int16, Uint16:
		for i := range dst {
			dst[i] = (float32(int16(binary.LittleEndian.Uint16(raw[i*stride:i*stride+2])^flip)) - zero) * gain
		}
	case Uint8:
		for i := range dst {
			dst[i] = (float32(raw[i*stride]) - zero) * gain
		}
	case Int32:
		for i := range dst {
			dst[i] = float32((float64(int32(word(raw, i*stride))) - s.Zero) * s.Gain)
		}
	case Uint32:
		for i := range dst {
			dst[i] = float32((float64(word(raw, i*stride)) - s.Zero) * s.Gain)
		}
	case Float32:
		for i := range dst {
			dst[i] = math.Float32frombits(word(raw, i*stride)) * gain
		}
	}
}

func word(raw []byte, at int) uint32 { return binary.LittleEndian.Uint32(raw[at : at+4]) }

// decodeShorts is decode for four neighbours of 16 bits.
func decodeShorts(dst *[4][]float32, raw []byte, stride int, s []Scale, n Number) {
	flip, z0, g0 := s[0].short(n)
	_, z1, g1 := s[1].short(n)
	_, z2, g2 := s[2].short(n)
	_, z3, g3 := s[3].short(n)
	flips, a := uint64(flip)*0x0001_0001_0001_0001, dst[0]
	b, c, d := dst[1][:len(a)], dst[2][:len(a)], dst[3][:len(a)]
	for i := range a {
		v := binary.LittleEndian.Uint64(raw[i*stride:i*stride+8]) ^ flips
		a[i] = (float32(int16(v)) - z0) * g0
		b[i] = (float32(int16(v>>16)) - z1) * g1
		c[i] = (float32(int16(v>>32)) - z2) * g2
		d[i] = (float32(int16(v>>48)) - z3) * g3
	}
}

// decodeFloats is decode for four neighbours of Float32.
func decodeFloats(dst *[4][]float32, raw []byte, stride int, s []Scale) {
	g0, g1, g2, g3 := float32(s[0].Gain), float32(s[1].Gain), float32(s[2].Gain), float32(s[3].Gain)
	a := dst[0]
	b, c, d := dst[1][:len(a)], dst[2][:len(a)], dst[3][:len(a)]
	for i := range a {
		v := raw[i*stride : i*stride+16]
		a[i], b[i] = math.Float32frombits(word(v, 0))*g0, math.Float32frombits(word(v, 4))*g1
		c[i], d[i] = math.Float32frombits(word(v, 8))*g2, math.Float32frombits(word(v, 12))*g3
	}
}
