package channelcheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"ictus/internal/numeric/order"
)

// Signal tells how alike the channels' signals are. Contacts that are neighbours in the
// brain correlate more than distant ones, whatever their numbers. A nil Signal shows nothing.
type Signal struct {
	rows [][]float64 // by channel, with mean 0 and length 1; nil where flat or not read
}

// NewSignal takes the same stretch of each channel, band-passed and at one rate. A row is nil
// for a channel that was not read. It takes out what the common channels share, which is the
// reference's own signal.
func NewSignal(samples [][]float32, common []int) *Signal {
	const clip = 4 // standard deviations, so that one artefact does not decide
	s := &Signal{rows: make([][]float64, len(samples))}
	shared := medianSignal(samples, common)
	for i, row := range samples {
		if len(row) < len(shared) || len(shared) == 0 || slices.Min(row) == slices.Max(row) {
			continue
		}
		x := make([]float64, len(shared))
		for t := range x {
			x[t] = float64(row[t]) - shared[t]
		}
		mean, sd := stat.MeanStdDev(x, nil)
		if !(sd > 0) {
			continue
		}
		for t := range x {
			x[t] = max(-clip, min(clip, (x[t]-mean)/sd))
		}
		floats.Scale(1/floats.Norm(x, 2), x)
		s.rows[i] = x
	}
	return s
}

func medianSignal(samples [][]float32, channels []int) []float64 {
	if len(channels) == 0 {
		return nil
	}
	length := math.MaxInt
	for _, i := range channels {
		length = min(length, len(samples[i]))
	}
	median, column := make([]float64, length), make([]float64, len(channels))
	for t := range median {
		for k, i := range channels {
			column[k] = float64(samples[i][t])
		}
		slices.Sort(column) // in place, so that no copy is made for each sample
		median[t] = order.Quantile(column, 0.5, order.Lower)
	}
	return median
}

// likeness holds the correlations within one electrode, by the contacts' numbers.
type likeness struct {
	rows map[int][]float64
	// distant is the median correlation of contacts that are not next in number.
	distant float64
}

// likenessOn reports false where too few of the contacts have a signal.
func (s *Signal) likenessOn(e Electrode) (likeness, bool) {
	const farthestLag = 40
	l := likeness{rows: map[int][]float64{}}
	for k, i := range e.Channels {
		if s != nil && s.rows[i] != nil {
			l.rows[e.Numbers[k]] = s.rows[i]
		}
	}
	var distant []float64
	for lag := 3; lag <= farthestLag; lag++ {
		distant = append(distant, l.atLag(lag, nil)...)
	}
	l.distant = order.Quantile(distant, 0.5, order.Lower)
	return l, len(l.atLag(1, nil)) >= 4 && len(distant) >= 3
}

// atLag returns the correlations of contacts n and n+lag, for each n that keep accepts.
func (l likeness) atLag(lag int, keep func(n int) bool) []float64 {
	var r []float64
	for n, a := range l.rows {
		if b := l.rows[n+lag]; b != nil && (keep == nil || keep(n)) {
			r = append(r, floats.Dot(a, b))
		}
	}
	slices.Sort(r)
	return r
}

// excess is by how much those contacts are more alike, on average, than distant ones.
func (l likeness) excess(lag int, keep func(n int) bool) float64 {
	r := l.atLag(lag, keep)
	if len(r) == 0 {
		return 0
	}
	return stat.Mean(r, nil) - l.distant
}

// clearExcess is an excess correlation that chance does not reach in some seconds of signal.
const clearExcess = 0.25

func (s *Signal) showsNeighbours(e Electrode) bool {
	l, ok := s.likenessOn(e)
	return ok && l.excess(1, nil) >= clearExcess
}

// looksUnused reports whether an electrode's neighbours are no more alike than its distant
// contacts, in a recording where those of most other electrodes clearly are.
func (s *Signal) looksUnused(e Electrode, all []Electrode) bool {
	const none = 0.03
	l, ok := s.likenessOn(e)
	if !ok || len(l.rows) < 6 || math.Abs(l.excess(1, nil)) > none {
		return false
	}
	showing := 0
	for _, other := range all {
		if other.Name != e.Name && s.showsNeighbours(other) {
			showing++
		}
	}
	return showing > 0 && 2*showing >= len(all)-1
}

// rowLength returns the row length that the signal shows, or 0 for one line of contacts. It reports
// false where the signal shows neither.
//
// In a grid with rows of c, contacts n and n+c are nearly as alike as n and n+1, and more than
// n and n+c/2. The last contact of a row and the first of the next are not alike.
func (s *Signal) rowLength(e Electrode) (columns int, shown bool) {
	l, ok := s.likenessOn(e)
	along := l.excess(1, nil)
	if !ok || along < clearExcess {
		return 0, false
	}
	best, line := 0.0, true
	for _, length := range []int{4, 5, 6, 8, 10, 12, 16} {
		atEnd := func(n int) bool { return n%length == 0 }
		if 2*length > e.size() || len(l.atLag(1, atEnd)) == 0 {
			continue
		}
		rise := (l.excess(length, nil) - l.excess(length/2, nil)) / along
		ridge := (l.excess(length, nil) - max(l.excess(length-1, nil), l.excess(length+1, nil))) / along
		fall := 1 - l.excess(1, atEnd)/along
		if rise > 0.15 && ridge > 0.05 && fall > 0.4 && rise+fall > best {
			columns, best = length, rise+fall
		}
		if slices.Contains(usualRows(e.size()), length) && (rise > 0.15 || ridge > 0.1) {
			line = false
		}
	}
	return columns, columns > 0 || line
}
