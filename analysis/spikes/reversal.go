package spikes

import (
	"context"
	"math/rand/v2"

	"ictus/analysis/internal/gemm"
	"ictus/analysis/stats"
)

const (
	// draws is the number of averages, the true one included. So many let a spike
	// of two samples pass the false discovery rate.
	draws = 2000
	// testRate is the least rate at which they are formed, ample for 30 Hz.
	testRate = 128
)

// reversals describes averages in which random epochs have their sign reversed.
// Draw 0 is the true average.
type reversals struct {
	first, step int         // the samples tested
	power       [][]float32 // tested sample x draw: the sum of squares over electrodes
	peaks       [][]float32 // electrode x draw: the height near the trigger, in standard errors
	overall     []float32   // by draw: the greatest of peaks
}

func reverseSigns(ctx context.Context, stacks []stack, t timing, seed uint64) (*reversals, error) {
	epochs, rng := len(stacks[0].rows), rand.New(rand.NewPCG(seed, 0))
	signs := gemm.New[float32](epochs, draws)
	for i := range signs.Data {
		if signs.Data[i] = 1; i%draws > 0 && rng.Uint64()&1 == 0 {
			signs.Data[i] = -1
		}
	}
	step := max(int(t.rate/testRate), 1)
	r := &reversals{first: t.centre() % step, step: step, overall: make([]float32, draws)}
	for i := r.first; i < t.samples; i += step {
		r.power = append(r.power, make([]float32, draws))
	}
	first, last := t.around(peakSeconds)
	data, means := gemm.New[float32](len(r.power), epochs), gemm.New[float32](len(r.power), draws)
	for _, s := range stacks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clear(data.Data)
		for e, row := range s.rows {
			for k, i := 0, r.first; i < len(row); k, i = k+1, i+step {
				data.Data[k*epochs+e] = row[i]
			}
		}
		gemm.Float32.Product(means, 1/float32(max(s.count, 1)), data, signs, 0)
		peaks, precision := make([]float32, draws), float32(s.precision())
		for k, power := range r.power {
			for d, v := range means.Row(k) {
				power[d] += v * v
			}
			if i := r.first + k*step; i >= first && i <= last {
				for d, v := range means.Row(k) {
					peaks[d] = max(peaks[d], abs(v)*precision)
				}
			}
		}
		for d, peak := range peaks {
			r.overall[d] = max(r.overall[d], peak)
		}
		r.peaks = append(r.peaks, peaks)
	}
	return r, nil
}

// chance is the share of the draws that reach a value, rounding aside.
func chance(drawn []float32, value float32) float64 {
	count := 0
	for _, v := range drawn {
		if v >= value*(1-1e-5) {
			count++
		}
	}
	return float64(count) / float64(len(drawn))
}

// consistent gives each sample the result of the nearest one tested.
func (r *reversals) consistent(t timing) []bool {
	p := make([]float64, len(r.power))
	for k, power := range r.power {
		p[k] = chance(power, power[0])
	}
	found, all := stats.Discoveries(p, level), make([]bool, t.samples)
	for i := range all {
		all[i] = found[min(max(i-r.first+r.step/2, 0)/r.step, len(found)-1)]
	}
	return all
}
