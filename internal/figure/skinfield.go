package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/sources"
)

// skinField is a type's scalp amplitudes, on the 3D head.
type skinField struct {
	head    Ref[sources.Head]
	implant Ref[imaging.Implant]
	types   Ref[interictal.AveragedTypes]
	id      int
}

func (f skinField) averagedType() interictal.AveragedType { return f.types.Get().Featured(f.id) }

func (f skinField) legend() legend {
	return legend{title: f.averagedType().Title() + " on the scalp", scale: amplitudeScale(f.averagedType().Scalp), note: string(f.averagedType().Scalp.Verdict)}
}

func (f skinField) caption() string { return scalpCaption(f.averagedType()) }

func (skinField) onSurface(int) []color.NRGBA { return nil }

func (skinField) inVolume() func(r3.Vec) color.NRGBA {
	return func(r3.Vec) color.NRGBA { return color.NRGBA{} }
}

func (skinField) describe(r3.Vec) string { return "" }

// onSkin interpolates between the electrodes, and fades out beyond the last ones.
func (f skinField) onSkin() []color.NRGBA {
	const full, gone = 45.0, 65.0 // mm from the nearest electrode
	a, scale := f.averagedType(), amplitudeScale(f.averagedType().Scalp)
	inks := make([]color.NRGBA, len(f.head.Get().Scalp.Vertices))
	for v, p := range f.head.Get().Scalp.Vertices {
		sum, total, nearest := 0.0, 0.0, math.Inf(1)
		for i, name := range a.ScalpNames {
			if at, ok := f.implant.Get().Position(eeg.Derivation{Contacts: []string{name}}); ok {
				near := r3.Norm2(r3.Sub(at, p)) + 200
				sum, total, nearest = sum+a.Scalp.Amplitudes[i]/(near*near), total+1/(near*near), min(nearest, math.Sqrt(near))
			}
		}
		inks[v] = paint.Alpha(scale.Color(sum/total), min(1, max(0, (gone-nearest)/(gone-full))))
	}
	return inks
}
