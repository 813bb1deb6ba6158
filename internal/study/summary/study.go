// Package summary answers where the results agree: it sets those of all seizures, components and
// detections side by side, by region and electrode.
package summary

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"ictus/internal/engine"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

// Input is a seizure, a decomposition or a detection whose results go into the summary.
type Input struct {
	// ID stays the same through edits, and Key identifies all that the results depend on.
	ID    int
	Key   engine.Key
	Title string
	// Localizes is set where it needs the head model.
	Localizes bool
	// Collect waits for the results and adds them.
	Collect func(ctx context.Context, c *Contribution)
}

// Study holds the summary, and keeps it current with the inputs that it is given.
type Study struct {
	engine  *engine.Engine
	summary engine.Slot[Summary]
	// kept is shared with forks, so that an edit of one seizure recomputes only that one.
	kept *keptContributions
}

type keptContributions struct {
	mu   sync.Mutex
	byID map[int]keptContribution
}

type keptContribution struct {
	key engine.Key
	*Contribution
}

// NewStudy returns a study whose jobs run on an engine. The parent may be nil.
func NewStudy(e *engine.Engine, parent *Study) *Study {
	if parent != nil {
		return &Study{engine: e, kept: parent.kept}
	}
	return &Study{engine: e, kept: &keptContributions{byID: map[int]keptContribution{}}}
}

// Summary returns that of some inputs on an anatomy.
func (s *Study) Summary(a *imaging.Anatomy, inputs []Input) engine.Result[Summary] {
	job := engine.Job[Summary]{Title: "Summary", Run: func(ctx context.Context) (*Summary, error) { return s.summarize(ctx, a, inputs) }}
	for _, in := range inputs {
		job.Key = engine.KeyOf(job.Key, in.Key)
	}
	if inputs == nil {
		job.Err = onset.NeedOnset
	}
	return s.summary.Get(s.engine, job)
}

func (s *Study) summarize(ctx context.Context, a *imaging.Anatomy, inputs []Input) (*Summary, error) {
	summary := &Summary{Anatomy: a}
	var evidence []Evidence
	for i, in := range inputs {
		c := s.kept.collect(ctx, in)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		evidence = append(evidence, c.evidence...)
		for _, note := range c.notes {
			summary.Warnings = append(summary.Warnings, in.Title+": "+note)
		}
		for _, m := range c.missing {
			summary.Notes = append(summary.Notes, fmt.Sprintf("%s: no %s. %s.", in.Title, strings.Join(m.nouns, " or "), m.reason))
		}
		engine.Progress(ctx)(float64(i+1) / float64(len(inputs)))
	}
	if evidence == nil {
		return nil, fmt.Errorf("there is no result to summarize. %s", strings.Join(summary.Notes, " "))
	}
	summary.gather(evidence)
	return summary, nil
}

// collect returns an input's last contribution, unless its key has changed since.
func (k *keptContributions) collect(ctx context.Context, in Input) *Contribution {
	k.mu.Lock()
	last, known := k.byID[in.ID]
	k.mu.Unlock()
	if known && last.key == in.Key {
		return last.Contribution
	}
	c := &Contribution{}
	in.Collect(ctx, c)
	if c.missing == nil && ctx.Err() == nil { // a failure may pass
		k.mu.Lock()
		k.byID[in.ID] = keptContribution{in.Key, c}
		k.mu.Unlock()
	}
	return c
}
