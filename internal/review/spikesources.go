package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/sources"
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
func (st *State) SpikeSources() engine.Result[sources.Sources] {
	slots := &st.session.slots
	return engine.Then(st.AveragedTypes().Fresh(), func(averages *interictal.AveragedTypes) engine.Result[sources.Sources] {
		return engine.Then(st.Implant().Fresh(), func(implant *imaging.Implant) engine.Result[sources.Sources] {
			montaged, _ := st.Montaged() // there is one, since there is an implant
			modality := st.SpikeModality()
			if modality == "" {
				return engine.Result[sources.Sources]{Err: errors.New("localizing takes several good channels of one kind")}
			}
			return engine.Then(st.localizer(&slots.spikeLocalizer, implant, modality == casefile.OnScalp, montaged.Referential(modality)), func(l *sources.Localizer) engine.Result[sources.Sources] {
				return slots.spikeSources.Get(st.session.engine, engine.Job[sources.Sources]{Key: engine.KeyOf(l.Key, averages.Key), Run: func(ctx context.Context) (*sources.Sources, error) {
					s := &sources.Sources{Localizer: l, Anatomy: implant.Anatomy}
					for _, averaged := range averages.All {
						f, err := interictal.FindSpike(l, averaged.Average)
						if err = cmp.Or(err, ctx.Err()); err != nil {
							return nil, fmt.Errorf("%s: %w", averaged.Title(), err)
						}
						f.Component, f.Name, f.Region = averaged.ID, averaged.Title(), s.Anatomy.SourceRegion(f.Dipole.Position)
						s.Findings = append(s.Findings, f)
					}
					return s, nil
				}}).Fresh()
			})
		})
	})
}

func typesTable(st *State) (table.Table, error) {
	averages, zone, implant := st.AveragedTypes(), st.HighEIContacts(), st.Implant()
	averages.Pending = averages.Pending || zone.Pending || implant.Pending
	return tableOf(averages, func(f *interictal.AveragedTypes) table.Table {
		montaged, _ := st.Montaged()
		t := table.Table{Header: []string{
			"type", "count", "rate", "averaged", "dominant", "leader", "amplitude", "duration", "snr", "spike_to_background", "area", "class", "onset_zone",
			"scalp", "scalp_snr_before", "scalp_snr_after",
		}}
		for _, a := range f.All {
			inZone, verdict, before, after := "n/a", "n/a", math.NaN(), math.NaN()
			if zone.Value != nil {
				inZone = table.YesNo(zone.Value.Includes(a.Traces[a.Dominant]))
			}
			if a.Scalp != nil {
				verdict, before, after = string(a.Scalp.Verdict), a.Scalp.SNRBefore, a.Scalp.SNRAfter
			}
			t.Rows = append(t.Rows, []string{
				a.Title(), fmt.Sprint(a.Count), table.Number(float64(a.Count) / f.Minutes), fmt.Sprint(len(a.Times)), a.Traces[a.Dominant].Name, a.Traces[a.Leader].Name,
				table.Number(a.Amplitude), table.Number(a.Duration), table.Number(a.SNR), table.Number(a.SpikeToBackground), table.Number(a.Area(montaged, implant.Value)),
				table.OrNone(string(a.Class(implant.Value))), inZone, verdict, table.Number(before), table.Number(after),
			})
		}
		return t
	})
}

func spikesTable(format func(*interictal.Spikes) table.Table) func(*State) (table.Table, error) {
	return func(st *State) (table.Table, error) {
		found, err := st.Spikes()
		if err != nil {
			return table.Table{}, err
		}
		return format(found), nil
	}
}
