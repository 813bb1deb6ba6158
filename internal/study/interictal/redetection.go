package interictal

import (
	"context"
	"maps"
	"slices"

	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// CarryOver puts the accepted events that a new detection missed into it, and returns
// the type of each spike mark, by its ID.
func CarryOver(
	ctx context.Context,
	montaged *signals.Montaged,
	d, earlier *Detection,
	verdicts []casefile.Verdict,
	marks []casefile.Mark,
) (map[int]int, error) {
	fresh, err := NewSpikes(montaged, casefile.Spikes{}, d, marks, nil)
	if err != nil {
		return nil, err
	}
	typeOf := func(e Detected) (int, error) {
		if i := d.TypeIndex(e.Type); e.Kind != detect.Spike || i >= 0 && d.Types[i].Curated {
			return e.Type, nil
		}
		return fresh.TypeAt(engine.Part(ctx, 0, 0), e.Time)
	}
	types := map[int]int{}
	for _, e := range fresh.Events {
		if e.Status == Added {
			e.Type, err = typeOf(e.Detected)
			if err != nil {
				return nil, err
			}
		}
		types[e.Mark] = e.Type
	}
	if earlier == nil {
		return types, nil
	}
	kept := map[int]Detected{}
	for _, v := range verdicts {
		if i := earlier.at(v.Time, judgedKind(v)); i >= 0 && v.Accepted {
			if e, missed := d.missed(earlier, earlier.Events[i]); missed {
				e.Type, err = typeOf(e)
				if err != nil {
					return nil, err
				}
				kept[i] = e
			}
		}
	}
	for _, i := range slices.Sorted(maps.Keys(kept)) {
		d.Events = append(d.Events, kept[i])
	}
	d.order()
	return types, nil
}

// TypeAt returns the type that the signal at a time is like, or 0.
func (s *Spikes) TypeAt(ctx context.Context, t float64) (int, error) {
	signatures, err := s.signatures(ctx, []float64{t})
	if err != nil {
		return 0, err
	}
	return mostSimilarType(s.Stored.Types, signatures[0], spikes.Alike).ID, nil
}
