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
// rate is in Hz. Oscillations are found up to about 0.42 of the rate.
func NewTimeFrequency(rate float64, options Options) (*Detector, error) {
	if err := options.check(rate); err != nil {
		return nil, err
	}
	d := &timeFrequency{bank: newBank(rate, options.Mains), threshold: cmp.Or(options.Threshold, DefaultTimeFrequencyThreshold)}
	for f0 := float64(lowestRowHz); f0 <= min(highestRowHz, 0.46*rate); f0 *= math.Exp2(1.0 / rowsPerOctave) {
		d.hz = append(d.hz, f0)
		// At just two samples a cycle, a rhythm's real part would depend on where they fall.
		d.bank.add(0.3*f0, 1.9*f0, 2*f0+8, func(hz float64) float64 {
			r := hz / f0
			return math.Exp(20*math.Log(r) - 10*(r*r-1))
		})
	}
	d.work.New = func() any { return &planeWork{rows: make([]row, len(d.hz))} }
	return &Detector{d}, nil
}

func (d *timeFrequency) padding() float64 { return backgroundSeconds/2.0 + knotSeconds + 0.5 }

func (d *timeFrequency) find(dst []Hit, x []float32) []Hit {
	w := d.work.Get().(*planeWork)
	defer d.work.Put(w)
	return search(dst, x, d.bank.rate, func(x []float32) []Hit {
		// The plane is far larger than the signal, so it is made a piece at a time.
		const pieceSeconds = 120
		piece, padding := int(pieceSeconds*d.bank.rate), int(d.padding()*d.bank.rate)
		var hits []Hit
		for at := 0; at < len(x); at += piece {
			first := max(at-padding, 0)
			padded := x[first:min(at+piece+padding, len(x))]
			d.measure(w, padded)
			for _, hit := range strongest(d.blobs(padded, w.rows)) {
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

// blobs returns the maxima in the plane of x that are spikes or oscillations.
func (d *timeFrequency) blobs(x []float32, rows []row) []Hit {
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
			if hit := d.judge(x, rows, k, i); hit.Kind != "" {
				hits = append(hits, hit)
			}
		}
	}
	return hits
}

// judge classifies the maximum at index i of row k. It has no Kind if it is not an event.
func (d *timeFrequency) judge(x []float32, rows []row, k, i int) Hit {
	r := &rows[k]
	offset, logTop := summit(r.logs(i))
	t, top := (float64(i)+offset)/r.rate, math.Exp(logTop)
	highest := k == len(rows)-1
	if top < d.threshold || rows[k-1].at(t) > top || !highest && rows[k+1].at(t) > top {
		return Hit{}
	}
	hit := Hit{Time: t, Strength: top / d.threshold, Hz: r.hz}
	if d.ringing(r, i) {
		return Hit{}
	}
	length := r.width(i, top) * r.hz / impulseCycles
	height := func(power func(*row, float64) float64) int { return blobHeight(rows, k, t, power) }
	switch {
	case length > 0 && length < 1.3:
		// Whitening cuts a spike's blob in two at a background rhythm, such as alpha.
		if height((*row).at) >= 11 || height((*row).unwhitenedAt) >= 11 {
			hit.Kind = Spike
		}
	case length >= 1.4 && !highest && height((*row).at) < 10:
		// Whitening tilts the blob, so its frequency is read from the amplitudes.
		hit.Hz, hit.Amplitude = ridge(rows, k, t)
		if !sideLobe(x, d.bank.rate, hit, length) {
			hit.Kind = oscillationKind(hit.Hz)
		}
	}
	return hit
}

// blobHeight returns the number of rows about k whose power at t is over half of
// that row's. A blob that the plane's edge cuts is taken to be at least symmetric.
func blobHeight(rows []row, k int, t float64, power func(*row, float64) float64) int {
	half, below, above := power(&rows[k], t)/2, 0, 0
	for k-below > 0 && power(&rows[k-below-1], t) >= half {
		below++
	}
	for k+above+1 < len(rows) && power(&rows[k+above+1], t) >= half {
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
		if a := math.Sqrt(r.unwhitenedAt(t)); a > microvolts {
			hz, microvolts = r.hz, a
		}
	}
	return hz, microvolts
}

// ringing reports whether the power at i may be the ringing of the mains notches
// after a neighbouring transient. Its amplitude is the share of the row's band that
// they take: that of one notch in a narrow row, and of the whole comb in a wide one.
func (d *timeFrequency) ringing(r *row, i int) bool {
	const seconds, margin = 0.5, 2
	mains := d.bank.mains
	if mains == 0 || r.hz < 0.7*mains {
		return false
	}
	share := margin * notchHz * max(math.Sqrt(40)/r.hz, math.Sqrt(2*math.Pi)/mains)
	reach := int(seconds * r.rate)
	return r.power[i] < float32(share*share)*slices.Max(r.power[max(i-reach, 0):min(i+reach+1, len(r.power))])
}

// sideLobe reports whether an oscillation is so brief, and so small beside the
// transient under it, that it may be a side lobe of that transient's spectrum.
// The corners of a triangle give lobes of up to 4 % of its height.
func sideLobe(x []float32, rate float64, h Hit, length float64) bool {
	const longest, share, cycles = 2, 0.05, 3
	at, reach := min(int(h.Time*rate), len(x)-1), int(cycles*rate/h.Hz)
	under := x[max(at-reach, 0):min(at+reach+1, len(x))]
	return length < longest && h.Amplitude < share*float64(slices.Max(under)-slices.Min(under))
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
