package detect

import (
	"cmp"
	"iter"
	"slices"
)

// search appends the hits that find returns for each stretch of x.
func search(dst []Hit, x []float32, rate float64, find func(stretch []float32) []Hit) []Hit {
	for first, stretch := range stretches(x, int(rate/2)) {
		seconds := float64(len(stretch)) / rate
		if seconds < 1 {
			continue
		}
		for _, hit := range strongest(find(stretch)) {
			if hit.Time >= edgeSeconds && hit.Time <= seconds-edgeSeconds {
				hit.Time += float64(first) / rate
				dst = append(dst, hit)
			}
		}
	}
	return dst
}

// usable is false for NaN, and for values that no amplifier gives.
func usable(v float32) bool {
	const limit = 1e9 // µV
	return v*v < limit*limit
}

// stretches yields the start and the samples of each part of x that is usable
// and has no run of flat equal values.
func stretches(x []float32, flat int) iter.Seq2[int, []float32] {
	return func(yield func(int, []float32) bool) {
		first := 0
		for i := 0; i < len(x); i++ {
			// Equal neighbours are common and unpredictable, so a far sample is tried first.
			v, end := x[i], i+1
			if usable(v) {
				if i+flat > len(x) || x[i+flat-1] != v {
					continue
				}
				for end < len(x) && x[end] == v {
					end++
				}
				if end-i < flat {
					i = end - 1
					continue
				}
			}
			if i > first && !yield(first, x[first:i]) {
				return
			}
			first, i = end, end-1
		}
		if first < len(x) {
			yield(first, x[first:])
		}
	}
}

// strongest returns, in time order, the hits that have no stronger one of their
// kind within sameEventSeconds. The rule is local, so chunking cannot change it.
func strongest(hits []Hit) []Hit {
	slices.SortStableFunc(hits, func(a, b Hit) int { return cmp.Compare(a.Time, b.Time) })
	var kept []Hit
	for i, hit := range hits {
		beaten := false
		for j := i - 1; !beaten && j >= 0 && hit.Time-hits[j].Time <= sameEventSeconds; j-- {
			beaten = hits[j].Kind == hit.Kind && hits[j].Strength >= hit.Strength
		}
		for j := i + 1; !beaten && j < len(hits) && hits[j].Time-hit.Time <= sameEventSeconds; j++ {
			beaten = hits[j].Kind == hit.Kind && hits[j].Strength > hit.Strength
		}
		if !beaten {
			kept = append(kept, hit)
		}
	}
	return kept
}
