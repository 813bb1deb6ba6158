package interictal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/order"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
)

const (
	// mostTypes are averaged, the largest first, each over at most mostEpochs spikes
	// that are spread through the stretch.
	mostTypes  = 16
	mostEpochs = 150
	// epochSamples bounds what one type's epochs hold in memory.
	epochSamples = 50 << 20
)

// Average is a type's averaged spike, with what was measured on it.
type Average struct {
	*spikes.Summary
	Traces []eeg.Derivation
	// Times are those of the spikes averaged, and Singles their realigned signals on
	// the dominant trace.
	Times   []float64
	Singles [][]float32
	// Recorded holds the good brain channels, and Referential their average.
	Recorded    []eeg.Derivation
	Referential spikes.Epoch
	// Scalp is nil where no scalp EEG was recorded beside the intracranial, or ScalpErr
	// says why there is none.
	Scalp      *spikes.Scalp
	ScalpNames []string
	ScalpErr   error

	key engine.Key
}

// Rate is that of all the average's signals, in Hz.
func (a *Average) Rate() float64 { return a.Traces[0].Rate }

// AveragedType is a type with its average.
type AveragedType struct {
	SpikeType
	// Count leaves out the rejected spikes, and those added outside the stretch.
	Count int
	*Average
}

// AveragedTypes holds the types that have enough spikes for an average, the largest first.
type AveragedTypes struct {
	All     []AveragedType
	Minutes float64
	key     engine.Key
}

// Featured returns the selected type, or else the largest.
func (f *AveragedTypes) Featured(id int) AveragedType {
	return f.All[max(0, slices.IndexFunc(f.All, func(t AveragedType) bool { return t.ID == id }))]
}

// averagesJob reuses those averages of the last result whose spikes are the same.
func (s *Spikes) averagesJob(last func() *AveragedTypes) engine.Job[AveragedTypes] {
	counts, times := map[int]int{}, map[int][]float64{}
	for _, e := range s.Events {
		if e.Type > 0 && e.Status != Rejected {
			if s.counts(e) {
				counts[e.Type]++
			}
			if !e.Poly {
				times[e.Type] = append(times[e.Type], e.Time)
			}
		}
	}
	types := slices.DeleteFunc(slices.Clone(s.Stored.Types), func(t SpikeType) bool { return len(times[t.ID]) < spikes.FewestInType })
	slices.SortStableFunc(types, func(a, b SpikeType) int { return counts[b.ID] - counts[a.ID] })
	types = types[:min(len(types), mostTypes)]
	if len(types) == 0 {
		return engine.Blocked[AveragedTypes](NeedTypes)
	}
	most := min(mostEpochs, max(20, epochSamples/int(2*float64(len(s.Montaged.Channels))*s.Traces[0].Rate)))
	key, keys := engine.KeyOf(s.Minutes()), make([]engine.Key, len(types))
	for i, t := range types {
		all := times[t.ID]
		times[t.ID] = make([]float64, min(most, len(all)))
		for k := range times[t.ID] {
			times[t.ID][k] = all[k*len(all)/len(times[t.ID])]
		}
		keys[i] = engine.KeyOf(s.Montaged.Key, s.Stored.Traces, times[t.ID], s.Bad)
		key = engine.KeyOf(key, keys[i], t.ID, t.Name, counts[t.ID])
	}
	return engine.Job[AveragedTypes]{Key: key, Title: "Averaging spikes", Run: func(ctx context.Context) (*AveragedTypes, error) {
		f, known := &AveragedTypes{Minutes: s.Minutes(), key: key}, cmp.Or(last(), &AveragedTypes{}).All
		for i, t := range types {
			averaged := AveragedType{SpikeType: t, Count: counts[t.ID]}
			if k := slices.IndexFunc(known, func(old AveragedType) bool { return old.key == keys[i] }); k >= 0 {
				averaged.Average = known[k].Average
			} else if a, err := s.average(engine.Step(ctx, i, len(types)), times[t.ID]); err != nil {
				return nil, err
			} else if a != nil {
				averaged.Average, a.key = a, keys[i]
			}
			if averaged.Average != nil {
				f.All = append(f.All, averaged)
			}
		}
		if f.All == nil {
			return nil, NeedTypes
		}
		return f, nil
	}}
}

