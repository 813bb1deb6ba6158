package review

import (
	"context"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/onset"
)

// HighEIContacts returns the case's, or NeedOnset where no seizure is marked.
func (st *State) HighEIContacts() engine.Result[onset.HighEIContacts] {
	var jobs []engine.Job[onset.Ratios]
	var edits [][]casefile.EIDetection
	detector := st.Settings.Detector
	key := engine.KeyOf(detector)
	for _, entry := range st.Seizures {
		if job := st.ratioJob(st.SeizureOf(entry.ID)); job.Err == nil {
			jobs, edits, key = append(jobs, job), append(edits, entry.EIDetections), engine.KeyOf(key, job.Key, entry.EIDetections)
		}
	}
	if jobs == nil {
		return engine.Result[onset.HighEIContacts]{Err: onset.NeedOnset}
	}
	return st.session.slots.zone.Get(st.session.engine, engine.Job[onset.HighEIContacts]{Key: key, Run: func(ctx context.Context) (*onset.HighEIContacts, error) {
		zone := onset.HighEIContacts{}
		for i, job := range jobs {
			ratios, err := job.Do(ctx)
			if err != nil {
				return nil, err
			}
			for k, ei := range ratios.EI(detector, edits[i]).Indices {
				for _, contact := range ratios.Traces[k].Contacts {
					zone[contact] = zone[contact] || ei >= onset.EIThreshold
				}
			}
		}
		return &zone, nil
	}})
}
