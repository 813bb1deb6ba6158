package review

import (
	"context"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
)

// HighEIContacts is the seizure onset zone: the contacts of the channels whose epileptogenicity
// index is 0.3 or more in any seizure of the case.
type HighEIContacts map[string]bool

// Includes reports whether a trace has a contact in the zone.
func (z HighEIContacts) Includes(d eeg.Derivation) bool {
	return slices.ContainsFunc(d.Contacts, func(contact string) bool { return z[contact] })
}

// HighEIContacts returns the case's, or NeedOnset where no seizure is marked.
func (st *State) HighEIContacts() engine.Result[HighEIContacts] {
	var jobs []engine.Job[Ratios]
	var edits [][]casefile.EIDetection
	detector := st.Settings.Detector
	key := engine.KeyOf(detector)
	for _, entry := range st.Seizures {
		if job := st.ratioJob(st.SeizureOf(entry.ID)); job.Err == nil {
			jobs, edits, key = append(jobs, job), append(edits, entry.EIDetections), engine.KeyOf(key, job.Key, entry.EIDetections)
		}
	}
	if jobs == nil {
		return engine.Result[HighEIContacts]{Err: NeedOnset}
	}
	return st.session.slots.zone.Get(st.session.engine, engine.Job[HighEIContacts]{Key: key, Run: func(ctx context.Context) (*HighEIContacts, error) {
		zone := HighEIContacts{}
		for i, job := range jobs {
			ratios, err := job.Do(ctx)
			if err != nil {
				return nil, err
			}
			for k, ei := range ratios.EI(detector, edits[i]).Indices {
				for _, contact := range ratios.Traces[k].Contacts {
					zone[contact] = zone[contact] || ei >= EIThreshold
				}
			}
		}
		return &zone, nil
	}})
}
