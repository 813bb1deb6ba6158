package detect

import "math"

// scales holds one stretch at the screened detector's rate, and what is left of it
// without its slow waves.
type scales struct {
	rate float64
	// whole is the signal. broad lacks what is slower than a sharp wave, and fine what is
	// slower than a spike.
	whole, broad, fine scale
	sums               []float64 // of whole before each index
}

// scale is a signal with the means to tell its usual size anywhere.
type scale struct {
	values []float32
	// logSums holds the sum of the values' logSize before each index.
	logSums []int64
}

// split derives all else from whole.values.
func (s *scales) split() {
	const broadSeconds, fineSeconds = 0.2, 0.045
	s.sums = resized(s.sums, len(s.whole.values)+1)
	var sum float64
	for i, v := range s.whole.values {
		sum += float64(v)
		s.sums[i+1] = sum
	}
	s.lessMean(&s.broad, broadSeconds)
	s.lessMean(&s.fine, fineSeconds)
	s.whole.sumLogs()
	s.broad.sumLogs()
	s.fine.sumLogs()
}

func (s *scales) samples(seconds float64) int { return int(math.Round(seconds * s.rate)) }

// lessMean sets a scale to the signal less its moving mean over so many seconds.
func (s *scales) lessMean(out *scale, seconds float64) {
	x := s.whole.values
	out.values = resized(out.values, len(x))
	half := int(seconds * s.rate / 2)
	share := 1 / float64(2*half+1)
	clear(out.values)
	for i := half; i < len(x)-half; i++ {
		out.values[i] = x[i] - float32(share*(s.sums[i+half+1]-s.sums[i-half]))
	}
	// The ends are too distorted to be searched, but they count towards the background.
	copy(out.values, out.values[half:2*half])
	copy(out.values[len(x)-half:], out.values[len(x)-2*half:])
}

// logSize is the bits of a value's modulus, which rise with its logarithm to within 6 %.
func logSize(v float32) int64 { return int64(math.Float32bits(v) << 1 >> 1) }

func (s *scale) sumLogs() {
	s.logSums = resized(s.logSums, len(s.values)+1)
	var sum int64
	for i, v := range s.values {
		sum += logSize(v)
		s.logSums[i+1] = sum
	}
}

// level returns the geometric mean of the modulus over n values from first, moved to lie within
// the signal. Spikes hardly raise it. It is scaled to be the SD of Gaussian noise.
func (s *scale) level(first, n int) float64 {
	const gaussianShare, leastMicrovolts = 0.53, 1e-15
	n = min(n, len(s.values))
	first = min(max(first, 0), len(s.values)-n)
	mean := (s.logSums[first+n] - s.logSums[first]) / int64(n)
	return max(float64(math.Float32frombits(uint32(mean)))/gaussianShare, leastMicrovolts)
}

func (s *scale) size(at int) float64 { return math.Abs(float64(s.values[at])) }

// largest returns the greatest modulus from one index to another, within the signal.
func (s *scale) largest(from, to int) float64 {
	var largest int64
	for i := max(from, 0); i <= min(to, len(s.values)-1); i++ {
		largest = max(largest, logSize(s.values[i]))
	}
	return float64(math.Float32frombits(uint32(largest)))
}

// background returns the level of a scale over the long window about an index.
func (s *scales) background(of *scale, at int) float64 {
	n := s.samples(screenedWindowSeconds)
	return of.level(at-n/2, n)
}

// peaks returns the indices that are worth scoring: the largest of the broad scale within 30 ms,
// where that or the fine scale is well over its background.
func (s *scales) peaks() []int {
	const broadSDs, fineSDs, apartSeconds = 3.2, 4, 0.03
	step, apart, edge := s.samples(0.25), s.samples(apartSeconds), s.samples(edgeSeconds)
	var peaks []int
	for from, end := edge, len(s.whole.values)-edge; from < end; from += step {
		broad := broadSDs * s.background(&s.broad, from+step/2)
		fine := fineSDs * s.background(&s.fine, from+step/2)
		for i := from; i < min(from+step, end); i++ {
			size := s.broad.size(i)
			if (size > broad || s.fine.size(i) > fine) && size >= s.broad.largest(i-apart, i+apart) && !s.trails(i) {
				peaks = append(peaks, i)
			}
		}
	}
	return peaks
}

// trails reports whether a peak is so much blunter than one nearby that it is taken for a
// part of that: its slow wave, or the ringing of the filters.
func (s *scales) trails(at int) bool {
	const ratio, ownSeconds, beforeSeconds, afterSeconds = 3, 0.02, 0.45, 0.3
	own := s.samples(ownSeconds)
	return s.fine.largest(at-s.samples(beforeSeconds), at+s.samples(afterSeconds)) > ratio*s.fine.largest(at-own, at+own)
}
