package sources

import (
	"context"

	"ictus/internal/engine"
)

// BlindSpots is the error, in mm, to expect of a dipole at each source.
type BlindSpots struct {
	Localizer *Localizer
	ErrorMM   []float32
}

func blindSpotsJob(l *Localizer) engine.Job[BlindSpots] {
	return engine.Job[BlindSpots]{Key: l.Key, Run: func(ctx context.Context) (*BlindSpots, error) {
		errorMM, err := l.Resolution(ctx)
		return &BlindSpots{l, errorMM}, err
	}}
}
