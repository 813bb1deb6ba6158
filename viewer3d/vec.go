package viewer3d

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// vec is a vector in single precision, which halves the memory that a frame reads.
type vec struct{ x, y, z float32 }

func narrow(v r3.Vec) vec { return vec{float32(v.X), float32(v.Y), float32(v.Z)} }

func (a vec) wide() r3.Vec        { return r3.Vec{X: float64(a.x), Y: float64(a.y), Z: float64(a.z)} }
func (a vec) add(b vec) vec       { return vec{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vec) sub(b vec) vec       { return vec{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vec) scale(f float32) vec { return vec{a.x * f, a.y * f, a.z * f} }
func (a vec) dot(b vec) float32   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vec) length() float32     { return float32(math.Sqrt(float64(a.dot(a)))) }

// unit returns a with length 1, or the zero vector.
func (a vec) unit() vec { return a.scale(1 / (a.length() + 1e-20)) }

func finite(v float64) bool   { return v-v == 0 }
func finiteVec(v r3.Vec) bool { return finite(v.X + v.Y + v.Z) }

// clamp confines v to lo..hi, and turns NaN into lo.
func clamp(v, lo, hi float32) float32 {
	if v > hi {
		return hi
	}
	if v > lo {
		return v
	}
	return lo
}

// ceilIn rounds v up to a whole number from 0 to limit.
func ceilIn(v, limit float32) int { return int(math.Ceil(float64(clamp(v, 0, limit)))) }

// ceilBelow rounds v up, faster than math.Ceil. Above limit it only promises a
// result that is not below limit.
func ceilBelow(v float32, limit int) int { return limit - int(float32(limit)-v) }
