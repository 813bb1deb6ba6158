package review

import (
	"context"
	"errors"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/interictal"
)

// DetectUnsaved gives the shown recording of a read-only case a detection that
// lives only in memory: that which the window offers first, over all of its time.
// One that the case already has, with its review, is kept.
func (s *Session) DetectUnsaved(ctx context.Context) error {
	const name = "unsaved"
	st := s.State()
	montaged, err := st.Montaged()
	switch recording := st.Recording(); {
	case s.ReadOnly == nil:
		return errors.New("a case that is being edited stores its detections")
	case err != nil || recording.Spikes.File != "":
		return err
	}
	recipe := casefile.DefaultSpikeRecipe(montaged.Header().Duration(), montaged.Montage)
	d, err := interictal.Detect(engine.Part(ctx, 0, 0.6), montaged, recipe, st.RecordingMarks(), st.bad[st.View.Recording], nil)
	if err != nil {
		return err
	}
	if err := d.Examine(engine.Part(ctx, 0.6, 1), montaged); err != nil {
		return err
	}
	s.interictal.KeepUnsaved(name, d)
	s.mu.Lock()
	defer s.mu.Unlock()
	next := *s.State()
	next.Recordings = slices.Clone(next.Recordings)
	next.Recordings[recordingIndex(next.Recordings, st.View.Recording)].Spikes = casefile.Spikes{SpikeRecipe: recipe, File: name}
	next.derived = s.derive(next.Content, st.derived)
	s.publish(&next)
	return nil
}
