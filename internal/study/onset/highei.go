package onset

import (
	"context"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/measure"
)

// HighEIContacts holds the contacts of the channels whose epileptogenicity index is 0.3 or more
// in any seizure of the case.
type HighEIContacts map[string]bool

// Includes reports whether a trace has one of the contacts.
func (z HighEIContacts) Includes(d eeg.Derivation) bool {
	return slices.ContainsFunc(d.Contacts, func(contact string) bool { return z[contact] })
}

func highEIJob(seizures []measure.Seizure, settings casefile.Settings) engine.Job[HighEIContacts] {
	var marked []measure.Inputs
	var key engine.Key
	for _, z := range seizures {
		if in := (measure.Inputs{Seizure: z, Settings: settings}); ratioJob(in).Err == nil {
			marked, key = append(marked, in), engine.KeyOf(key, EI.Key(in))
		}
	}
	if marked == nil {
		return engine.Blocked[HighEIContacts](NeedOnset)
	}
	return engine.Job[HighEIContacts]{Key: key, Run: func(ctx context.Context) (*HighEIContacts, error) {
		high := HighEIContacts{}
		for _, in := range marked {
			ratios, err := ratioJob(in).Do(ctx)
			if err != nil {
				return nil, err
			}
			x := ratios.EI(settings.Detector, in.Seizure.EIDetections)
			for k, d := range x.Traces {
				for _, contact := range d.Contacts {
					high[contact] = high[contact] || x.IsFinding(k)
				}
			}
		}
		return &high, nil
	}}
}
