package depth

import (
	"context"
	"fmt"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/analysis/ica"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/components"
)

// Surface is the subdural or the scalp channels, as they are compared with the depth.
type Surface struct {
	Modality casefile.Modality
	Recorded []eeg.Derivation
	// Components is nil where the channels themselves are compared.
	Components *components.Components
}

// Pattern is "focal" or "diffuse" for a subdural component, counted from 1, and else "".
func (s Surface) Pattern(component int) string {
	switch {
	case s.Components == nil || s.Modality != casefile.Subdural:
		return ""
	case envelope.Focal(s.Components.Topography(component)):
		return "focal"
	}
	return "diffuse"
}

func (s Surface) key() engine.Key {
	if s.Components == nil {
		return engine.KeyOf(s.Modality, signals.Names(s.Recorded))
	}
	return engine.KeyOf(s.Modality, s.Components.Entry.File)
}

// modalityWord names a surface in tables.
func modalityWord(m casefile.Modality) string {
	if m == casefile.OnScalp {
		return "scalp"
	}
	return string(m)
}

// SurfaceRecipe returns the published way to decompose a surface: Icasso on 1-60 Hz,
// which is widened for a band outside it.
func SurfaceRecipe(span eeg.Span, modality casefile.Modality, band eeg.Band) casefile.Recipe {
	filter := around(band)
	return casefile.Recipe{
		Span:     span,
		Modality: modality,
		Method:   ica.Icasso,
		HighPass: filter.HighPass,
		LowPass:  filter.LowPass,
		Seed:     1,
		Surface:  true,
	}
}

func around(band eeg.Band) dsp.FilterSpec {
	return dsp.FilterSpec{HighPass: min(1, band.Low), LowPass: max(60, 1.5*band.High)}
}

// Decompose returns the surface with components that are not stored with any case.
func (s Surface) Decompose(ctx context.Context, montaged *signals.Montaged, recipe casefile.Recipe, bad []eeg.Span) (Surface, error) {
	d, err := components.Decompose(ctx, montaged, s.Recorded, recipe, bad)
	if err != nil {
		return s, fmt.Errorf("cannot decompose the %s channels: %w", s.Modality.Title(), err)
	}
	s.Components = &components.Components{
		ICA:      d,
		Entry:    casefile.Decomposition{Recipe: recipe},
		Montaged: montaged.Only(d.TimeCourses(s.Recorded)),
		Recorded: s.Recorded,
	}
	return s, nil
}

// Surfaces lists the recording's, without components.
func Surfaces(s *signals.Montaged) []Surface {
	var found []Surface
	for _, m := range []casefile.Modality{casefile.Subdural, casefile.OnScalp} {
		if recorded := s.Referential(m); len(recorded) > 1 {
			found = append(found, Surface{Modality: m, Recorded: recorded})
		}
	}
	return found
}

// SurfaceModalities lists the surfaces that a recording has beside depth contacts.
func SurfaceModalities(s *signals.Montaged) []casefile.Modality {
	var modalities []casefile.Modality
	for _, surface := range Surfaces(s) {
		modalities = append(modalities, surface.Modality)
	}
	if len(s.Referential(casefile.Depth)) == 0 {
		return nil
	}
	return modalities
}
