package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
)

// SpikeModality returns the channels that spikes are localized from.
func (st *State) SpikeModality() casefile.Modality {
	montaged, err := st.Montaged()
	if err != nil {
		return ""
	}
	if modalities := montaged.Modalities(); !slices.Contains(modalities, st.View.Spikes.Modality) {
		return cmp.Or(modalities...)
	}
	return st.View.Spikes.Modality
}

// SpikeSources returns each type's source: sLORETA at the average's peak, and MUSIC
// between the minima around it. A finding's Component is its type's ID.
func (st *State) SpikeSources() engine.Result[Sources] {
	slots := &st.session.slots
	return Then(st.AveragedTypes().Fresh(), func(averages *AveragedTypes) engine.Result[Sources] {
		return Then(st.Implant().Fresh(), func(implant *Implant) engine.Result[Sources] {
			montaged, _ := st.Montaged() // there is one, since there is an implant
			modality := st.SpikeModality()
			if modality == "" {
				return engine.Result[Sources]{Err: errors.New("localizing takes several good channels of one kind")}
			}
			return Then(st.localizer(&slots.spikeLocalizer, implant, modality == casefile.OnScalp, montaged.Referential(modality)), func(l *Localizer) engine.Result[Sources] {
				return slots.spikeSources.Get(st.session.engine, engine.Job[Sources]{Key: engine.KeyOf(l.key, averages.key), Run: func(ctx context.Context) (*Sources, error) {
					s := &Sources{Localizer: l, Anatomy: implant.Anatomy}
					for _, averaged := range averages.All {
						f, err := l.findSpike(averaged.Average)
						if err = cmp.Or(err, ctx.Err()); err != nil {
							return nil, fmt.Errorf("%s: %w", averaged.Title(), err)
						}
						f.Component, f.Name, f.Region = averaged.ID, averaged.Title(), s.Anatomy.sourceRegion(f.Dipole.Position)
						s.Findings = append(s.Findings, f)
					}
					return s, nil
				}}).Fresh()
			})
		})
	})
}

func (l *Localizer) findSpike(a *Average) (*Finding, error) {
	data := mat.NewDense(len(l.Used), a.To-a.From+1, nil)
	for i, channel := range l.Used {
		row := a.Referential[slices.Index(Names(a.Recorded), l.Inputs.Channels[channel].Name)]
		for k, v := range row[a.From : a.To+1] {
			data.Set(i, k, 1e-6*float64(v))
		}
	}
	f := &Finding{}
	var err error
	if f.Map, err = l.SLORETA(mat.Col(nil, a.Peak-a.From, data)); err != nil {
		return nil, err
	}
	music, dipoles, err := l.MUSIC(data, 1)
	if err != nil {
		return nil, err
	}
	f.Music, f.Dipole = music, dipoles[0]
	f.Trust = l.Problem.Trust(f.Dipole)
	f.Nearest = l.Names[f.Trust.NearestContact]
	return f, nil
}

// Apart is the distance in mm between the dipole and sLORETA's peak.
func (f *Finding) Apart() float64 { return r3.Norm(r3.Sub(f.Dipole.Position, f.Map.Position)) }

func typesTable(st *State) (Table, error) {
	averages, zone, implant := st.AveragedTypes(), st.HighEIContacts(), st.Implant()
	averages.Pending = averages.Pending || zone.Pending || implant.Pending
	return tableOf(averages, func(f *AveragedTypes) Table {
		montaged, _ := st.Montaged()
		t := Table{Header: []string{
			"type", "count", "rate", "averaged", "dominant", "leader", "amplitude", "duration", "snr", "spike_to_background", "area", "class", "onset_zone",
			"scalp", "scalp_snr_before", "scalp_snr_after",
		}}
		for _, a := range f.All {
			inZone, verdict, before, after := "n/a", "n/a", math.NaN(), math.NaN()
			if zone.Value != nil {
				inZone = yesNo(zone.Value.Includes(a.Traces[a.Dominant]))
			}
			if a.Scalp != nil {
				verdict, before, after = string(a.Scalp.Verdict), a.Scalp.SNRBefore, a.Scalp.SNRAfter
			}
			t.Rows = append(t.Rows, []string{
				a.Title(), fmt.Sprint(a.Count), table.Number(float64(a.Count) / f.Minutes), fmt.Sprint(len(a.Times)), a.Traces[a.Dominant].Name, a.Traces[a.Leader].Name,
				table.Number(a.Amplitude), table.Number(a.Duration), table.Number(a.SNR), table.Number(a.SpikeToBackground), table.Number(a.Area(montaged, implant.Value)),
				orNone(string(a.Class(implant.Value))), inZone, verdict, table.Number(before), table.Number(after),
			})
		}
		return t
	})
}

func spikesTable(format func(*Spikes) Table) func(*State) (Table, error) {
	return func(st *State) (Table, error) {
		found, err := st.Spikes()
		if err != nil {
			return Table{}, err
		}
		return format(found), nil
	}
}
