package frames

import "slices"

// In seconds: a run of missing samples shorter than bridgedSeconds becomes a line, and
// a longer one keeps the value before it for up to heldSeconds.
const (
	bridgedSeconds = 0.1
	heldSeconds    = 4
)

func notFinite(v float32) bool { return v*0 != 0 }

// mend replaces NaN and infinities, since one would spread through every filter. Zero
// would not do: on a channel with an offset it is a spike. The result does not depend on
// the window, since read gives the samples around it, of which there are total.
func mend(x []float32, first, total int64, rate float64, read func(dst []float32, first int64) error) error {
	if !slices.ContainsFunc(x, notFinite) {
		return nil
	}
	bridged, held := max(2, int(bridgedSeconds*rate)), max(2, int(heldSeconds*rate))
	from, to := first, first+int64(len(x))
	if notFinite(x[0]) {
		from = max(0, from-int64(held))
	}
	if notFinite(x[len(x)-1]) {
		to = min(total, to+int64(bridged))
	}
	wide := x
	if int(to-from) > len(x) {
		wide = make([]float32, to-from)
		if err := read(wide, from); err != nil {
			return err
		}
	}
	for start := 0; start < len(wide); start++ {
		end := start
		for end < len(wide) && notFinite(wide[end]) {
			end++
		}
		run := wide[start:end]
		clear(run)
		switch short := len(run) < bridged && end < len(wide); {
		case short && start > 0:
			for i := range run {
				run[i] = wide[start-1] + (wide[end]-wide[start-1])*float32(i+1)/float32(len(run)+1)
			}
		case short:
			fill(run, wide[end])
		case start > 0:
			fill(run[:min(len(run), held)], wide[start-1])
		}
		start = end
	}
	copy(x, wide[first-from:])
	return nil
}

func fill(x []float32, value float32) {
	for i := range x {
		x[i] = value
	}
}
