package components

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"gonum.org/v1/gonum/mat"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/ica"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// ICA is a decomposition with the channels that it is of.
type ICA struct {
	*ica.Decomposition
	Channels []string
}

// Count is the number of components.
func (d *ICA) Count() int { return len(d.Variance) }

// Topography returns a component's weight on each channel. They count from 1.
func (d *ICA) Topography(component int) []float64 { return mat.Col(nil, component-1, d.Mixing) }

// DefaultRecipe returns the published way to decompose a stretch.
func DefaultRecipe(span eeg.Span, modality casefile.Modality) casefile.Recipe {
	return casefile.Recipe{Span: span, Modality: modality, Method: ica.Infomax, HighPass: 1, Seed: 1}
}

// Decompose computes the independent components of some traces, without the bad
// stretches. The recipe's modality is not looked at.
func Decompose(ctx context.Context, montaged *signals.Montaged, traces []eeg.Derivation, recipe casefile.Recipe, bad []eeg.Span) (*ICA, error) {
	if len(traces) < 2 {
		return nil, errors.New("ICA needs at least two good channels of one kind")
	}
	parts, err := montaged.RequireGoodParts(recipe.Span, bad)
	if err != nil {
		return nil, err
	}
	r := montaged.Reader(signals.OneRate(traces))
	r.Filter = dsp.FilterSpec{HighPass: recipe.HighPass, LowPass: recipe.LowPass}
	every, method := 1, separate
	if recipe.Surface {
		every, method = surfaceThinning(r.Traces, parts, recipe), separateSurface
	}
	// Dropouts are kept, since a contact that saturates would take the seizure with it.
	lost := signals.NewJointDropouts()
	data, err := signals.LoadEvery(engine.Part(ctx, 0, 0.05), r, parts, every, lost)
	if err != nil {
		return nil, err
	}
	d, err := method(ctx, data, r.Traces, recipe)
	if err != nil {
		return nil, err
	}
	if lost.Found() {
		d.Warnings = append(
			d.Warnings,
			lost.Warnings(montaged, "Its steps may make a component: to leave it out, mark the channel or that stretch as bad.")...)
	}
	return d, nil
}

// separate decomposes traces that are loaded, which was a twentieth of the work.
func separate(ctx context.Context, data [][]float32, traces []eeg.Derivation, recipe casefile.Recipe) (*ICA, error) {
	if len(data)*len(data[0]) > signals.MostSamples/8 {
		defer debug.FreeOSMemory() // before the next large job piles on top of this one's
	}
	d, err := ica.Decompose(ctx, data, ica.Options{
		Method: recipe.Method, Components: recipe.Components, Seed: recipe.Seed, Consume: true, Progress: engine.Progress(engine.Part(ctx, 0.05, 1)),
	})
	if err != nil {
		return nil, err
	}
	return &ICA{d, signals.Names(traces)}, nil
}

// ComponentName is that of a component's trace. No cleaned name has its space.
func ComponentName(component int) string { return fmt.Sprint("IC ", component) }

// ComponentOf returns the component that a trace's name stands for, or 0.
func ComponentOf(trace string) int {
	var component int
	if _, err := fmt.Sscanf(trace, "IC %d", &component); err != nil || ComponentName(component) != trace {
		return 0
	}
	return component
}

// TimeCourses returns the components as traces, in units of their standard
// deviation, given the traces that were decomposed.
func (d *ICA) TimeCourses(channels []eeg.Derivation) []eeg.Derivation {
	courses := make([]eeg.Derivation, d.Count())
	for i := range courses {
		courses[i] = signals.WeightedSum(
			eeg.Derivation{Name: ComponentName(i + 1), Type: eeg.Component, Unit: "SD"},
			channels,
			d.Unmixing.RawRowView(i),
		)
	}
	return courses
}

// storedICA is a decomposition's file. Its matrices run by rows.
type storedICA struct {
	Channels   []string  `json:"channels"`
	Mixing     []float64 `json:"mixing"`
	Unmixing   []float64 `json:"unmixing"`
	Variance   []float64 `json:"variance"`
	Stability  []float64 `json:"stability,omitempty"`
	Rank       int       `json:"rank"`
	Iterations int       `json:"iterations"`
	Converged  bool      `json:"converged"`
	Warnings   []string  `json:"warnings,omitempty"`
}

// Save keeps a decomposition with a case, and returns the name of its file.
func (d *ICA) Save(stored *casefile.Results) (name string, err error) {
	return casefile.Store(stored, "ica", &storedICA{
		d.Channels, mat.DenseCopyOf(d.Mixing).RawMatrix().Data, mat.DenseCopyOf(d.Unmixing).RawMatrix().Data,
		d.Variance, d.Stability, d.Rank, d.Iterations, d.Converged, d.Warnings,
	})
}

func loadICA(stored *casefile.Results, name string) (*ICA, error) {
	s := casefile.Retrieve[storedICA](stored, "ica", name)
	if s == nil {
		return nil, NeedStored
	}
	n, k := len(s.Channels), len(s.Variance)
	if n*k == 0 || len(s.Mixing) != n*k || len(s.Unmixing) != n*k {
		return nil, NeedStored
	}
	return &ICA{&ica.Decomposition{
		Mixing: mat.NewDense(n, k, s.Mixing), Unmixing: mat.NewDense(k, n, s.Unmixing), Variance: s.Variance, Stability: s.Stability,
		Rank: s.Rank, Iterations: s.Iterations, Converged: s.Converged, Warnings: s.Warnings,
	}, s.Channels}, nil
}
