package interictal

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

func findSpike(l *sources.Localizer, a *Average) (*sources.Finding, error) {
	data := mat.NewDense(len(l.Used), a.To-a.From+1, nil)
	for i, channel := range l.Used {
		row := a.Referential[slices.Index(signals.Names(a.Recorded), l.Inputs.Channels[channel].Name)]
		for k, v := range row[a.From : a.To+1] {
			data.Set(i, k, 1e-6*float64(v))
		}
	}
	f := &sources.Finding{}
	var err error
	f.Map, err = l.SLORETA(mat.Col(nil, a.Peak-a.From, data))
	if err != nil {
		return nil, err
	}
	music, dipoles, err := l.MUSIC(data, 1)
	if err != nil {
		return nil, err
	}
	f.Music, f.Dipole = music, dipoles[0]
	f.Trust = l.Problem.Trust(f.Dipole)
	f.Nearest = l.Names[f.Trust.NearestContact]
	return f, nil
}

func (f *AveragedTypes) sourcesJob(l *sources.Localizer, a *imaging.Anatomy) engine.Job[sources.Sources] {
	return engine.Job[sources.Sources]{Key: engine.KeyOf(l.Key, f.key), Run: func(ctx context.Context) (*sources.Sources, error) {
		found := &sources.Sources{Localizer: l, Anatomy: a}
		for _, averaged := range f.All {
			finding, err := findSpike(l, averaged.Average)
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return nil, fmt.Errorf("%s: %w", averaged.Title(), err)
			}
			finding.Component, finding.Name, finding.Region = averaged.ID, averaged.Title(), a.SourceRegion(finding.Dipole.Position)
			found.Findings = append(found.Findings, finding)
		}
		return found, nil
	}}
}
