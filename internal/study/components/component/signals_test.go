package component

import (
	"math"
	"math/rand/v2"
)

const onset = 10.0

// bench plants activity in seeded background.
type bench struct {
	*rand.Rand
	rate float64
}

func newBench(seed uint64, rate float64) bench { return bench{rand.New(rand.NewPCG(seed, 0)), rate} }

// background has an RMS near 1, and a density that falls as 1/f² from 5 Hz.
func (b bench) background(seconds float64) []float32 {
	x := make([]float32, int(seconds*b.rate))
	keep, v := math.Exp(-2*math.Pi*5/b.rate), 0.0
	for i := range x {
		v = keep*v + math.Sqrt(1-keep*keep)*b.NormFloat64()
		x[i] = float32(v)
	}
	return x
}

func (b bench) inputs() Inputs {
	return Inputs{Rate: b.rate, Mains: 50, Baseline: b.background(20), Seizure: b.background(40), Onset: onset}
}

func (b bench) add(x []float32, from, to float64, shape func(t float64) float64) {
	for i := int(from * b.rate); i < min(len(x), int(to*b.rate)); i++ {
		x[i] += float32(shape(float64(i)/b.rate - from))
	}
}

func (b bench) chirp(x []float32, from, seconds, fromHz, toHz, height float64) {
	b.add(x, from, from+seconds, func(t float64) float64 {
		return height * math.Sin(2*math.Pi*t*(fromHz+(toHz-fromHz)*t/seconds/2))
	})
}

func (b bench) spikes(x []float32, every, height float64) {
	for at := 0.5; at < float64(len(x))/b.rate; at += every * (0.5 + b.Float64()) {
		b.add(x, at, at+0.5, func(t float64) float64 {
			spike, wave := (t-0.05)/0.012, (t-0.22)/0.08
			return height * (math.Exp(-spike*spike) - 0.3*math.Exp(-wave*wave))
		})
	}
}

// muscle adds bursts of noise from about 20 Hz up, one second in every three.
func (b bench) muscle(x []float32, height float64) {
	keep, slow := math.Exp(-2*math.Pi*20/b.rate), 0.0
	for at := 0.0; at < float64(len(x))/b.rate; at += 3 {
		b.add(x, at, at+1, func(float64) float64 {
			v := height * math.Sqrt(b.rate/500) * b.NormFloat64()
			slow = keep*slow + (1-keep)*v
			return (v - slow) / keep
		})
	}
}
