package review

import (
	"cmp"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/signals"
	"ictus/internal/study/interictal"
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
	slots := &st.session.slots
	result := slots.spikes.Get(eventsKey{st.derived, recording.ID}, func() *spikesOrError {
		montaged, err := st.montagedIn(entry.Montage)
		d := slots.detection.Get(entry.File, func() *interictal.Detection {
			return casefile.Retrieve[interictal.Detection](st.session.stored, "spikes", entry.File)
		})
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
