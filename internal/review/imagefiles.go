package review

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"ictus/analysis/anatomy"
	"ictus/formats/gifti"
	"ictus/formats/nifti"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/fileio/table"
)

// Output is a file to be written.
type Output struct {
	Name  string
	Write func(io.Writer) error
}

// WriteOutputs writes files into a folder, which it makes. It writes none of them
// if one would replace a file that protected reports.
func WriteOutputs(dir string, outputs []Output, protected func(path string) bool) error {
	for _, o := range outputs {
		if path := filepath.Join(dir, o.Name); protected(path) {
			return fmt.Errorf("%s is one of the inputs and is never written over: choose another folder", path)
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder: %w", err)
	}
	for _, o := range outputs {
		if err := atomicfile.Write(filepath.Join(dir, o.Name), o.Write); err != nil {
			return err
		}
	}
	return nil
}

// MapOutputs returns a map as files for other programs, in the anatomy's scanner
// space. The surface image may be nil.
func MapOutputs(volume, surface *Image, alpha float64) []Output {
	volumes := func(name string, frames ...[]float32) Output {
		return Output{name, func(w io.Writer) error {
			wrapped := make([]*anatomy.Volume, len(frames))
			for i, frame := range frames {
				wrapped[i] = volume.Sampling.Volume(frame)
			}
			return nifti.Write(w, wrapped...)
		}}
	}
	t, sampled := volume.filled()
	outputs := []Output{
		volumes("t.nii.gz", t...), volumes("delay.nii.gz", volume.Delays(alpha)), volumes("sampled.nii.gz", sampled),
		{"peaks-volume.tsv", volume.peakTable(alpha).Write}, {"thresholds.tsv", thresholdTable(volume, surface, alpha).Write},
	}
	if surface != nil {
		outputs = append(append(outputs, surface.giftiOutputs(alpha)...), Output{"peaks-surface.tsv", surface.peakTable(alpha).Write})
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

func (im *Image) giftiOutputs(alpha float64) []Output {
	t, sampled := im.filled()
	var names []string
	for _, latency := range im.Map.Inputs.Latencies {
		names = append(names, fmt.Sprintf("t at %g s", latency))
	}
	var outputs []Output
	for i, s := range im.Implant.Anatomy.Surfaces {
		first, ok := im.First(i)
		if !ok {
			continue
		}
		stem := fmt.Sprintf("%ch.%s", s.Side[0], s.Structure)
		overlay := func(kind string, names []string, arrays ...[]float32) Output {
			own := make([][]float32, len(arrays))
			for k, values := range arrays {
				own[k] = values[first:][:len(s.Mesh.Vertices)]
			}
			return Output{stem + "." + kind + ".func.gii", func(w io.Writer) error { return gifti.WriteOverlay(w, s, names, own) }}
		}
		outputs = append(outputs, Output{stem + ".surf.gii", func(w io.Writer) error { return gifti.WriteSurface(w, s) }},
			overlay("t", names, t...), overlay("delay", []string{"delay"}, im.Delays(alpha)), overlay("sampled", []string{"sampled"}, sampled))
	}
	return outputs
}

func thresholdTable(volume, surface *Image, alpha float64) Table {
	t := Table{Header: []string{"latency", "alpha", "channels", "volume", "surface", "anatomy"}}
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

// MapOutputs returns the map on screen as files for other programs.
func (st *State) MapOutputs() ([]Output, error) {
	inVolume, onSurface := st.Image(true), st.Image(false)
	volume, err := inVolume.Current()
	if err != nil {
		return nil, err
	}
	surface, err := onSurface.Current()
	if onSurface.Pending {
		return nil, err
	}
	return MapOutputs(volume, surface, st.Settings.Alpha), nil
}
