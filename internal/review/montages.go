package review

import (
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// SetMontage changes the montage of the traces on screen, and no result. It is allowed
// in a read-only case, which could not be read otherwise.
func (s *Session) SetMontage(montage eeg.Montage) error {
	return s.changeMontages("change montage", func(set *casefile.Settings) { set.Montage = montage })
}

// SetAnalysisMontage changes the montage of the results, and shows the traces in it.
func (s *Session) SetAnalysisMontage(montage eeg.Montage) error {
	return s.changeMontages("change the analyses' montage", func(set *casefile.Settings) { set.Montage, set.AnalysisMontage = montage, montage })
}

func (s *Session) changeMontages(name string, change func(*casefile.Settings)) error {
	if s.ReadOnly == nil {
		return s.Configure(name, change)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	next := *s.State()
	change(&next.Settings)
	next.derived = s.derive(next.Content, next.derived)
	s.publish(&next)
	return nil
}

// Analysed returns the recording on screen in the montage of the results.
func (st *State) Analysed() (*signals.Montaged, error) { return st.AnalysedOf(st.View.Recording) }

// AnalysedOf returns the recording with this ID in the montage of the results.
func (st *State) AnalysedOf(recording int) (*signals.Montaged, error) {
	return st.analysed[recording], st.failures[recording]
}

// AnalysedTrace names the trace of the results that is, or stands for, one on screen.
func (st *State) AnalysedTrace(name string) string {
	shown, err := st.Montaged()
	if err != nil {
		return name
	}
	if d, ok := shown.Trace(name); ok {
		return st.analysed[st.View.Recording].Counterpart(d)
	}
	return name
}

// shownTrace names the trace on screen that is, or stands for, one of the results.
func (st *State) shownTrace(name string) string {
	analysed, err := st.Analysed()
	if err != nil {
		return name
	}
	if d, ok := analysed.Trace(name); ok {
		return st.montaged[st.View.Recording].Counterpart(d)
	}
	return name
}

// deriveMontages puts each recording in its montages, keeping the previous state's where nothing has changed.
func (s *Session) deriveMontages(c casefile.Content, x, old *derived) {
	for _, r := range c.Recordings {
		artefacts := signals.ChannelArtefacts(x.marks[r.ID])
		shown, err := s.montagedOf(c, r, c.Settings.Montage, artefacts, old.analysed[r.ID], old.montaged[r.ID])
		if err == nil {
			x.analysed[r.ID], err = s.montagedOf(c, r, c.Settings.AnalysisMontage, artefacts, old.analysed[r.ID], shown)
		}
		if err != nil {
			x.failures[r.ID] = err
			continue
		}
		x.montaged[r.ID] = shown
		for _, z := range c.Seizures {
			if z.Recording != r.ID || len(z.Excluded) == 0 {
				continue
			}
			less := r
			less.Bad = slices.Concat(r.Bad, shown.FileNames(z.Excluded))
			montaged, err := s.montagedOf(c, less, c.Settings.AnalysisMontage, artefacts)
			if err != nil {
				x.failures[z.ID] = err
				continue
			}
			x.analysed[z.ID] = montaged.Only(montaged.TracesWhere(func(d eeg.Derivation) bool { return !slices.Contains(z.Excluded, d.Name) }))
		}
	}
}

// montagedOf returns a recording in a montage. Where one of some known ones, which may be nil, is
// just that, it returns that one.
func (s *Session) montagedOf(
	c casefile.Content,
	r casefile.Recording,
	montage eeg.Montage,
	artefacts []signals.ChannelArtefact,
	known ...*signals.Montaged,
) (*signals.Montaged, error) {
	f, err := s.file(r)
	if err != nil {
		return nil, &MissingError{Recording: r, Cause: err}
	}
	var custom []eeg.Pair
	if montage == casefile.Custom {
		custom = c.Custom
	}
	key := engine.KeyOf(engine.KeyOf(signals.MontagedKey(f, r, c.Channels, montage, custom), c.Doubts), artefacts)
	for _, former := range known {
		if former != nil && former.Key == key {
			return former, nil
		}
	}
	montaged, err := signals.NewMontaged(f, r, c.Channels, montage, custom...)
	if err != nil {
		return nil, err
	}
	return montaged.WithDoubts(c.Doubts).WithArtefacts(artefacts), nil
}
