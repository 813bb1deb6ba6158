//go:build sweep

package patient

import (
	"cmp"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ictus/analysis/anatomy"
	"ictus/analysis/connectivity"
	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/ica"
	"ictus/internal/fixture"
	"ictus/internal/numeric/synth"
	"ictus/internal/study/components/component"
)

// filtered returns a copy of some rows in a band, whose High may be 0.
func filtered(rows [][]float32, band eeg.Band) (out [][]float32) {
	for _, row := range rows {
		out = append(out, slices.Clone(row))
	}
	fixture.Must(dsp.NewFilter(dsp.FilterSpec{HighPass: band.Low, LowPass: band.High}, rate)).Apply(out)
	return out
}

func during(row []float32, from, to float64) []float32 { return row[int(from*rate):int(to*rate)] }

// bestScored returns the four components with the highest ictal scores.
func bestScored(courses [][]float32, s Seizure) []int {
	order, scores := make([]int, len(courses)), make([]float64, len(courses))
	for i, x := range courses {
		order[i], scores[i] = i, fixture.Must(component.Describe(component.Inputs{
			Rate: rate, Mains: synth.MainsHz, Baseline: during(x, s.Baseline.From, s.Baseline.To), Seizure: during(x, s.Onset-10, s.Onset+30), Onset: 10,
		})).Score
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	return order[:len(network)]
}

// TestSweepComponents gives the demo's figures in docs/methods/ica.md and docs/methods/connectivity.md.
func TestSweepComponents(t *testing.T) {
	implant, cortex := newImplantation(electrodes, scalpNames), fixture.Must(templateSurface(template(), anatomy.Left, anatomy.Cortex))
	bands, seconds := []eeg.Band{{}, {Low: 15, High: 45}, {Low: 60, High: 100}}, []float64{10, 20, 30}
	var alone [3][3]int
	shares, ranked := make([][]float64, len(network)), 0
	for seed := range uint64(4) {
		for _, s := range fixture.Must(New(template(), seed+1)).Seizures {
			courses := filtered(s.Data[:len(implant.Contacts)], eeg.Band{Low: 1})
			d := fixture.Must(ica.Decompose(t.Context(), courses, ica.Options{}))
			fixture.Check(t, ica.Apply(courses, d.Unmixing, courses))
			own := make([]int, len(network))
			for i, n := range network {
				var power mat.VecDense
				power.MulVec(d.Unmixing, mat.NewVecDense(len(courses), grow(cortex, n.seed, n.areaCM2, implant).Field[:len(courses)]))
				power.MulElemVec(&power, &power)
				own[i] = floats.MaxIdx(power.RawVector().Data)
				shares[i] = append(shares[i], mat.Max(&power)/mat.Sum(&power))
			}
			chosen := bestScored(courses, s)
			if slices.Equal(slices.Sorted(slices.Values(chosen)), slices.Sorted(slices.Values(own))) {
				ranked++
			}
			for b, band := range bands {
				for k, length := range seconds {
					var run [][]float32
					for _, c := range chosen {
						run = append(run, during(filtered(courses[c:c+1], band)[0], s.Onset, s.Onset+length))
					}
					graph := fixture.Must(connectivity.H2(t.Context(), [][][]float32{run}, rate, connectivity.DefaultOptions()))
					if leaders := connectivity.Leaders(graph.OutStrength(connectivity.DefaultThreshold)); len(leaders) == 1 && chosen[leaders[0]] == own[0] {
						alone[b][k]++
					}
				}
			}
		}
	}
	for i, n := range network {
		t.Logf("%s: %.3f to %.3f of its whitened power in one component", n.name, slices.Min(shares[i]), slices.Max(shares[i]))
	}
	t.Logf("the sources have the four best scores in %d seizures", ranked)
	t.Logf("the operculum leads alone, for the bands %v over %g s, in %d", bands, seconds, alone)
	if alone[0][2] != len(shares[0]) {
		t.Error("with the defaults it should in every seizure")
	}
}

func TestSweepIcasso(t *testing.T) {
	data := filtered(demo().Seizures[0].Data[:52], eeg.Band{Low: 1})
	for i, row := range data {
		data[i] = during(row, 0, 90)
	}
	d := fixture.Must(ica.Decompose(t.Context(), data, ica.Options{Method: ica.Icasso}))
	stable := floats.Count(func(iq float64) bool { return iq >= 0.8 }, d.Stability)
	if t.Logf("%d stable components", stable); stable < 3 {
		t.Error("three of the sources lie beside these contacts")
	}
}
