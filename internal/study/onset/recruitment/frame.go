package recruitment

import "math"

// frame is a judged half second of a trace.
type frame struct {
	// index counts Steps from the first frame of the signal, judged or not.
	index int
	// own is the logarithm of the frame's power, and level that of the power over the second around it.
	own, level bandPowers
}

// centre is the time of the middle of the frame with an index, from the start of its signal.
func centre(index int) float64 { return frameSeconds/2 + float64(index)*Step }

// levelWeights average the frames of a second, so that a spike every second gives a steady level.
var levelWeights = [...]float64{0.125, 0.25, 0.25, 0.25, 0.125}

// judgedFrames completes the powers with the peaks of the filtered spikes,
// and returns the frames that are neither flat nor missing.
func judgedFrames(powers []bandPowers, spikes waveform) []frame {
	frames := make([]frame, 0, len(powers))
	for k := range powers {
		powers[k][sharp] = peak(spikes.between(centre(k)-Step/2, centre(k)+Step/2))
		if judged(powers[k][delta]) && judged(powers[k][sharp]) {
			frames = append(frames, frame{index: k})
		}
	}
	const reach = len(levelWeights) / 2
	for i := range frames {
		f := &frames[i]
		var sums bandPowers
		var total, highest float64
		for j := max(0, i-reach); j <= min(len(frames)-1, i+reach); j++ {
			k := frames[j].index
			if k < f.index-reach || k > f.index+reach {
				continue
			}
			weight := levelWeights[k-f.index+reach]
			total += weight
			highest = max(highest, powers[k][sharp])
			for in := range sharp {
				sums[in] += weight * powers[k][in]
			}
		}
		sums[sharp] = highest * total
		for in := range bands {
			f.own[in], f.level[in] = math.Log(powers[f.index][in]), math.Log(sums[in]/total)
		}
	}
	return frames
}
