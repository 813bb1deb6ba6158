package review

import (
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/spectrogram"
)

// TimeFreq returns the map of the page on screen.
func (st *State) TimeFreq() engine.Result[spectrogram.TimeFreq] {
	return st.session.slots.timeFreq.Get(st.session.engine, st.timeFreqJob())
}

func (st *State) timeFreqJob() engine.Job[spectrogram.TimeFreq] {
	if _, err := st.Montaged(); err != nil {
		return engine.Blocked[spectrogram.TimeFreq](err)
	}
	montaged, focus, ok := st.lookUp(st.Focus())
	if !ok {
		return engine.Blocked[spectrogram.TimeFreq](spectrogram.NeedTrace)
	}
	view := st.View.TimeFreq
	in := spectrogram.TimeFreqInputs{
		Montaged: montaged, Traces: []eeg.Derivation{focus}, Title: focus.Name, Page: st.View.Traces.Page(),
		Rows: spectrogram.TimeFreqRows, Columns: spectrogram.TimeFreqColumns, Cycles: st.Settings.Cycles, ZScore: view.ZScore, Mean: view.Scope == casefile.ElectrodeMean,
	}
	if focus.Type == eeg.Component {
		in.Mean = false
	} else if view.Scope != casefile.OneTrace {
		in.Title = signals.GroupOf(focus.Type, focus.Electrode)
		in.Traces = slices.DeleteFunc(montaged.Group(in.Title), func(d eeg.Derivation) bool { return d.Bad || d.Rate != focus.Rate })
		if len(in.Traces) == 0 {
			return engine.Blocked[spectrogram.TimeFreq](fmt.Errorf("every channel of %s is marked bad", in.Title))
		}
		if !in.Mean && len(in.Traces) > spectrogram.MostStacked {
			at := slices.Index(signals.Names(in.Traces), focus.Name)
			in.Traces = in.Traces[min(max(0, at-spectrogram.MostStacked/2), len(in.Traces)-spectrogram.MostStacked):][:spectrogram.MostStacked]
		}
	}
	if baseline := st.Seizure().Baseline; baseline != nil {
		in.Baseline = montaged.BaselineParts(baseline.Span, montaged.ArtefactsOn(st.bad[st.View.Recording], in.Traces...))
	}
	key := engine.KeyOf(montaged.Key, signals.Names(in.Traces), in.Title, in.Page, in.Baseline, in.Cycles, in.ZScore, in.Mean)
	return engine.Job[spectrogram.TimeFreq]{Key: key, Run: in.Compute}
}
