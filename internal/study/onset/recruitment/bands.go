package recruitment

// band indexes the frequency bands, from the lowest.
type band int

const (
	delta band = iota
	theta
	alpha
	beta
	lowGamma
	gamma
	highGamma
	// sharp is no Fourier band: its power is the highest square of the spikeFilter's output in a Step.
	sharp
	bands
)

// bandTops holds the highest frequency of each band, in Hz. Bins lie every 2 Hz from 2 Hz.
var bandTops = [sharp]int{2, 6, 12, 24, 44, 78, 140}

// view is one way in which a trace may change: a rise or a fall of the mean log power of some neighbouring bands.
type view struct {
	from, to band
	falls    bool
	// usualSpread is the SD of its level over a second in a typical normal channel, in natural logarithms of power.
	usualSpread float64
}

// views lists each band alone, in order, for rhythms and spikes; runs of bands, for discharges that
// are broad or change their pitch; and a fall of the slower bands together, for attenuation.
var views = [...]view{
	{from: delta, to: delta, usualSpread: 0.8},
	{from: theta, to: theta, usualSpread: 0.7},
	{from: alpha, to: alpha, usualSpread: 0.65},
	{from: beta, to: beta, usualSpread: 0.55},
	{from: lowGamma, to: lowGamma, usualSpread: 0.5},
	{from: gamma, to: gamma, usualSpread: 0.45},
	{from: highGamma, to: highGamma, usualSpread: 0.45},
	{from: sharp, to: sharp, usualSpread: 0.55},
	{from: delta, to: beta, usualSpread: 0.45},
	{from: theta, to: lowGamma, usualSpread: 0.4},
	{from: beta, to: gamma, usualSpread: 0.4},
	{from: delta, to: lowGamma, falls: true, usualSpread: 0.38},
}

// of is the view of a frame's log powers, signed so that the change looked for is positive.
func (v view) of(logs *bandPowers) float64 {
	var sum float64
	for _, y := range logs[v.from : v.to+1] {
		sum += y
	}
	if v.falls {
		sum = -sum
	}
	return sum / float64(v.to-v.from+1)
}
