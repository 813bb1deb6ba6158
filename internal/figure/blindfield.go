package figure

import (
	"fmt"
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/inverse"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

func (s *BrainContent) addBlindSpots(st *review.State, second bool) Shown {
	spots := st.BlindSpots(second)
	if spots.Value != nil {
		s.Field = blindField{RefTo(s.anatomy()), RefTo(spots.Value)}
	}
	return awaiting(spots)
}

// blindField is how well a source could be localized at each place.
type blindField struct {
	anatomy Ref[imaging.Anatomy]
	spots   Ref[sources.BlindSpots]
}

var (
	blindScale = paint.Scale{Ramp: paint.Power, Low: inverse.BlindMM, High: 0, Unit: "mm"}
	blindInk   = paint.RGB(0x4a4652)
)

func (blindField) legend() legend {
	return legend{title: "Blind spots", note: "Colour: the error to expect", scale: blindScale, keys: []key{{blindInk, fmt.Sprintf("blind: over %g mm", inverse.BlindMM)}}}
}

func (f blindField) caption() string {
	return sentences(fmt.Sprintf("The least error to expect in localizing one source of %g nA·m against %g µV of noise (Cramér-Rao bound): a best case. "+
		"Up to %g mm is localizable.", 1e9*inverse.StandardMoment, 1e6*inverse.StandardNoise, inverse.LocalizableMM), headCaption(f.spots.Get().Localizer))
}

func errorInk(mm float32, opacity float64) color.NRGBA {
	switch {
	case mm == 0:
		return color.NRGBA{}
	case mm >= inverse.BlindMM:
		return paint.Alpha(blindInk, 0.75*opacity)
	}
	return paint.Alpha(blindScale.Color(float64(mm)), opacity)
}

func (f blindField) onSurface(index int) []color.NRGBA {
	spots := f.spots.Get()
	if f.anatomy.Get().Surfaces[index].Structure != anatomy.Cortex {
		return nil
	}
	return paintSurface(spots.Localizer, f.anatomy.Get().Surfaces[index], spots.ErrorMM, func(mm float32) color.NRGBA { return errorInk(mm, 0.7) })
}

func (f blindField) inVolume() func(r3.Vec) color.NRGBA {
	painted := f.spots.Get().Localizer.Paint(f.spots.Get().ErrorMM)
	toIndex := painted.ToWorld.Inverse()
	return func(p r3.Vec) color.NRGBA { return errorInk(painted.Nearest(toIndex.Apply(p)), 0.6) }
}

func (f blindField) describe(p r3.Vec) string {
	source, ok := f.spots.Get().Localizer.SourceAt(p)
	switch {
	case !ok:
		return ""
	case f.spots.Get().ErrorMM[source] >= inverse.BlindMM:
		return "blind"
	}
	return "expected error " + phrase.Number(float64(f.spots.Get().ErrorMM[source]), 2) + " mm"
}
