package kernel

// Lanes is the number of signals that a recursive filter advances together.
const Lanes = 16

// Frame holds one sample of each lane.
type Frame = [Lanes]float64

// Section is the second-order filter (1 + B1/z + 1/z²) / (1 + A1/z + A2/z²).
// Butterworth and notch sections all have this form, up to a gain.
type Section struct{ B1, A1, A2 float64 }

// State is a section's memory in direct form II, the latest value first.
type State = [2]Frame

// The implementations in use. Those that move samples take a multiple of four.
var (
	biquad  = biquadPortable
	gather  = gatherPortable
	scatter = scatterPortable
)

// Biquad filters the frames in place, from the last to the first if backward.
func Biquad(frames []Frame, section *Section, state *State, backward bool) {
	biquad(frames, [3]float64{section.B1, section.A1, section.A2}, state, backward)
}

func biquadPortable(frames []Frame, section [3]float64, state *State, backward bool) {
	b1, a1, a2 := section[0], section[1], section[2]
	first, step := 0, 1
	if backward {
		first, step = len(frames)-1, -1
	}
	// Two lanes at a time hide the latency of the recursion.
	for lane := 0; lane < Lanes-1; lane += 2 {
		u1, u2, v1, v2 := state[0][lane], state[1][lane], state[0][lane+1], state[1][lane+1]
		for i := first; uint(i) < uint(len(frames)); i += step {
			frame := &frames[i]
			u, v := frame[lane]-a2*u2-a1*u1, frame[lane+1]-a2*v2-a1*v1
			frame[lane], frame[lane+1] = u2+b1*u1+u, v2+b1*v1+v
			u1, u2, v1, v2 = u, u1, v, v1
		}
		state[0][lane], state[1][lane], state[0][lane+1], state[1][lane+1] = u1, u2, v1, v2
	}
}

// Gather sets frames[i][lane] to rows[lane][at+i] - level[lane].
func Gather(frames []Frame, rows *[Lanes][]float32, at int, level *Frame) {
	whole := wholeQuads(rows, at, len(frames))
	gather(frames[:whole], rows, at, level)
	gatherPortable(frames[whole:], rows, at+whole, level)
}

func gatherPortable(frames []Frame, rows *[Lanes][]float32, at int, level *Frame) {
	for lane, row := range rows {
		for i, v := range row[at : at+len(frames)] {
			frames[i][lane] = float64(v) - level[lane]
		}
	}
}

// Scatter sets rows[lane][at+i] to gain*frames[i][lane] + level[lane].
func Scatter(frames []Frame, rows *[Lanes][]float32, at int, level *Frame, gain float64) {
	whole := wholeQuads(rows, at, len(frames))
	scatter(frames[:whole], rows, at, level, gain)
	scatterPortable(frames[whole:], rows, at+whole, level, gain)
}

func scatterPortable(frames []Frame, rows *[Lanes][]float32, at int, level *Frame, gain float64) {
	for lane, row := range rows {
		row = row[at : at+len(frames)]
		for i := range row {
			row[i] = float32(gain*frames[i][lane] + level[lane])
		}
	}
}

// wholeQuads checks that every row has n samples from at, and rounds n down to
// a multiple of four.
func wholeQuads(rows *[Lanes][]float32, at, n int) int {
	for _, row := range rows {
		_ = row[at : at+n : len(row)]
	}
	return n &^ 3
}
