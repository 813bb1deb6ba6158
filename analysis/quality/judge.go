package quality

import (
	"ictus/internal/numeric/order"
	"ictus/internal/numeric/spectrum"
)

// Verdict names a channel's fault.
type Verdict string

// The verdicts.
const (
	Good      Verdict = ""
	Flat      Verdict = "flat"
	Noisy     Verdict = "noisy"
	Mains     Verdict = "mains"
	Saturated Verdict = "saturated"
)

// fewestPeers is the number of live channels below which none is compared with the others.
const fewestPeers = 4

// Judge returns a verdict for each row. The rows are the same stretches of
// referential channels of one type, in µV and unfiltered; stretches may be joined
// end to end. Rate and mains are in Hz, and with mains 0 both 50 and 60 are tried.
//
// A fault counts where it fills the rows, so give 20 s or more, drawn from
// across the recording: a few seconds of muscle or clipping are otherwise one.
//
// Up to 64 windows of one to two seconds are measured, and "the others" is the
// median over channels. The first of these that holds is the verdict:
//
//   - Flat: in nine windows of ten the deviation is under 0.1 µV, or under both
//     2 µV and a fiftieth of the others'.
//   - Saturated: a twentieth of the samples rest at the channel's highest or lowest
//     value, and nine windows of ten have some.
//   - Mains: in three windows of four the line is stronger than all the rest of
//     the signal, and five times the others' in amplitude.
//   - Noisy: in nine windows of ten the floor of the spectrum at high frequencies
//     is five times the others' in amplitude, and the spectrum is nearly white.
//     Spikes and seizures fall with frequency, or have peaks, and so do not count.
//
// Mains and Noisy need four live channels and a rate of 128 Hz. A row that is
// shorter than one window is Good, and windows with a NaN are passed over.
func Judge(rows [][]float32, rate, mains float64) []Verdict {
	verdicts := make([]Verdict, len(rows))
	if spectrum.CheckRate(rate) != nil {
		return verdicts
	}
	m := newMeter(rate, mains)
	channels := make([]measures, len(rows))
	var deviations, lines, floors []float64
	for i, row := range rows {
		c := m.measure(row)
		if channels[i] = c; c.deviation >= silence {
			deviations, lines, floors = append(deviations, c.deviation), append(lines, c.line), append(floors, c.floor)
		}
	}
	deviation := order.Quantile(deviations, 0.5, order.Above)
	line := order.Quantile(lines, 0.5, order.Above)
	floor := order.Quantile(floors, 0.5, order.Above)
	compared := len(deviations) >= fewestPeers && rate >= 128
	for i, c := range channels {
		switch {
		case c.windows == 0:
		case c.deviation < max(silence, min(2, deviation/50)):
			verdicts[i] = Flat
		case c.clippedSamples >= 0.05 && c.clippedWindows >= 0.9:
			verdicts[i] = Saturated
		case !compared:
		case c.lineShare > 0.5 && c.line > 25*line:
			verdicts[i] = Mains
		case c.floor > 25*floor && c.whiteness > 0.4 && c.whiteness < 2.5:
			verdicts[i] = Noisy
		}
	}
	return verdicts
}

// silence is a deviation in µV below any amplifier's own noise.
const silence = 0.1
