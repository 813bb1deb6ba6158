package review

import (
	"errors"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/signals"
	"ictus/internal/study/onset/recruitment"
)

// SetEIDetection moves or removes the index's detection on a trace of the selected
// seizure, in the analyses' montage.
func (s *Session) SetEIDetection(d casefile.EditedTime) error {
	return s.changeSeizure("change detection", s.State().View.Seizure, func(st *State, z *casefile.Seizure) error {
		d.Montage = st.Settings.AnalysisMontage
		z.EIDetections = append(withoutEdits(z.EIDetections, d.Montage, d.Trace), d)
		return nil
	})
}

// ResetEIDetections goes back to the automatic detection on a trace of the
// selected seizure, or on all of them where the name is empty.
func (s *Session) ResetEIDetections(trace string) error {
	return s.changeSeizure("reset detection", s.State().View.Seizure, func(st *State, z *casefile.Seizure) error {
		z.EIDetections = withoutEdits(z.EIDetections, st.Settings.AnalysisMontage, trace)
		return nil
	})
}

// SetRecruitment moves or removes the recruitment of a trace of the selected seizure. The time
// is rounded to the steps in which the others are given.
func (s *Session) SetRecruitment(e casefile.EditedTime) error {
	return s.changeSeizure("change recruitment", s.State().View.Seizure, func(st *State, z *casefile.Seizure) error {
		if mark := st.Seizure().Onset; mark != nil && !e.Removed {
			e.Time = mark.From + recruitment.Step*math.Round((e.Time-mark.From)/recruitment.Step)
		}
		e.Montage = st.Settings.AnalysisMontage
		z.Recruitments = append(withoutEdits(z.Recruitments, e.Montage, e.Trace), e)
		return nil
	})
}

// ResetRecruitments goes back to the automatic recruitment of a trace of the selected seizure,
// or of all of them where the name is empty.
func (s *Session) ResetRecruitments(trace string) error {
	return s.changeSeizure("reset recruitment", s.State().View.Seizure, func(st *State, z *casefile.Seizure) error {
		z.Recruitments = withoutEdits(z.Recruitments, st.Settings.AnalysisMontage, trace)
		return nil
	})
}

func withoutEdits(all []casefile.EditedTime, montage eeg.Montage, trace string) []casefile.EditedTime {
	return slices.DeleteFunc(slices.Clone(all), func(d casefile.EditedTime) bool {
		return d.Montage == montage && (trace == "" || d.Trace == trace)
	})
}

// Suspect is a trace of the selected seizure's results, with its artefact.
type Suspect struct {
	Trace eeg.Derivation
	signals.Suspicion
}

// AtFault names what an exclusion leaves out: the contact at fault, or else the trace.
func (s Suspect) AtFault() string {
	if s.Contact != "" {
		return s.Contact
	}
	return s.Trace.Name
}

// Contacts names the recorded channels that an exclusion for good marks bad.
func (s Suspect) Contacts() []string {
	if s.Contact != "" {
		return []string{s.Contact}
	}
	return s.Trace.Contacts
}

// SelectedSuspect returns the selected trace of the results. Its Suspicion is the zero value where
// it is not suspect, and found is false where the results have no such trace.
func (st *State) SelectedSuspect() (suspect Suspect, found bool) {
	if st.View.Trace == "" {
		return Suspect{}, false
	}
	ranking, _ := st.Ranking() // without one there is no row
	name := st.AnalysedTrace(st.View.Trace)
	for _, row := range ranking.Rows() {
		if row.Trace.Name == name {
			return Suspect{row.Trace, row.Suspect}, true
		}
	}
	return Suspect{}, false
}

// ShowSuspect selects a trace and pages to its artefact.
func (s *Session) ShowSuspect(suspect Suspect) {
	s.SelectTrace(suspect.Trace.Name)
	if !s.State().View.Traces.Page().Overlaps(suspect.Span) {
		s.GoTo(suspect.Span.From)
	}
}

// KeepSuspect lets a trace count as a finding of the selected seizure despite its artefact, or takes that back.
func (s *Session) KeepSuspect(suspect Suspect, keep bool) error {
	return s.changeSeizure("keep suspect", s.State().View.Seizure, func(_ *State, z *casefile.Seizure) error {
		kept := casefile.KeptSuspect{Trace: suspect.Trace.Name, Reason: string(suspect.Reason)}
		z.Kept = slices.DeleteFunc(slices.Clone(z.Kept), func(k casefile.KeptSuspect) bool { return k == kept })
		if keep {
			z.Kept = append(z.Kept, kept)
		}
		return nil
	})
}

// Exclude leaves a contact or a trace out of the selected seizure's results, or takes it in again.
func (s *Session) Exclude(name string, excluded bool) error {
	return s.changeSeizure("exclude from seizure", s.State().View.Seizure, func(_ *State, z *casefile.Seizure) error {
		z.Excluded = slices.DeleteFunc(slices.Clone(z.Excluded), func(other string) bool { return other == name })
		if excluded {
			z.Excluded = append(z.Excluded, name)
		}
		return nil
	})
}

// ExcludeForGood marks recorded channels bad in every recording of the case that has them.
func (s *Session) ExcludeForGood(channels []string) error {
	return s.edit("exclude for good", func(st *State) error {
		if len(channels) == 0 {
			return errors.New("this trace has no contact to mark bad")
		}
		st.Recordings = slices.Clone(st.Recordings)
		for i, r := range st.Recordings {
			montaged := st.montaged[r.ID]
			if montaged == nil {
				continue
			}
			bad := slices.Clone(r.Bad)
			for _, name := range channels {
				has := func(c eeg.Channel) bool { return c.Name == name || slices.Contains(c.Pair[:], name) }
				if slices.ContainsFunc(montaged.Channels, has) {
					bad = append(bad, montaged.FileName(name))
				}
			}
			slices.Sort(bad)
			st.Recordings[i].Bad = slices.Compact(bad)
		}
		return nil
	})
}
