package review

import (
	"context"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
)

// Zone is the seizure onset zone: the contacts of the channels whose epileptogenicity
// index is 0.3 or more in any seizure of the case.
type Zone map[string]bool

// Holds reports whether a trace has a contact in the zone.
func (z Zone) Holds(d eeg.Derivation) bool {
	return slices.ContainsFunc(d.Contacts, func(contact string) bool { return z[contact] })
}

// OnsetZone returns the case's, or NeedOnset where no seizure is marked.
func (st *State) OnsetZone() engine.Result[Zone] {
	var jobs []engine.Job[Ratios]
	var edits [][]casefile.Detection
	detector := st.Settings.Detector
	key := engine.KeyOf(detector)
	for _, entry := range st.Seizures {
		if job := st.ratioJob(st.SeizureOf(entry.ID)); job.Err == nil {
			jobs, edits, key = append(jobs, job), append(edits, entry.Detections), engine.KeyOf(key, job.Key, entry.Detections)
		}
	}
	if jobs == nil {
		return engine.Result[Zone]{Err: NeedOnset}
	}
	return st.session.slots.zone.Get(st.session.engine, engine.Job[Zone]{Key: key, Run: func(ctx context.Context) (*Zone, error) {
		zone := Zone{}
		for i, job := range jobs {
			ratios, err := job.Do(ctx)
			if err != nil {
				return nil, err
			}
			for k, ei := range ratios.Index(detector, edits[i]).EI {
				for _, contact := range ratios.Traces[k].Contacts {
					zone[contact] = zone[contact] || ei >= EpileptogenicIndex
				}
			}
		}
		return &zone, nil
	}})
}
