package epileptogenicity

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Image is the result of testing the places of a Sampling.
type Image struct {
	T   [][]float32 // latency x place; NaN where the place is not sampled
	DoF []float64   // degrees of freedom at each latency, NaN where nothing is sampled

	sampling *Sampling
	families []family // one a latency
}

// TestImage interpolates the channels' features to the places of sampling, and
// tests each place as TestChannels tests a channel. Where any of a channel's
// samples is flat, has a NaN or has fewer than MinWindows values, the image at
// that latency is the one made without the channel. If the remaining channels
// differ in their number of windows, the first ones that they all have are used.
func TestImage(ctx context.Context, sampling *Sampling, seizures ...Samples) (*Image, error) {
	if err := checkShapes(seizures); err != nil {
		return nil, err
	}
	switch {
	case sampling == nil || sampling.space == nil:
		return nil, errors.New("there is no anatomy to map on: open the anatomy and the contacts")
	case sampling.err != nil:
		return nil, sampling.err
	case sampling.channels != len(seizures[0].Baseline):
		return nil, fmt.Errorf("there are %d positions for %d channels: give each channel one, NaN where it is unknown", sampling.channels, len(seizures[0].Baseline))
	}
	latencies := len(seizures[0].Ictal)
	im := &Image{
		T: make([][]float32, latencies), DoF: slices.Repeat([]float64{math.NaN()}, latencies),
		sampling: sampling, families: make([]family, latencies),
	}
	var f *field
	for latency := range latencies {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		im.T[latency] = blank(sampling.Places())
		usable := usableChannels(seizures, latency)
		if !slices.Contains(usable, true) {
			continue
		}
		if f == nil || !slices.Equal(usable, f.usable) {
			f = newField(sampling, seizures, usable)
		}
		tests := f.test(im.T[latency], sampling.reached, seizures, latency)
		if tests.places > 0 {
			im.families[latency], im.DoF[latency] = tests, tests.dof
		}
	}
	return im, nil
}

func blank(places int) []float32 { return slices.Repeat([]float32{float32(math.NaN())}, places) }

// field is what the latencies with the same usable channels have in common.
type field struct {
	usable     []bool
	channels   float64 // the usable ones that reach some place
	weights    weights
	fades      []float64 // one a row
	baselines  []moments // one a seizure
	curvatures curvatures
}

// newField takes the smoothness from the baselines' residuals, which hold most
// of the windows and none of the seizure's own spatial pattern.
func newField(s *Sampling, seizures []Samples, usable []bool) *field {
	f := &field{usable: usable, weights: s.space.smoothed(s.closeness.among(usable))}
	f.channels = f.weights.channels(s.channels)
	f.fades = make([]float64, len(s.reached))
	for row := range f.fades {
		f.fades[row] = s.space.fade(s.closeness.largest(row, usable))
	}
	noise := zeros(s.channels, s.channels)
	for _, seizure := range seizures {
		baseline := newMoments(seizure.Baseline, usable)
		f.baselines = append(f.baselines, baseline)
		floats.AddScaled(noise.Data, 1/(baseline.windows-1), baseline.products.Data)
	}
	f.curvatures = s.space.curvatures(newResiduals(f.weights, noise))
	return f
}

// test sets t at the sampled places. Row i of the weights is the place reached[i].
func (f *field) test(t []float32, reached []int32, seizures []Samples, latency int) family {
	var c contrast
	effects, covariances := make([]float64, len(f.usable)), zeros(len(f.usable), len(f.usable))
	for i, baseline := range f.baselines {
		ictal := newMoments(seizures[i].Ictal[latency], f.usable)
		floats.Add(effects, ictal.means)
		floats.Sub(effects, baseline.means)
		floats.Add(ictal.products.Data, baseline.products.Data)
		floats.AddScaled(covariances.Data, c.addSizes(baseline.windows, ictal.windows, seizures[i].Noise), ictal.products.Data)
	}
	s := search{curvatures: f.curvatures, dof: c.dof()}
	for i, place := range reached {
		row := f.weights.row(i)
		c.effect, c.variance = mix(row, effects), variance(row, covariances)
		if value := c.t(); !math.IsNaN(value) {
			t[place] = float32(f.fades[i] * value)
			s.places++
		}
	}
	return family{s, c.drift.null(), f.channels}
}

// family is the tests of an image at one latency, on real background. Background exceeds a threshold in two ways,
// and the likelier gives p. The whole field varies, more widely than on stationary noise. And single channels
// have rare bursts, which make the heavy tail; those are as many as the channels, however many places share them.
type family struct {
	search
	null     null
	channels float64
}

// family is empty if there is no such latency.
func (im *Image) family(latency int) family {
	if latency < 0 || latency >= len(im.families) {
		return family{}
	}
	return im.families[latency]
}

// Threshold is the t above which a place is significant at the family-wise level
// alpha, at the latency with that index. On stationary noise that would be the lower of
// the Bonferroni threshold over the sampled places and that of a random field as smooth
// as the residuals (Worsley et al. 1996). It is widened for the drift of real background,
// and is no lower than the threshold of the channels that reach the image. It is NaN where
// nothing is sampled, there is no such latency, or alpha is not between 0 and 1.
func (im *Image) Threshold(latency int, alpha float64) float64 {
	f := im.family(latency)
	nominal := f.threshold(alpha)
	if math.IsNaN(nominal) {
		return nominal
	}
	return max(f.null.width()*nominal, f.null.threshold(alpha/f.channels))
}

// P is the one-sided, family-wise p of the value t: the inverse of Threshold.
// It allows for the drift of real background, like that of TestChannels.
func (im *Image) P(latency int, t float64) float64 {
	f := im.family(latency)
	if f.places == 0 || math.IsNaN(t) {
		return math.NaN()
	}
	return min(1, max(f.p(t/f.null.width()), f.channels*f.null.p(t)))
}

// Sampled reports whether the place has a t value at any latency.
func (im *Image) Sampled(place int) bool {
	return slices.ContainsFunc(im.T, func(t []float32) bool {
		return place >= 0 && place < len(t) && !math.IsNaN(float64(t[place]))
	})
}

// Delay returns, for each place, the first of the latencies at which it is
// significant twice running. It is NaN where it never is, or is not sampled.
func (im *Image) Delay(latencies []float64, alpha float64) []float32 {
	if len(im.families) == 0 {
		return nil
	}
	delays := blank(im.sampling.Places())
	// Going backwards leaves the earliest.
	for l := min(len(im.T), len(latencies)) - 2; l >= 0; l-- {
		now, next := im.Threshold(l, alpha), im.Threshold(l+1, alpha)
		for _, place := range im.sampling.reached {
			if float64(im.T[l][place]) > now && float64(im.T[l+1][place]) > next {
				delays[place] = float32(latencies[l])
			}
		}
	}
	return delays
}