// average is nil where too few of the spikes have good signal around them.
func (s *Spikes) average(ctx context.Context, times []float64) (*Average, error) {
	a := &Average{Traces: slices.DeleteFunc(slices.Clone(s.Traces), func(d eeg.Derivation) bool { return d.Bad })}
	a.Recorded = slices.Concat(s.Montaged.Referential(casefile.Intracranial), s.Montaged.Referential(casefile.OnScalp))
	r := s.Reader()
	r.Traces = slices.Concat(a.Traces, a.Recorded)
	for i := range r.Traces {
		r.Traces[i].Rate = a.Rate()
	}
	both, used, err := Epochs(engine.Part(ctx, 0, 0.8), s.Montaged, r, times, s.Montaged.ArtefactsOn(s.Bad, r.Traces...))
	if err != nil || len(both) < spikes.FewestInType {
		return nil, err
	}
	epochs := make([]spikes.Epoch, len(both))
	for i, epoch := range both {
		epochs[i] = epoch[:len(a.Traces)]
	}
	a.Summary, err = spikes.Summarize(epochs, a.Rate())
	if err != nil {
		return nil, err
	}
	a.Referential = make(spikes.Epoch, len(a.Recorded))
	for c := range a.Referential {
		a.Referential[c] = make([]float32, len(both[0][0]))
	}
	var triggers []float64
	for i, epoch := range both {
		a.Times, a.Singles = append(a.Times, times[used[i]]), append(a.Singles, shifted(epoch[a.Dominant], a.Shifts[i]))
		triggers = append(triggers, times[used[i]]-float64(a.Shifts[i])/a.Rate())
		for c, row := range epoch[len(a.Traces):] {
			kernel.AddScaled(a.Referential[c], 1/float32(len(both)), shifted(row, a.Shifts[i]))
		}
	}
	if a.Traces[0].Type.Intracranial() {
		a.ScalpErr = a.correlate(engine.Part(ctx, 0.8, 1), s, triggers)
	}
	return a, ctx.Err()
}

// shifted returns a row moved later by some samples, with its ends held.
func shifted(row []float32, by int) []float32 {
	moved := make([]float32, len(row))
	for i := range moved {
		moved[i] = row[min(max(i-by, 0), len(row)-1)]
	}
	return moved
}

func (a *Average) correlate(ctx context.Context, s *Spikes, triggers []float64) error {
	traces, err := eeg.Derive(s.Montaged.Channels, eeg.Average, s.Montaged.Bad)
	traces = slices.DeleteFunc(traces, func(d eeg.Derivation) bool { return d.Bad || d.Type != eeg.Scalp })
	if len(traces) < 2 {
		return err
	}
	r := s.Montaged.Reader(signals.OneRate(traces))
	r.Filter = dsp.FilterSpec{HighPass: 1.5, LowPass: 30}
	epochs, _, err := Epochs(ctx, s.Montaged, r, triggers, s.Montaged.ArtefactsOn(s.Bad, r.Traces...))
	if err != nil {
		return err
	}
	a.ScalpNames = signals.Names(traces)
	a.Scalp, err = spikes.Correlate(ctx, epochs, r.Traces[0].Rate, 1)
	return err
}

// Class says whether the active channels are mesial, neocortical or both. The implant
// may be nil, and the class is then unknown.
func (a *Average) Class(implant *imaging.Implant) spikes.Class {
	var regions []string
	for i, d := range a.Traces {
		if a.Active[i] && implant != nil {
			if p, ok := implant.Position(d); ok && d.Type.Intracranial() {
				regions = append(regions, implant.Anatomy.Region(p))
			}
		}
	}
	return spikes.Classify(regions)
}

// Area returns the active area in cm², where the dominant channel is on a grid, and
// otherwise NaN. With no positions the pitch is taken as 10 mm.
func (a *Average) Area(montaged *signals.Montaged, implant *imaging.Implant) float64 {
	channel := func(d eeg.Derivation) eeg.Channel { return montaged.Channels[d.Terms[0].Channel] }
	grid := channel(a.Traces[a.Dominant])
	if grid.Columns == 0 {
		return math.NaN()
	}
	numbers := make([]int, len(a.Traces))
	for i, d := range a.Traces {
		if channel(d).Electrode == grid.Electrode {
			numbers[i] = channel(d).Number
		}
	}
	var steps []float64
	for _, e := range cmp.Or(implant, &imaging.Implant{}).Electrodes {
		for i := 1; e.Name == grid.Electrode && i < len(e.Contacts); i++ {
			steps = append(steps, r3.Norm(r3.Sub(e.Contacts[i].Position, e.Contacts[i-1].Position)))
		}
	}
	if steps == nil {
		steps = []float64{10}
	}
	return spikes.ActiveArea(a.Active, numbers, grid.Columns, a.Dominant, order.Quantile(steps, 0.5, order.Above))
}
