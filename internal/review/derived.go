package review

import (
	"cmp"
	"fmt"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
)

// derived is what follows from a case's Content, worked out once for each edit.
type derived struct {
	// montaged has each recording in the montage on screen, and analysed in that of the results.
	// analysed also has, by the seizure's ID, the recording less what a seizure excludes.
	montaged, analysed map[int]*signals.Montaged
	components         map[int]*components.Components
	failures           map[int]error           // of recordings and decompositions
	marks              map[int][]casefile.Mark // by recording, in time order
	bad                map[int][]eeg.Span
	seizures           map[int]Seizure

	implantation, secondImplantation imaging.Implantation
}

// derive reuses the montaged recordings of the previous state that the edit left alone.
func (s *Session) derive(c casefile.Content, old *derived) *derived {
	x := &derived{
		montaged: map[int]*signals.Montaged{}, analysed: map[int]*signals.Montaged{},
		failures: map[int]error{}, marks: map[int][]casefile.Mark{},
		bad: map[int][]eeg.Span{}, seizures: map[int]Seizure{}, components: map[int]*components.Components{},
		implantation:       imaging.NewImplantation(c.Implantation),
		secondImplantation: imaging.NewImplantation(c.SecondImplantation.Implantation),
	}
	for _, z := range c.Seizures {
		x.seizures[z.ID] = Seizure{Seizure: z}
	}
	for _, m := range c.Marks {
		if z, ok := x.seizures[m.Seizure]; ok && len(c.Seizures) > 1 {
			m.Owner = shortName(z.Seizure)
		}
		x.marks[m.Recording] = append(x.marks[m.Recording], m)
		if m.Kind == casefile.Bad && len(m.Channels) == 0 {
			x.bad[m.Recording] = append(x.bad[m.Recording], m.Span)
		}
		if z, ok := x.seizures[m.Seizure]; ok {
			kept := m
			switch m.Kind {
			case casefile.Onset:
				z.Onset = &kept
			case casefile.Baseline:
				z.Baseline = &kept
			case casefile.End:
				z.End = &kept
			}
			x.seizures[m.Seizure] = z
		}
	}
	s.deriveMontages(c, x, cmp.Or(old, &derived{}))
	x.nameArtefactChannels()
	for _, d := range c.Decompositions {
		var kept *components.Components
		if old != nil {
			kept = old.components[d.ID]
		}
		if montaged := x.montaged[d.Recording]; montaged != nil {
			x.components[d.ID], x.failures[d.ID] = components.Load(s.stored, d, montaged, x.bad[d.Recording], kept)
		} else {
			x.failures[d.ID] = x.failures[d.Recording]
		}
	}
	return x
}

// nameArtefactChannels tells each artefact the present names of its channels.
func (x *derived) nameArtefactChannels() {
	for recording, marks := range x.marks {
		for i, m := range marks {
			if montaged := x.montaged[recording]; montaged != nil && len(m.Channels) > 0 {
				marks[i].ChannelNames = montaged.PresentNames(m.Channels)
			}
		}
	}
}

// MissingError says that a recording of the case cannot be opened.
type MissingError struct {
	Recording casefile.Recording
	Cause     error
}

func (e *MissingError) Error() string {
	return fmt.Sprintf("%s cannot be opened, and its marks are kept: %v", e.Recording.Name(), e.Cause)
}

func (e *MissingError) Unwrap() error { return e.Cause }
