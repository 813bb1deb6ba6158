// Package analysis_test holds what all the analyses promise: empty, ragged or NaN input
// gives an error or no value, and never a panic.
package analysis_test

import (
	"math"
	"slices"
	"testing"

	"ictus/analysis/anatomy"
	"ictus/analysis/connectivity"
	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/analysis/epileptogenicity"
	"ictus/analysis/forward"
	"ictus/analysis/ica"
	"ictus/analysis/implant"
	"ictus/analysis/internal/sphere"
	"ictus/analysis/inverse"
	"ictus/analysis/quality"
	"ictus/analysis/register"
	"ictus/analysis/simulate"
	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/analysis/timefreq"
	"ictus/internal/fixture"

	"gonum.org/v1/gonum/spatial/r3"
)

var nan = math.NaN()

// signals returns 4 rows of 12 s at 128 Hz, spoiled in several ways.
func signals() map[string][][]float32 {
	rows := func(alter func(rows [][]float32)) [][]float32 {
		rows := make([][]float32, 4)
		for c := range rows {
			for i := range 12*128 + 1 {
				rows[c] = append(rows[c], float32(math.Sin(float64(i*i*(c+1)))))
			}
		}
		alter(rows)
		return rows
	}
	fill := func(v float64) func([][]float32) {
		return func(rows [][]float32) {
			for c, row := range rows {
				rows[c] = slices.Repeat([]float32{float32(v)}, len(row))
			}
		}
	}
	return map[string][][]float32{
		"no rows":      nil,
		"no samples":   {{}, {}},
		"one sample":   {{1}, {2}},
		"a short row":  rows(func(rows [][]float32) { rows[2] = rows[2][:100] }),
		"a long row":   rows(func(rows [][]float32) { rows[0] = rows[0][:3] }),
		"an empty row": rows(func(rows [][]float32) { rows[1] = nil }),
		"one NaN":      rows(func(rows [][]float32) { rows[0][768] = float32(nan) }),
		"all NaN":      rows(fill(nan)),
		"infinite":     rows(fill(math.Inf(1))),
		"flat":         rows(fill(0)),
	}
}

func TestSpoiledSignalsCauseNoPanic(t *testing.T) {
	ctx := t.Context()
	for name, rows := range signals() {
		t.Run(name, func(t *testing.T) {
			if _, err := ica.Decompose(ctx, rows, ica.Options{}); err == nil {
				t.Error("ICA gave a result")
			}
			for _, rate := range []float64{128, 0, nan, math.Inf(1)} {
				var errs [4]error
				_, errs[0] = connectivity.H2(ctx, [][][]float32{rows}, rate, connectivity.DefaultOptions())
				set, err := envelope.Compute(ctx, [][][]float32{rows}, rate, eeg.Band{Low: 4, High: 8})
				_, errs[1] = envelope.Correlate(ctx, set, set, envelope.Options{EpochSeconds: 4})
				_, errs[2] = spikes.Summarize([]spikes.Epoch{rows}, rate)
				_, errs[3] = spikes.Correlate(ctx, []spikes.Epoch{rows}, rate, 1)
				if rate != 128 && (err == nil || slices.Contains(errs[:], nil)) {
					t.Errorf("at %g Hz: %v, %v", rate, err, errs)
				}
				signatures := []spikes.Signature{spikes.Sign(rows, rate), {}}
				fixture.Must(spikes.Cluster(ctx, signatures))
				spikes.Split(signatures)
				spikes.Polyspike(rows, 0, rate)
				quality.Judge(rows, rate, 50)
				if mains := dsp.DetectMains(rows, rate); mains != 0 {
					t.Errorf("mains at %g Hz", mains)
				}
			}
			plan := fixture.Must(timefreq.NewPlan(timefreq.Spec{Rate: 128, Frequencies: []float64{10}, Cycles: 7, Samples: 256, Step: 4, Count: 64}))
			features := fixture.Must(epileptogenicity.NewFeatures(epileptogenicity.MapSpec{Band: eeg.Band{Low: 20, High: 40}}, 128))
			var y [][]float64
			for _, row := range rows {
				plan.Power(make([]float32, 64), row)
				dsp.Resample(make([]float32, 10), row, -3, 2.5)
				fixture.Must(envelope.Amplitude(row, 128))
				fixture.Must(detect.NewEnvelope(128, detect.Options{})).Find(nil, row)
				fixture.Must(detect.NewTimeFrequency(128, detect.Options{})).Find(nil, row)
				detect.Peak(row, 128, 768)
				y = append(y, features.Append(nil, row))
			}
			seizure := epileptogenicity.Samples{Baseline: y, Ictal: [][][]float64{y, y}}
			fixture.Must(epileptogenicity.TestChannels(seizure))
			image := fixture.Must(epileptogenicity.TestImage(ctx, epileptogenicity.InVolume(make([]r3.Vec, len(y)), nil), seizure))
			if peaks := image.Peaks(func(int) string { return "all" }, 0, nil, 0.05); len(peaks) > 0 && peaks[0].Significant > 0 {
				t.Errorf("a baseline rises over itself: %+v", peaks)
			}
			epileptogenicity.Delay(y, make([]float64, len(y)), 0.05)
			epileptogenicity.Index(y, []int{0, 5000})
			fixture.Must(dsp.NewFilter(dsp.FilterSpec{HighPass: 1, Notch: 50}, 128)).Apply(rows)
		})
	}
}

