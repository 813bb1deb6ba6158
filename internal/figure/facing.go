package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

// facingFinding returns the figure with its camera on the side of what it is about,
// unless the user chose the camera.
func (f Brain) facingFinding() Brain {
	if !f.View.CameraChosen {
		f.View = f.View.Facing(cmp.Or(f.View.Only, f.findingSide()))
	}
	return f
}

// FromOtherSide returns the view of the hemisphere that is now behind or left out.
func (f Brain) FromOtherSide() casefile.BrainView {
	view, side := f.View, f.unseenSide()
	if view.Only != "" {
		view.Only = side
	}
	view.CameraChosen = false
	view.ChooseCamera(view.Facing(side).Camera)
	return view
}

// findingSide returns the hemisphere of the result. With no result, it is that of the
// selection, or else the one with more contacts.
func (s BrainContent) findingSide() anatomy.Side {
	if p, ok := s.finding(); ok {
		return s.sideOf(p)
	}
	selected, _ := s.Montaged.Get().Trace(s.Selected)
	if p, ok := s.Implant.Get().Position(selected); ok {
		return s.sideOf(p)
	}
	if s.Pointed {
		return s.sideOf(s.Position)
	}
	return BusierSide(s.Implant.Get())
}

func (s BrainContent) sideOf(p r3.Vec) anatomy.Side { return s.anatomy().Midplane.Side(p) }

// finding returns where the result lies. Among several channels that stand out, the
// selected one comes before the leading one.
func (s BrainContent) finding() (r3.Vec, bool) {
	if s.Link.placed {
		return s.Link.to, true
	}
	if featured := s.Featured.Get(); featured != nil {
		return featured.Dipole.Position, true
	}
	leaders := s.leaders()
	if i := slices.IndexFunc(leaders, func(d eeg.Derivation) bool { return d.Name == s.Selected }); i >= 0 {
		leaders = slices.Insert(leaders, 0, leaders[i])
	}
	var onScalp []r3.Vec
	for _, d := range leaders {
		switch p, placed := s.Implant.Get().Position(d); {
		case placed && d.Type == eeg.Scalp:
			onScalp = append(onScalp, p)
		case placed:
			return p, true
		}
	}
	if onScalp == nil {
		return r3.Vec{}, false
	}
	return onScalp[0], true
}

// leaders lists the channels that stand out, the leading one first.
func (s BrainContent) leaders() []eeg.Derivation {
	switch field := s.Field.(type) {
	case mapField:
		return inOrderOfOnset(field.image.Get().Map, field.alpha)
	case skinField:
		a := field.averagedType()
		peak := slices.MaxFunc(a.Scalp.Amplitudes, func(x, y float64) int { return cmp.Compare(math.Abs(x), math.Abs(y)) })
		name := a.ScalpNames[max(0, slices.Index(a.Scalp.Amplitudes, peak))]
		return []eeg.Derivation{{Name: name, Type: eeg.Scalp, Contacts: []string{name}}}
	}
	if r := s.Results.Ranking(); s.Layer == onset.T.Layer() && r.Map != nil {
		return inOrderOfOnset(r.Map, r.Alpha)
	}
	if r := s.Results.Ranking().Recruitments; s.Layer == onset.Recruited.Layer() && r != nil {
		var recruited []eeg.Derivation
		for _, i := range r.Findings() {
			recruited = append(recruited, r.Traces[i])
		}
		return recruited
	}
	var leaders []eeg.Derivation
	for _, b := range s.colouredBalls() {
		leaders = append(leaders, b.Derivation)
	}
	return leaders
}

// colouredBalls returns the balls that are above their threshold, the largest first.
// Of equal ones, that with the lower rank or else the higher t comes first.
func (s BrainContent) colouredBalls() []ball {
	const leastWeight = 0.3 // every contact has some weight in a component
	balls := slices.DeleteFunc(s.balls(paint.Light()), func(b ball) bool {
		return !(b.size > 0) || (s.Weights.Component > 0 && b.size < leastWeight)
	})
	rows, scores := rowsByName(s.Results.Ranking()), s.onContacts()
	slices.SortStableFunc(balls, func(a, b ball) int {
		return cmp.Or(cmp.Compare(b.size, a.size), scores.Of(a.Name).Rank-scores.Of(b.Name).Rank, cmp.Compare(rows[b.Name].Value(onset.T), rows[a.Name].Value(onset.T)))
	})
	return balls
}

// inOrderOfOnset lists a map's significant channels by their first significant latency,
// and then by t. The order is the same at every time, so the brain does not swing round
// as the cursor moves and the seizure spreads.
func inOrderOfOnset(m *onset.Map, alpha float64) (traces []eeg.Derivation) {
	listed := make([]bool, len(m.Traces))
	for k := range m.T {
		for _, i := range significantAt(m, k, alpha) {
			if !listed[i] {
				listed[i], traces = true, append(traces, m.Traces[i])
			}
		}
	}
	return traces
}

// significantAt returns the indices of the channels that are significant at one of a
// map's latencies, the highest t first.
func significantAt(m *onset.Map, latency int, alpha float64) []int {
	return slices.DeleteFunc(byT(m, latency), func(i int) bool { return !m.Significant(latency, i, alpha) })
}

// byT returns the indices of all a map's channels, the highest t at a latency first.
func byT(m *onset.Map, latency int) []int {
	channels := make([]int, len(m.Traces))
	for i := range channels {
		channels[i] = i
	}
	slices.SortStableFunc(channels, func(a, b int) int { return cmp.Compare(m.T[latency][b], m.T[latency][a]) })
	return channels
}

// BusierSide returns the hemisphere that has more intracranial contacts.
func BusierSide(implant *imaging.Implant) anatomy.Side {
	counts := map[anatomy.Side]int{}
	for _, e := range implant.Electrodes {
		for _, c := range e.Contacts {
			if e.Type != eeg.Scalp {
				counts[implant.Anatomy.Midplane.Side(c.Position)]++
			}
		}
	}
	if counts[anatomy.Right] > counts[anatomy.Left] {
		return anatomy.Right
	}
	return anatomy.Left
}
