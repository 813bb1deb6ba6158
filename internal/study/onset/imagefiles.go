package onset

import (
	"fmt"
	"io"
	"math"

	"ictus/analysis/anatomy"
	"ictus/formats/gifti"
	"ictus/formats/nifti"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/fileio/table"
)

// MapOutputs returns a map as files for other programs, in the anatomy's scanner
// space. The surface image may be nil.
func MapOutputs(volume, surface *Image, alpha float64) []atomicfile.Output {
	volumes := func(name string, frames ...[]float32) atomicfile.Output {
		return atomicfile.Output{Name: name, Write: func(w io.Writer) error {
			wrapped := make([]*anatomy.Volume, len(frames))
			for i, frame := range frames {
				wrapped[i] = volume.Sampling.Volume(frame)
			}
			return nifti.Write(w, wrapped...)
		}}
	}
	t, sampled := volume.filled()
	outputs := []atomicfile.Output{
		volumes("t.nii.gz", t...),
		volumes("delay.nii.gz", volume.Delays(alpha)),
		volumes("sampled.nii.gz", sampled),
		{
			Name:  "peaks-volume.tsv",
			Write: volume.PeakTable(alpha).Write,
		},
		{Name: "thresholds.tsv", Write: thresholdTable(volume, surface, alpha).Write},
	}
	if surface != nil {
		outputs = append(
			append(outputs, surface.giftiOutputs(alpha)...),
			atomicfile.Output{Name: "peaks-surface.tsv", Write: surface.PeakTable(alpha).Write},
		)
	}
	return outputs
}

// filled returns t with 0 where it was not sampled, since many viewers stumble on
// NaN, and a mask that tells those places apart.
func (im *Image) filled() (t [][]float32, sampled []float32) {
	sampled = make([]float32, im.Sampling.Places())
	for _, values := range im.T {
		frame := make([]float32, len(values))
		for place, v := range values {
			if !math.IsNaN(float64(v)) {
				frame[place], sampled[place] = v, 1
			}
		}
		t = append(t, frame)
	}
	return t, sampled
}

func (im *Image) giftiOutputs(alpha float64) []atomicfile.Output {
	t, sampled := im.filled()
	var names []string
	for _, latency := range im.Map.Inputs.Latencies {
		names = append(names, fmt.Sprintf("t at %g s", latency))
	}
	var outputs []atomicfile.Output
	for i, s := range im.Implant.Anatomy.Surfaces {
		first, ok := im.First(i)
		if !ok {
			continue
		}
		stem := fmt.Sprintf("%ch.%s", s.Side[0], s.Structure)
		overlay := func(kind string, names []string, arrays ...[]float32) atomicfile.Output {
			own := make([][]float32, len(arrays))
			for k, values := range arrays {
				own[k] = values[first:][:len(s.Mesh.Vertices)]
			}
			return atomicfile.Output{
				Name:  stem + "." + kind + ".func.gii",
				Write: func(w io.Writer) error { return gifti.WriteOverlay(w, s, names, own) },
			}
		}
		outputs = append(outputs, atomicfile.Output{Name: stem + ".surf.gii", Write: func(w io.Writer) error { return gifti.WriteSurface(w, s) }},
			overlay("t", names, t...), overlay("delay", []string{"delay"}, im.Delays(alpha)), overlay("sampled", []string{"sampled"}, sampled))
	}
	return outputs
}

func thresholdTable(volume, surface *Image, alpha float64) table.Table {
	t := table.Table{Header: []string{"latency", "alpha", "channels", "volume", "surface", "anatomy"}}
	for k, latency := range volume.Map.Inputs.Latencies {
		onSurface := math.NaN()
		if surface != nil {
			onSurface = surface.Threshold(k, alpha)
		}
		t.Rows = append(t.Rows, []string{
			table.Number(latency), table.Number(alpha), table.Number(volume.Map.Threshold(k, alpha)),
			table.Number(volume.Threshold(k, alpha)), table.Number(onSurface), volume.Implant.Anatomy.Name,
		})
	}
	return t
}
