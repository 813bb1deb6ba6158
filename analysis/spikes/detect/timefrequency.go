package detect

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

const (
	rowsPerOctave = 12
	// The rows reach beyond the events sought, so that a blob's height can be measured.
	lowestRowHz, highestRowHz = 4, 640
	lowestSpikeHz             = 8
	// impulseCycles is the width of an impulse's power at half height.
	impulseCycles = 1.68
)

type timeFrequency struct {
	bank      *bank
	hz        []float64
	threshold float64
	work      sync.Pool
}

type planeWork struct {
	bankWork
	rows []row
}

// NewTimeFrequency returns the detector of spikes and oscillations of Roehri et
// al. (2016). Analytic wavelets (f/f0)²⁰ exp(-10 (f/f0)²), 12 an octave, give a
// plane in which each row's power is divided by the trimmed variance of its real
// part over 15 s. A local maximum above the threshold is then judged by its extent
// at half height. A spike is under 1.3 times as long as an impulse and at least 11
// rows tall; an oscillation is at least 1.4 times as long and under 10 rows tall.
//
// rate and mains are in Hz. Oscillations are found up to about 0.42 of the rate. A
// mains of 0 removes no hum, and a threshold of 0 means 40.
func NewTimeFrequency(rate, mains, threshold float64) (Detector, error) {
	if err := checkSettings(rate, mains, threshold); err != nil {
		return nil, err
	}
	d := &timeFrequency{bank: newBank(rate, mains), threshold: cmp.Or(threshold, DefaultTimeFrequencyThreshold)}
	for f0 := float64(lowestRowHz); f0 <= min(highestRowHz, 0.46*rate); f0 *= math.Exp2(1.0 / rowsPerOctave) {
		d.hz = append(d.hz, f0)
		d.bank.add(0.3*f0, 1.9*f0, 2*f0, func(hz float64) float64 {
			r := hz / f0
			return math.Exp(20*math.Log(r) - 10*(r*r-1))
		})
	}
	d.work.New = func() any { return &planeWork{rows: make([]row, len(d.hz))} }
	return d, nil
}

func (d *timeFrequency) Padding() float64 { return backgroundSeconds/2.0 + knotSeconds + 0.5 }

func (d *timeFrequency) Find(dst []Hit, x []float32) []Hit {
	w := d.work.Get().(*planeWork)
	defer d.work.Put(w)
	return search(dst, x, d.bank.rate, func(x []float32) []Hit {
		// The plane is far larger than the signal, so it is made a piece at a time.
		const pieceSeconds = 120
		piece, padding := int(pieceSeconds*d.bank.rate), int(d.Padding()*d.bank.rate)
		var hits []Hit
		for at := 0; at < len(x); at += piece {
			first := max(at-padding, 0)
			d.measure(w, x[first:min(at+piece+padding, len(x))])
			for _, hit := range strongest(d.blobs(w.rows)) {
				hit.Time += float64(first) / d.bank.rate
				// Pieces overlap a little, and search drops what is found twice.
				if t := hit.Time * d.bank.rate; t < float64(at)-d.bank.rate/20 || t > float64(at+piece) {
					continue
				}
				if hit.Kind == Spike {
					hit.moveToPeak(x, d.bank.rate, d.bank.mains)
				}
				hits = append(hits, hit)
			}
		}
		return hits
	})
}

// measure fills w.rows with the whitened plane of x.
func (d *timeFrequency) measure(w *planeWork, x []float32) {
	for i := range w.rows {
		r, n := &w.rows[i], d.bank.outputs(i, len(x))
		r.hz, r.rate = d.hz[i], d.bank.bands[i].rate
		r.power, r.squares = resized(r.power, n), resized(r.squares, n)
	}
	d.bank.apply(&w.bankWork, x, func(band, first int, z []complex128) {
		powers, squares := w.rows[band].power[first:][:len(z)], w.rows[band].squares[first:][:len(z)]
		for i, v := range z {
			powers[i], squares[i] = float32(power(v)), float32(real(v)*real(v))
		}
	})
	for i := range w.rows {
		w.rows[i].whiten()
	}
}

// blobs returns the plane's maxima that are spikes or oscillations.
func (d *timeFrequency) blobs(rows []row) []Hit {
	var hits []Hit
	floor := float32(0.9 * d.threshold) // the top may lie between samples
	for k := range rows {
		if rows[k].hz < lowestSpikeHz {
			continue
		}
		p := rows[k].power
		for i := 1; i < len(p)-1; i++ {
			if p[i] < floor || p[i] <= p[i-1] || p[i] < p[i+1] {
				continue
			}
			if hit := d.judge(rows, k, i); hit.Kind != "" {
				hits = append(hits, hit)
			}
		}
	}
	return hits
}

// judge classifies the maximum at index i of row k. It has no Kind if it is not an event.
func (d *timeFrequency) judge(rows []row, k, i int) Hit {
	r := &rows[k]
	offset, logTop := summit(r.logs(i))
	t, top := (float64(i)+offset)/r.rate, math.Exp(logTop)
	highest := k == len(rows)-1
	if top < d.threshold || rows[k-1].at(t) > top || !highest && rows[k+1].at(t) > top {
		return Hit{}
	}
	hit := Hit{Time: t, Strength: top / d.threshold, Hz: r.hz}
	length, height := r.width(i, top)*r.hz/impulseCycles, blobHeight(rows, k, t, top)
	switch {
	case length > 0 && length < 1.3 && height >= 11:
		hit.Kind = Spike
	case length >= 1.4 && height < 10 && !highest && !r.ringing(i):
		// Whitening tilts the blob, so its frequency is read from the amplitudes.
		hit.Hz, hit.Amplitude = ridge(rows, k, t)
		hit.Kind = oscillationKind(hit.Hz)
	}
	return hit
}

// blobHeight returns the number of rows about k whose power at t is over half of
// top. A blob that the plane's edge cuts is taken to be at least symmetric.
func blobHeight(rows []row, k int, t, top float64) int {
	below, above := 0, 0
	for k-below > 0 && rows[k-below-1].at(t) >= top/2 {
		below++
	}
	for k+above+1 < len(rows) && rows[k+above+1].at(t) >= top/2 {
		above++
	}
	if k+above+1 == len(rows) {
		above = max(above, below)
	}
	return below + 1 + above
}

// ridge returns the frequency and µV of the greatest amplitude at t within two rows of k.
func ridge(rows []row, k int, t float64) (hz, microvolts float64) {
	for j := k - 2; j <= min(k+2, len(rows)-1); j++ {
		r := &rows[j]
		if a := r.microvolts(r.at(t), min(int(t*r.rate), len(r.power)-1)); a > microvolts {
			hz, microvolts = r.hz, a
		}
	}
	return hz, microvolts
}

// ringing reports whether the power at i is so far under a neighbouring transient's
// that it may be the ringing of a mains notch.
func (r *row) ringing(i int) bool {
	const seconds, share = 0.5, 0.01
	reach := int(seconds * r.rate)
	return r.power[i] < share*slices.Max(r.power[max(i-reach, 0):min(i+reach+1, len(r.power))])
}

func oscillationKind(hz float64) Kind {
	switch {
	case hz < 24 || hz > 500:
		return ""
	case hz < 80:
		return Gamma
	case hz < 250:
		return Ripple
	}
	return FastRipple
}
