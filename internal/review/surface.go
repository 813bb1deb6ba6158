package review

import (
	"context"
	"errors"
	"fmt"
	"math"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/components"
	"ictus/internal/study/depth"
)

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
func (st *State) surfaceComponents(modality casefile.Modality) (*components.Components, error) {
	for _, d := range st.Decompositions {
		if d.Surface && d.Recording == st.View.Recording && d.Modality == modality && d.Span == st.DepthStretch(d.Recording) {
			if st.failures[d.ID] != nil {
				return nil, depth.NeedSurfaceAgain
			}
			return st.components[d.ID], nil
		}
	}
	return nil, depth.NeedSurfaceICA
}

// DecomposeSurfaces runs Icasso on each surface of the recording on screen, over its
// stretch, and stores the components with the case. With a count above 0 it keeps only
// as many principal components.
func (s *Session) DecomposeSurfaces(ctx context.Context, st *State, components int) error {
	montaged, err := st.Montaged()
	if err != nil {
		return err
	}
	if depth.SurfaceModalities(montaged) == nil {
		return depth.NeedDepthAndSurface
	}
	surfaces := depth.Surfaces(montaged)
	var done, total float64
	cost := func(s depth.Surface) float64 { return float64(len(s.Recorded)) }
	for _, surface := range surfaces {
		total += cost(surface)
	}
	for _, surface := range surfaces {
		recipe := depth.SurfaceRecipe(st.DepthStretch(st.View.Recording), surface.Modality, st.Depth.Filled().Band)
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
