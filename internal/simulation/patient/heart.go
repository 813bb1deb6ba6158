package patient

import (
	"math"
	"math/rand/v2"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/synth"
)

// heart is the ECG, which speeds up during the seizure.
func heart(channels []eeg.Channel, c course, random *rand.Rand) synth.Trace {
	ecg := synth.Trace{Signal: make([]float64, c.samples), Field: make([]float64, len(channels)), Gain: 900}
	for i, channel := range channels {
		if channel.Type == eeg.ECG {
			ecg.Field[i] = 1
		}
	}
	resting := synth.Between(random, 64, 74)
	for at := random.Float64(); at < float64(c.samples)/rate+1; {
		breath := math.Sin(2 * math.Pi * at / 4.2)
		perMinute := resting + 2.5*breath + 42*synth.Ramp(c.stage(at), 2, 16)*(1-synth.Ramp(at, c.end-4, c.end+30))
		period := 60 / perMinute * (1 + 0.012*random.NormFloat64())
		paint(ecg.Signal, at, 0.3, 0.55, func(t float64) float64 {
			qrs := synth.Bump(t, 0, 0.009) - 0.1*synth.Bump(t, -0.025, 0.008) - 0.25*synth.Bump(t, 0.027, 0.01)
			return (1+0.05*breath)*qrs + 0.1*synth.Bump(t, -0.16, 0.022) + 0.24*synth.Bump(t, 0.28*math.Sqrt(period), 0.042)
		})
		at += period
	}
	return ecg
}
