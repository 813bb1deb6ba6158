package artefact

const (
	// kinkRate is the sampling rate, in Hz, under which edges are also sought in the second difference.
	// There the brain's own waves move as far in one sample as a pop does, but bend far less.
	kinkRate = 500
	// kinkMicrovolts is the smallest bend that counts.
	kinkMicrovolts = 8
	// kinkSamples is the most samples over which an edge bends the signal.
	kinkSamples = 4
)

// kinkAt returns the edge that makes the signal bend sharply at a sample, to and fro.
func (t *traceJudge) kinkAt(at, surround int) (edge, bool) {
	bent := standingOut(t.bend, at, surround, 0.45)
	if bent.length() > kinkSamples || bent.from < 3 || bent.to+surround > len(t.x) {
		return edge{}, false
	}
	// The tip of a spike bends one way only.
	peak := t.bend[at]
	if min(t.bend[at-1]/peak, t.bend[at+1]/peak) > -0.45 {
		return edge{}, false
	}
	contrast := float64(abs(peak)) / t.usualBend(at, surround)
	if contrast < edgeContrast {
		return edge{}, false
	}
	// The edge's own displacement is what is left without the slope of the wave that it rides on.
	riding := (t.slope[bent.from-2] + t.slope[bent.from-1] + t.slope[bent.to-1] + t.slope[bent.to]) / 4
	var moved, height float32
	steepest := bent.from
	for i := bent.from - 1; i < bent.to; i++ {
		moved += t.slope[i] - riding
		height = max(height, abs(moved))
		if abs(t.slope[i]-riding) > abs(t.slope[steepest]-riding) {
			steepest = i
		}
	}
	e := edge{at: steepest, start: bent.from, height: float64(height), seconds: float64(bent.length()-1) / t.rate}
	e.pulse, e.abrupt, e.plain = abs(moved) < 0.5*height, true, contrast >= popContrast*0.75
	e.channel = t.blame(interval{at - 2, at + 1}, func(x []float32) float64 { return float64(abs(x[2] - 2*x[1] + x[0])) })
	return e, true
}
