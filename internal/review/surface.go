package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/analysis/ica"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// Surface is the subdural or the scalp channels, as they are compared with the depth.
type Surface struct {
	Modality casefile.Modality
	Recorded []eeg.Derivation
	// Components is nil where the channels themselves are compared.
	Components *Components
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
		return engine.KeyOf(s.Modality, Names(s.Recorded))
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
	return casefile.Recipe{Span: span, Modality: modality, Method: ica.Icasso, HighPass: filter.HighPass, LowPass: filter.LowPass, Seed: 1, Surface: true}
}

func around(band eeg.Band) dsp.FilterSpec {
	return dsp.FilterSpec{HighPass: min(1, band.Low), LowPass: max(60, 1.5*band.High)}
}

// Decompose returns the surface with components that are not stored with any case.
func (s Surface) Decompose(ctx context.Context, montaged *Montaged, recipe casefile.Recipe, bad []eeg.Span) (Surface, error) {
	d, err := Decompose(ctx, montaged, s.Recorded, recipe, bad)
	if err != nil {
		return s, fmt.Errorf("cannot decompose the %s channels: %w", s.Modality.Title(), err)
	}
	s.Components = &Components{ICA: d, Entry: casefile.Decomposition{Recipe: recipe}, Montaged: montaged.Only(d.TimeCourses(s.Recorded)), Recorded: s.Recorded}
	return s, nil
}

// surfaceThinning returns of how many samples one is decomposed. ICA ignores their order,
// so thinning them needs no filter.
func surfaceThinning(traces []eeg.Derivation, parts []eeg.Span, recipe casefile.Recipe) int {
	const enough, perWeight = 60_000, 25 // samples
	rate, n := signals.TopRate(traces), float64(len(traces))
	return int(max(1, rate/(2*cmp.Or(recipe.LowPass, rate)), rate*TotalDuration(parts)/max(enough, perWeight*n*n)))
}

// separateSurface returns an unmixing that applies to the channels as they were
// recorded, the average reference being part of it.
func separateSurface(ctx context.Context, data [][]float32, traces []eeg.Derivation, recipe casefile.Recipe) (*ICA, error) {
	reference, rank := averageReference(traces, data)
	if err := ica.Apply(data, reference, data); err != nil {
		return nil, err
	}
	d, err := separate(ctx, data, traces, recipe)
	if err != nil {
		return nil, err
	}
	var unmixing mat.Dense
	unmixing.Mul(d.Unmixing, reference)
	if d.Unmixing = &unmixing; d.Rank >= rank { // the reference alone lowered it
		d.Warnings = slices.DeleteFunc(d.Warnings, func(w string) bool { return strings.Contains(w, "(rank ") })
	}
	return d, nil
}

// averageReference returns the matrix that takes traces against their average, and its
// rank. It rids the surface of the reference that it shares with the depth contacts,
// which would pass for a source seen in both. A trace that is flat or has missing
// samples becomes zero. One that was recorded bipolar, or is alone, stays as it is.
func averageReference(traces []eeg.Derivation, data [][]float32) (m *mat.Dense, rank int) {
	m = mat.NewDense(len(traces), len(traces), nil)
	var averaged []int
	for i, row := range data {
		if len(row) == 0 || slices.ContainsFunc(row, notFinite) || slices.Max(row) == slices.Min(row) {
			continue
		}
		if m.Set(i, i, 1); len(traces[i].Contacts) < 2 {
			averaged = append(averaged, i)
		}
	}
	if len(averaged) < 2 {
		return m, len(traces)
	}
	for _, i := range averaged {
		for _, j := range averaged {
			m.Set(i, j, m.At(i, j)-1/float64(len(averaged)))
		}
	}
	return m, len(traces) - 1
}

// surfaces lists the recording's, without components.
func (s *Montaged) surfaces() []Surface {
	var found []Surface
	for _, m := range []casefile.Modality{casefile.Subdural, casefile.OnScalp} {
		if recorded := s.Referential(m); len(recorded) > 1 {
			found = append(found, Surface{Modality: m, Recorded: recorded})
		}
	}
	return found
}

// SurfaceModalities lists the surfaces that a recording has beside depth contacts.
func (s *Montaged) SurfaceModalities() []casefile.Modality {
	var modalities []casefile.Modality
	for _, surface := range s.surfaces() {
		modalities = append(modalities, surface.Modality)
	}
	if len(s.Referential(casefile.Depth)) == 0 {
		return nil
	}
	return modalities
}

// DepthStretch returns the part of a recording in which depth and surface are
// compared: the one that was chosen, or else its first 10 min.
func (st *State) DepthStretch(recording int) eeg.Span {
	if span, ok := st.Depth.Stretches[recording]; ok {
		return span
	}
	span := eeg.Span{To: 600}
	if montaged, err := st.MontagedOf(recording); err == nil {
		span.To = min(span.To, math.Ceil(montaged.Header().Duration()))
	}
	return span
}

// surfaceComponents returns those stored for the recording on screen and its stretch.
func (st *State) surfaceComponents(modality casefile.Modality) (*Components, error) {
	for _, d := range st.Decompositions {
		if d.Surface && d.Recording == st.View.Recording && d.Modality == modality && d.Span == st.DepthStretch(d.Recording) {
			if st.failures[d.ID] != nil {
				return nil, NeedSurfaceAgain
			}
			return st.components[d.ID], nil
		}
	}
	return nil, NeedSurfaceICA
}

// DecomposeSurfaces runs Icasso on each surface of the recording on screen, over its
// stretch, and stores the components with the case. With a count above 0 it keeps only
// as many principal components.
func (s *Session) DecomposeSurfaces(ctx context.Context, st *State, components int) error {
	montaged, err := st.Montaged()
	if err != nil {
		return err
	}
	if montaged.SurfaceModalities() == nil {
		return NeedDepthAndSurface
	}
	surfaces := montaged.surfaces()
	var done, total float64
	cost := func(s Surface) float64 { return float64(len(s.Recorded)) }
	for _, surface := range surfaces {
		total += cost(surface)
	}
	for _, surface := range surfaces {
		recipe := SurfaceRecipe(st.DepthStretch(st.View.Recording), surface.Modality, st.Depth.Filled().Band)
		if components < len(surface.Recorded) {
			recipe.Components = components
		}
		if err := s.Decompose(engine.Part(ctx, done/total, (done+cost(surface))/total), st, recipe, 0); errors.Is(err, context.Canceled) {
			return err
		} else if err != nil {
			return fmt.Errorf("the %s channels: %w", surface.Modality.Title(), err)
		}
		done += cost(surface)
	}
	return nil
}
