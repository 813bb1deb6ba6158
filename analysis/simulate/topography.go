package simulate

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"ictus/analysis/dsp"
)

// Topography measures a patch's field on some channels as an analyst would, with the
// background in it. Of the truth it uses only the times.
//
// For spikes it is the mean at the peaks of the first 20, whose number it also returns.
// For fast activity it is the pattern whose power rose most from before the patch's
// From, which must leave 4 s on either side; its sign and size are arbitrary.
func (r *Recording) Topography(patch int, channels []int) (topography []float64, spikes int, err error) {
	const averaged = 20
	if patch < 0 || patch >= len(r.Truth) || len(channels) == 0 || slices.Min(channels) < 0 || slices.Max(channels) >= len(r.Data) {
		return nil, 0, errors.New("the recording has no such patch or channel")
	}
	truth := r.Truth[patch]
	band := truth.Patch.Activity.Band()
	filter, err := dsp.NewFilter(dsp.FilterSpec{HighPass: band.Low, LowPass: band.High}, rate)
	if err != nil {
		return nil, 0, err
	}
	rows := make([][]float32, len(channels))
	for i, c := range channels {
		rows[i] = slices.Clone(r.Data[c])
	}
	filter.Apply(rows)
	if truth.Patch.Activity == FastActivity {
		topography, err = risen(rows, int(truth.Patch.From*rate))
		return topography, 0, err
	}
	times := truth.Spikes[:min(averaged, len(truth.Spikes))]
	if len(times) == 0 {
		return nil, 0, errors.New("the patch did not spike: simulate for longer")
	}
	topography = make([]float64, len(rows))
	for i, row := range rows {
		for _, at := range times {
			topography[i] += float64(row[int(at*rate)]) / float64(len(times))
		}
	}
	return topography, len(times), nil
}

// risen returns the leading eigenvector of the covariance after a sample less that before.
func risen(rows [][]float32, start int) ([]float64, error) {
	const margin, stride = rate, 4 // the band is far below the rate
	if start < 4*rate || len(rows[0])-start < 4*rate {
		return nil, errors.New("fast activity is measured against the rest before it: leave 4 s of each")
	}
	change := mat.NewSymDense(len(rows), nil)
	for _, part := range []struct {
		from, to int
		sign     float64
	}{{margin, start - margin, -1}, {start + margin, len(rows[0]) - margin, 1}} {
		n := (part.to - part.from) / stride
		x := mat.NewDense(len(rows), n, nil)
		for k := range n {
			at, mean := part.from+stride*k, 0.0
			for _, row := range rows {
				mean += float64(row[at]) / float64(len(rows))
			}
			for i, row := range rows {
				x.Set(i, k, float64(row[at])-mean)
			}
		}
		change.SymRankK(change, part.sign/float64(n), x)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(change, true) {
		return nil, errors.New("the channels' covariance has gaps")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	return mat.Col(nil, len(rows)-1, &vectors), nil
}
