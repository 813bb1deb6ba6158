package review

import (
	"cmp"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/interictal"
	"ictus/internal/study/sources"
)

type spikesOrError struct {
	spikes *interictal.Spikes
	err    error
}

// Spikes returns the reviewed events of the recording on screen.
func (st *State) Spikes() (*interictal.Spikes, error) {
	recording, entry := st.Recording(), st.Recording().Spikes
	if _, err := st.Montaged(); err != nil {
		return nil, err
	}
	if entry.File == "" {
		return nil, interictal.NeedSpikes
	}
	result := st.session.memos.spikes.Get(eventsKey{st.derived, recording.ID}, func() *spikesOrError {
		montaged, err := st.montagedIn(entry.Montage)
		d := st.session.interictal.Detection(st.session.stored, entry.File)
		if err != nil || d == nil {
			return &spikesOrError{err: cmp.Or(err, error(interictal.NeedRedetect))}
		}
		s, err := interictal.NewSpikes(montaged, entry, d, st.RecordingMarks(), st.bad[recording.ID])
		return &spikesOrError{s, err}
	})
	return result.spikes, result.err
}

// montagedIn returns the recording on screen in a montage that may not be the case's.
func (st *State) montagedIn(montage eeg.Montage) (*signals.Montaged, error) {
	montaged, err := st.Montaged()
	if err != nil || montaged.Montage == montage {
		return montaged, err
	}
	montaged, err = signals.NewMontaged(montaged.File, st.Recording(), st.Channels, montage, st.Custom...)
	if err != nil {
		return nil, err
	}
	return montaged.WithArtefacts(signals.ChannelArtefacts(st.RecordingMarks())), nil
}

// Queue returns the events of the selected type, or those like the chosen one.
func (st *State) Queue() engine.Result[interictal.Queue] {
	found, err := st.Spikes()
	if err != nil {
		return engine.Result[interictal.Queue]{Err: err}
	}
	return st.session.interictal.Queue(found, st.View.Spikes)
}

// AveragedTypes returns the averages of the recording on screen.
func (st *State) AveragedTypes() engine.Result[interictal.AveragedTypes] {
	return st.session.interictal.AveragedTypes(st.Spikes())
}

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

// SpikeSources returns the source of each type of spike.
func (st *State) SpikeSources() engine.Result[sources.Sources] {
	return engine.Then(st.AveragedTypes().Fresh(), func(averages *interictal.AveragedTypes) engine.Result[sources.Sources] {
		return localized(st, func(setup sources.Setup, montaged *signals.Montaged) engine.Result[sources.Sources] {
			return st.session.interictal.Sources(averages, setup, montaged, st.SpikeModality())
		})
	})
}

// SpikeCautions gives the Cautions of the spikes in the recording on screen.
func (st *State) SpikeCautions() string {
	montaged, err := st.Montaged()
	if err != nil {
		return ""
	}
	found, err := st.Spikes()
	if err != nil {
		return ""
	}
	searched := found.Traces
	onScalp := ""
	if slices.ContainsFunc(searched, func(d eeg.Derivation) bool { return d.Type == eeg.Scalp }) {
		onScalp = "On the scalp, twitches of muscle and of the eyes pass for spikes: review them."
	} else {
		// The detector leaves the scalp alone where there are contacts.
		searched = slices.Concat(searched, montaged.Referential(casefile.OnScalp))
	}
	sentences := []string{found.ArtefactNote(), onScalp, montaged.Cautions(searched)}
	return strings.Join(slices.DeleteFunc(sentences, func(s string) bool { return s == "" }), " ")
}
