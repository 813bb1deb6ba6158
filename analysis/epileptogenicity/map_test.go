package epileptogenicity_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat/distuv"

	"ictus/analysis/epileptogenicity"
	"ictus/internal/fixture"
)

var nan = math.NaN()

func near(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !cmp.Equal(got, want, cmpopts.EquateNaNs(), cmpopts.EquateApprox(1e-5, 0)) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func testChannels(t *testing.T, seizures ...epileptogenicity.Samples) *epileptogenicity.Map {
	t.Helper()
	m, err := epileptogenicity.TestChannels(seizures...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// worked has a rise, a fall, a NaN, too few windows and no variance.
func worked() epileptogenicity.Samples {
	low, high, flat := []float64{1, 2, 3, 2, 1, 2, 3, 2, 1, 3}, []float64{6, 7, 5, 6, 7, 5}, []float64{2, 2, 2, 2, 2}
	return epileptogenicity.Samples{
		Baseline: [][]float64{low, high, low, low, flat},
		Ictal:    [][][]float64{{high, low, {6, 7, nan, 6, 7, 5}, high[:4], flat}},
	}
}

// t and its degrees of freedom are from NumPy. p and the threshold are from Simpson's rule on Student's
// density, with the scale 1.182497 and the 4.324592 degrees of freedom that the allowance for drift gives here.
func TestWorkedExample(t *testing.T) {
	m := testChannels(t, worked())
	near(t, "t", m.T[0], []float64{5.670521, -5.670521, nan, nan, nan})
	near(t, "p", m.P[0], []float64{0.007131918, 1, nan, nan, nan})
	near(t, "degrees of freedom", m.DoF, []float64{6.761218})
	near(t, "thresholds", []float64{m.Threshold(0, 0.05), m.Threshold(0, m.P[0][0]), m.Threshold(1, 0.05), m.Threshold(0, 2)},
		[]float64{3.188201, m.T[0][0], nan, nan})
}

func TestGroupAddsEffectsAndVariances(t *testing.T) {
	other := worked()
	other.Baseline[1] = nil
	one, two := testChannels(t, worked()), testChannels(t, worked(), other)
	near(t, "t", two.T[0][:2], []float64{math.Sqrt2 * one.T[0][0], nan})
	near(t, "degrees of freedom", two.DoF, []float64{2 * one.DoF[0]})
}

func TestNothingToTest(t *testing.T) {
	m := testChannels(t, epileptogenicity.Samples{Baseline: [][]float64{nil}, Ictal: [][][]float64{{nil}}})
	near(t, "t, p, degrees of freedom and threshold", []float64{m.T[0][0], m.P[0][0], m.DoF[0], m.Threshold(0, 0.05)}, []float64{nan, nan, nan, nan})
	_, err := epileptogenicity.TestChannels()
	fixture.Refused(t, err, "mark an onset")
	_, err = epileptogenicity.TestChannels(worked(), epileptogenicity.Samples{})
	fixture.Refused(t, err, "seizure 2")
}

// pinkSeizures returns 600 recordings of 16 channels in which nothing happens.
func pinkSeizures(t *testing.T) []epileptogenicity.Samples {
	t.Helper()
	const rate, maps, channels = 256, 600, 16
	features, draw := newFeatures(t, rate, 50), pinkNoise(6, 32*rate)
	seizures := make([]epileptogenicity.Samples, maps)
	for i := range seizures {
		s := &seizures[i]
		s.Ictal = make([][][]float64, 1)
		for range channels {
			x := draw()
			s.Baseline = append(s.Baseline, features.Append(nil, x[:20*rate]))
			s.Ictal[0] = append(s.Ictal[0], features.Append(nil, x[25*rate:28*rate]))
		}
	}
	return seizures
}

func TestFalseMapsOnPinkNoise(t *testing.T) {
	seizures := pinkSeizures(t)
	t.Run("channels", func(t *testing.T) { falseChannelMaps(t, seizures) })
	t.Run("images", func(t *testing.T) { falseImages(t, seizures) })
}

func falseChannelMaps(t *testing.T, seizures []epileptogenicity.Samples) {
	for _, size := range []int{1, 2} {
		var nominal, corrected float64
		for group := range slices.Chunk(seizures, size) {
			m := testChannels(t, group...)
			student := distuv.StudentsT{Sigma: 1, Nu: m.DoF[0]}
			if float64(len(m.T[0]))*student.Survival(slices.Max(m.T[0])) < 0.05 {
				nominal += float64(size) / float64(len(seizures))
			}
			if slices.Min(m.P[0]) < 0.05 {
				corrected += float64(size) / float64(len(seizures))
			}
		}
		checkStationaryShares(t, fmt.Sprintf("groups of %d", size), nominal, corrected)
	}
}

// On stationary noise t follows Student's distribution, and the allowance for drift makes p conservative.
func checkStationaryShares(t *testing.T, name string, nominal, corrected float64) {
	t.Helper()
	t.Logf("%s: %.1f %% false maps with no allowance for drift, and %.1f %% with it", name, 100*nominal, 100*corrected)
	if nominal > 0.08 || nominal < 0.01 || corrected > 0.01 {
		t.Errorf("%s: want 1 to 8 %% without it, and at most 1 %% with it", name)
	}
}

func TestDelayNeedsTwoLatenciesRunning(t *testing.T) {
	p := [][]float64{{0.01, 0.01, 1, nan}, {0.01, 1, 1, nan}, {1, 0.01, 1, nan}, {1, 0.01, 0.01, nan}}
	near(t, "delays", epileptogenicity.Delay(p, []float64{0, 2, 4, 6}, 0.05), []float64{0, 4, nan, nan})
}
