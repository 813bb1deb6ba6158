// Package spheretest holds the closed forms that head models are tested against.
// Spheres lie about the origin; positions are mm and fields V per A·m.
package spheretest

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"
)

// Direction returns a random unit vector.
func Direction(random *rand.Rand) r3.Vec {
	return r3.Unit(r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()})
}

// Inside returns a random point of a ball.
func Inside(random *rand.Rand, radius float64) r3.Vec {
	return r3.Scale(radius*math.Cbrt(random.Float64()), Direction(random))
}

// gradient differentiates a monopole's potential, times 4π, with respect to its position.
func gradient(potential func(s r3.Vec) float64, s r3.Vec) r3.Vec {
	const h = 1e-4
	along := func(step r3.Vec) float64 {
		return (potential(r3.Add(s, step)) - potential(r3.Sub(s, step))) / (2 * h) * 1e6 / (4 * math.Pi)
	}
	return r3.Vec{X: along(r3.Vec{X: h}), Y: along(r3.Vec{Y: h}), Z: along(r3.Vec{Z: h})}
}

// Insulated returns the field at r of a dipole at source along each axis, inside an
// insulated sphere, against the mean over its surface.
func Insulated(radius, sigma float64, r, source r3.Vec) r3.Vec {
	return gradient(func(s r3.Vec) float64 {
		r2 := radius * radius
		d := r3.Norm(s) * r3.Norm(r3.Sub(r, r3.Scale(r2/r3.Norm2(s), s)))
		return (1/r3.Norm(r3.Sub(r, s)) + radius/d + math.Log(2*r2/(r2-r3.Dot(r, s)+d))/radius) / sigma
	}, source)
}

// Shells is Insulated for r on the outermost of three concentric spheres, as a Legendre series.
func Shells(radii, sigma [3]float64, r, source r3.Vec) r3.Vec {
	return gradient(func(s r3.Vec) (sum float64) {
		cos, previous := r3.Cos(r, s), 1.0
		legendre := cos
		for n := 1.0; n < 120; n++ {
			// The potential is a + b, its growing and decaying parts, followed inwards.
			a, b := (n+1)/(2*n+1), n/(2*n+1)
			for k := 1; k >= 0; k-- {
				ratio := radii[k] / radii[k+1]
				a, b = a*math.Pow(ratio, n), b*math.Pow(ratio, -n-1)
				v, slope := a+b, (n*a-(n+1)*b)*sigma[k+1]/sigma[k]
				a, b = ((n+1)*v+slope)/(2*n+1), (n*v-slope)/(2*n+1)
			}
			sum += math.Pow(r3.Norm(s)/radii[0], n) / (radii[0] * sigma[0] * b) * legendre
			previous, legendre = legendre, ((2*n+1)*cos*legendre-n*previous)/(n+1)
		}
		return sum
	}, source)
}