func TestSpoiledGeometryGivesAnErrorOrNoValue(t *testing.T) {
	ctx, skull := t.Context(), sphere.Mesh(2, 80)
	torn := &anatomy.Volume{Size: [3]int{50, 50, 50}, Data: slices.Repeat([]float32{-1000, 0}, 5000), ToWorld: anatomy.Identity()}
	shaft := []r3.Vec{{X: 20, Y: 20, Z: 20}, {X: 25, Y: 20, Z: 20}}
	var errs [7]error
	_, errs[0] = forward.Envelopes(&anatomy.Brain{MRI: torn, Surfaces: []anatomy.Surface{{}}})
	_, errs[1] = new(forward.Model).LeadField(ctx, shaft)
	_, errs[2] = new(forward.Model).MarshalBinary()
	_, errs[3] = inverse.NewProblem(ctx, new(forward.Model), forward.Space{}, nil, nil, make([]int, 8))
	_, errs[4] = register.Rigid(ctx, torn, new(anatomy.Volume), register.Options{})
	_, errs[5] = simulate.New(ctx, &anatomy.Brain{Surfaces: []anatomy.Surface{{Mesh: skull}}}, simulate.Sensors{Model: new(forward.Model)})
	_, errs[6] = envelope.Correlate(ctx, new(envelope.Set), new(envelope.Set), envelope.Options{})
	if slices.Contains(errs[:], nil) {
		t.Errorf("one has no error: %q", errs)
	}
	if _, found := implant.Snap(torn, shaft); found != 0 {
		t.Errorf("%d contacts on metal", found)
	}
	model := fixture.Must(forward.Intracranial(ctx, &forward.Head{InnerSkull: skull}, shaft, forward.Options{}))
	if volts := model.Sum([]r3.Vec{{}}, nil); !math.IsNaN(volts[0]) {
		t.Errorf("a source with no moment gives %g V", volts)
	}
	if a := new(inverse.Problem).Accuracy(inverse.Map{Values: []float32{1}}, 0.5, shaft, r3.Vec{}); !math.IsNaN(a.PeakMM) {
		t.Errorf("a map of another space scores %+v", a)
	}
	if parcels := skull.Parcels([]int{-1, 3, 1 << 20}); slices.Min(parcels) != 1 || slices.Max(parcels) != 1 {
		t.Errorf("parcels from %d to %d", slices.Min(parcels), slices.Max(parcels))
	}
}
