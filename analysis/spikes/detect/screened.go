package detect

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

const (
	// The screened detector works on a copy of the trace in this band and at about this
	// rate, so that a score means the same at any sampling rate.
	screenedLowHz, screenedHighHz, screenedRate = 1, 70, 200
	// The background is measured over this long.
	screenedWindowSeconds = 12
)

type screened struct {
	bank      *bank
	threshold float64
	templates [][]float64
	work      sync.Pool
}

type screenedWork struct {
	bankWork
	scales
}

// NewScreened returns a detector of spikes and sharp waves that passes over the peaks of
// rhythms such as alpha, mu and spindles, and over electrode pops, muscle and stimulation.
//
// Each peak gets a score from how far it stands out of the channel's background, and out of
// the activity just before and after it. Options.Threshold is the least score, and 0 means 1.
// A hit's score is its Strength times the threshold, and does not depend on the threshold: the
// hits of a higher threshold can be picked from those of a lower one. rate is in Hz.
func NewScreened(rate float64, options Options) (*Detector, error) {
	if err := options.check(rate); err != nil {
		return nil, err
	}
	d := &screened{bank: newBank(rate, options.Mains), threshold: cmp.Or(options.Threshold, 1)}
	d.work.New = func() any { return new(screenedWork) }
	d.bank.add(0, 2*screenedHighHz, screenedRate, func(hz float64) float64 {
		return 1 / (1 + math.Pow(screenedLowHz/hz, 4)) / (1 + math.Pow(hz/screenedHighHz, 8))
	})
	d.templates = peakTemplates(d.bank.bands[0].rate)
	return &Detector{d}, nil
}

func (d *screened) padding() float64 { return screenedWindowSeconds/2.0 + 1 }

func (d *screened) find(dst []Hit, x []float32) []Hit {
	w := d.work.Get().(*screenedWork)
	defer d.work.Put(w)
	return search(dst, x, d.bank.rate, func(x []float32) []Hit {
		d.measure(w, x)
		var hits []Hit
		for _, at := range w.peaks() {
			if w.inTrain(at) {
				continue
			}
			strength := w.contrasts(at, d.templates).score() / d.threshold
			if strength >= 1 {
				hits = append(hits, Hit{Time: float64(at) / w.rate, Kind: Spike, Strength: strength})
			}
		}
		hits = slices.DeleteFunc(strongest(hits), func(h Hit) bool { return artefact(x, d.bank.rate, d.bank.mains, h.Time) })
		for i := range hits {
			hits[i].moveToPeak(x, d.bank.rate, d.bank.mains)
		}
		return hits
	})
}

// measure fills w with the band-passed copy of x at each scale.
func (d *screened) measure(w *screenedWork, x []float32) {
	w.rate = d.bank.bands[0].rate
	w.whole.values = resized(w.whole.values, d.bank.outputs(0, len(x)))
	d.bank.apply(&w.bankWork, x, func(_, first int, z []complex128) {
		for i, v := range z {
			w.whole.values[first+i] = float32(real(v))
		}
	})
	w.split()
}
