package detect

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

const (
	envelopeLowHz, envelopeHighHz = 10, 60
	envelopeRate                  = 128 // Hz, at least
	envelopeWindowSeconds         = 5
)

type envelope struct {
	bank      *bank
	threshold float64
	work      sync.Pool
}

type envelopeWork struct {
	bankWork
	logs          []float64 // of the envelope
	sums, squares []float64 // of logs before each index
}

// NewEnvelope returns the spike detector of Janca et al. (2015). It takes the
// Hilbert envelope e of the 10-60 Hz band, and the mean μ and SD σ of ln e in a
// sliding window of 5 s. A spike is a maximum of e above
//
//	threshold · (exp(μ - σ²) + exp(μ)),
//
// the sum of the mode and median of a log-normal background. rate is in Hz.
func NewEnvelope(rate float64, options Options) (*Detector, error) {
	if err := options.check(rate); err != nil {
		return nil, err
	}
	d := &envelope{bank: newBank(rate, options.Mains), threshold: cmp.Or(options.Threshold, DefaultEnvelopeThreshold)}
	d.work.New = func() any { return new(envelopeWork) }
	// The gain of Butterworth filters of order 4, run both ways.
	d.bank.add(0, 2.5*envelopeHighHz, envelopeRate, func(hz float64) float64 {
		return 1 / (1 + math.Pow(envelopeLowHz/hz, 8)) / (1 + math.Pow(hz/envelopeHighHz, 8))
	})
	return &Detector{d}, nil
}

func (d *envelope) padding() float64 { return envelopeWindowSeconds/2.0 + 1 }

func (d *envelope) find(dst []Hit, x []float32) []Hit {
	w := d.work.Get().(*envelopeWork)
	defer d.work.Put(w)
	return search(dst, x, d.bank.rate, func(x []float32) []Hit {
		d.measure(w, x)
		hits := strongest(d.maxima(w))
		for i := range hits {
			hits[i].moveToPeak(x, d.bank.rate, d.bank.mains)
		}
		return hits
	})
}

// measure fills w with the log envelope of x and its running sums.
func (d *envelope) measure(w *envelopeWork, x []float32) {
	n := d.bank.outputs(0, len(x))
	w.logs, w.sums, w.squares = resized(w.logs, n), resized(w.sums, n+1), resized(w.squares, n+1)
	var sum, squares float64
	d.bank.apply(&w.bankWork, x, func(_, first int, z []complex128) {
		for i, v := range z {
			l := math.Log(power(v)) / 2
			sum, squares = sum+l, squares+l*l
			w.logs[first+i], w.sums[first+i+1], w.squares[first+i+1] = l, sum, squares
		}
	})
}

// maxima returns the envelope's maxima above the threshold.
func (d *envelope) maxima(w *envelopeWork) []Hit {
	rate, logs := d.bank.bands[0].rate, w.logs
	window := min(int(envelopeWindowSeconds*rate), len(logs))
	share, logThreshold := 1/float64(window), math.Log(d.threshold)
	var hits []Hit
	for i := 1; i < len(logs)-1; i++ {
		from := min(max(i-window/2, 0), len(logs)-window)
		mean := share * (w.sums[from+window] - w.sums[from])
		// The threshold is over threshold·exp(μ), which few samples come near.
		const betweenSamples = 0.2
		if logs[i]+betweenSamples < mean+logThreshold || logs[i] <= logs[i-1] || logs[i] < logs[i+1] {
			continue
		}
		if echo(logs, i, rate) {
			continue
		}
		variance := share*(w.squares[from+window]-w.squares[from]) - mean*mean
		offset, top := summit(logs[i-1], logs[i], logs[i+1])
		if strength := math.Exp(top-mean) / (d.threshold * (1 + math.Exp(-variance))); strength >= 1 {
			hits = append(hits, Hit{Time: (float64(i) + offset) / rate, Kind: Spike, Strength: strength})
		}
	}
	return hits
}

// echo reports whether the log envelope at i is so far under a neighbouring spike's
// that it may be the filters' ringing.
func echo(logs []float64, i int, rate float64) bool {
	const seconds, ratio = 0.4, 10
	reach := int(seconds * rate)
	return slices.Max(logs[max(i-reach, 0):min(i+reach+1, len(logs))])-logs[i] > math.Log(ratio)
}

// power is |z|², kept above 0 so that it has a logarithm.
func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) + 1e-30 }
