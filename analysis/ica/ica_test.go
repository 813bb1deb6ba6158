package ica

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"ictus/internal/fixture"
)

var methods = []Method{Infomax, Extended, FastICA, Icasso}

func laplaceMixture(channels, n, samples int) ([][]float32, *mat.Dense) {
	rng := rand.New(rand.NewPCG(2, 2))
	mixing := dense(rng, channels, n)
	return mix(mixing, samples, func(int) source { return laplace(rng) }), mixing
}

func courses(d *Decomposition, data [][]float32) [][]float32 {
	out := signals(len(d.Variance), len(data[0]))
	mustApply(out, d.Unmixing, data)
	return out
}

func warned(d *Decomposition, words string) bool {
	return strings.Contains(strings.Join(d.Warnings, " "), words)
}

// best returns the component whose topography is most like field, and their |cosine|.
func best(d *Decomposition, field []float64) (component int, cosine float64) {
	cosines := make([]float64, len(d.Variance))
	for i := range cosines {
		topography := mat.Col(nil, i, d.Mixing)
		cosines[i] = math.Abs(floats.Dot(topography, field)) / floats.Norm(topography, 2) / floats.Norm(field, 2)
	}
	return floats.MaxIdx(cosines), floats.Max(cosines)
}

func TestEveryMethodRecoversPlantedSources(t *testing.T) {
	data, mixing := laplaceMixture(19, 19, 21001)
	original, _ := laplaceMixture(19, 19, 21001)
	for _, method := range methods {
		var fractions []float64
		d := decompose(t, data, Options{Method: method, Starts: 6, Progress: func(f float64) { fractions = append(fractions, f) }})
		if amari := Amari(d.Unmixing, mixing); amari > 0.01 || !d.Converged || d.Rank != 19 || d.Warnings != nil {
			t.Errorf("%s: Amari %.4f, converged %v, rank %d, %q", method, amari, d.Converged, d.Rank, d.Warnings)
		}
		if !slices.IsSorted(fractions) || len(fractions) < 5 || fractions[len(fractions)-1] != 1 {
			t.Errorf("%s: progress %v", method, fractions)
		}
		if !slices.IsSorted(descending(d.Variance)) || math.Abs(floats.Sum(d.Variance)-1) > 0.02 || (d.Stability != nil) != (method == Icasso) {
			t.Errorf("%s: variance %v, stability %v", method, d.Variance, d.Stability)
		}
		for i, course := range courses(d, data) {
			topography := mat.Col(nil, i, d.Mixing)
			if v := stat.PopVariance(fixture.Widen(course), nil); math.Abs(v-1) > 1e-4 || floats.Max(topography) < -floats.Min(topography) {
				t.Errorf("%s: component %d has variance %v and topography %v", method, i, v, topography)
			}
		}
	}
	if !slices.EqualFunc(data, original, slices.Equal) {
		t.Error("the data changed")
	}
}

// The stochastic rule stops where its mean update, I + E[(1 - 2 logistic(u)) uᵀ], is zero.
func TestInfomaxIsStationaryUnderTheLogisticRule(t *testing.T) {
	data, _ := burstyMixture(6, 20000)
	var u [][]float64
	for _, course := range courses(decompose(t, data, Options{}), data) {
		u = append(u, fixture.Widen(course))
		floats.AddConst(-stat.Mean(u[len(u)-1], nil), u[len(u)-1])
	}
	moment := func(i, j int, scale float64) (sum float64) {
		for k, v := range u[i] {
			sum += (2/(1+math.Exp(-scale*v)) - 1) * scale * u[j][k] / float64(len(u[i]))
		}
		return sum
	}
	for i := range u {
		scale := 2.0
		for range 12 {
			scale /= math.Sqrt(moment(i, i, scale))
		}
		for j := range u {
			if update := moment(i, j, scale); i != j && math.Abs(update) > 1e-3 {
				t.Errorf("the update of %d by %d is %v", i, j, update)
			}
		}
	}
}

func TestRhythmsNeedTheExtendedForm(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	mixing := dense(rng, 8, 8)
	data := mix(mixing, 20000, func(i int) source {
		if i < 4 {
			return rhythm(0.1 * math.Sqrt(float64(2+3*i)))
		}
		return laplace(rng)
	})
	for _, method := range methods {
		amari := Amari(decompose(t, data, Options{Method: method, Starts: 6}).Unmixing, mixing)
		if (amari < 0.01) == (method == Infomax) {
			t.Errorf("%s: Amari %.4f", method, amari)
		}
	}
}

func TestIcassoTellsSourcesFromNoise(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	mixing := dense(rng, 16, 16)
	d := decompose(t, mix(mixing, 6000, func(i int) source {
		if i < 3 {
			return laplace(rng)
		}
		return rng.NormFloat64
	}), Options{Method: Icasso, Starts: 20})
	for i := range 3 {
		if c, cosine := best(d, mat.Col(nil, i, mixing)); cosine < 0.99 || d.Stability[c] < 0.95 {
			t.Errorf("source %d: cosine %.3f, Iq %.2f", i, cosine, d.Stability[c])
		}
	}
	if stat.Mean(d.Stability, nil) > stableIq || !warned(d, "from one start to another") {
		t.Errorf("noise seems stable: %.2f", d.Stability)
	}
}

func TestResultRepeatsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	data, _ := burstyMixture(10, 25000)
	for _, method := range methods {
		options := Options{Method: method, Seed: 5, Starts: 5}
		runtime.GOMAXPROCS(1)
		want := decompose(t, data, options)
		runtime.GOMAXPROCS(5)
		if got := decompose(t, data, options); !mat.Equal(want.Unmixing, got.Unmixing) || !mat.Equal(want.Mixing, got.Mixing) {
			t.Errorf("%s differs", method)
		}
	}
}

func TestCancelAtAnyPoint(t *testing.T) {
	data, _ := laplaceMixture(8, 8, 25000)
	for _, method := range methods {
		for _, when := range []float64{0, 0.04, 0.1, 0.95} {
			ctx, cancel := context.WithCancel(t.Context())
			d, err := Decompose(ctx, data, Options{Method: method, Starts: 4, Progress: func(f float64) {
				if f > when {
					cancel()
				}
			}})
			if cancel(); d != nil || !errors.Is(err, context.Canceled) {
				t.Errorf("%s cancelled at %v: %v", method, when, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	good, _ := laplaceMixture(3, 3, 100)
	with := func(v float64) [][]float32 { return [][]float32{good[0], append(good[1][:99:99], float32(v))} }
	for _, c := range []struct {
		data    [][]float32
		options Options
		words   string
	}{
		{nil, Options{}, "at least 2 channels"},
		{signals(1025, 1), Options{}, "at most 1024"},
		{signals(3, 10), Options{}, "longer stretch"},
		{signals(3, 100), Options{}, "flat"},
		{[][]float32{good[0], good[1][:50]}, Options{}, "one sampling rate"},
		{with(math.NaN()), Options{}, "channel 2 has missing"},
		{with(math.Inf(-1)), Options{}, "channel 2 has missing"},
		{good, Options{Method: "jade"}, "choose infomax"},
		{good, Options{Components: -1}, "negative"},
		{good, Options{Method: Icasso, Starts: 1}, "at least 2 starts"},
		{good, Options{Method: Icasso, Starts: math.MaxInt}, "at most 10000 starts"},
	} {
		_, err := Decompose(t.Context(), c.data, c.options)
		fixture.Refused(t, err, c.words)
	}
	if d := decompose(t, good, Options{Components: 7}); !warned(d, "Too few samples") || !warned(d, "7 components were asked") {
		t.Errorf("warnings: %q", d.Warnings)
	}
}

func TestProjectorsSplitTheInput(t *testing.T) {
	data, mixing := laplaceMixture(9, 5, 20000)
	d := decompose(t, data, Options{})
	without := signals(9, 20000)
	if mustApply(without, d.Projector(nil, false), data); !slices.EqualFunc(data, without, slices.Equal) {
		t.Error("removing nothing changed the traces")
	}
	field := mat.Col(nil, 2, mixing)
	c, _ := best(d, field)
	only := signals(9, 20000)
	mustApply(only, d.Projector([]int{c, c, 99}, true), data)
	mustApply(without, d.Projector([]int{c}, false), without)
	for i, weight := range field {
		kept := fixture.Widen(only[i])
		if size := stat.StdDev(kept, nil); math.Abs(size-math.Abs(weight)) > 1.5 {
			t.Errorf("channel %d keeps %.1f µV of the source, want %.1f", i, size, math.Abs(weight))
		}
		floats.Add(kept, fixture.Widen(without[i]))
		if diff := floats.Distance(kept, fixture.Widen(data[i]), math.Inf(1)); diff > 1e-3 {
			t.Errorf("channel %d: the parts miss the whole by %v µV", i, diff)
		}
	}
}

func TestFewerComponentsKeepTheStrongest(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	mixing := dense(rng, 10, 10)
	strong := mixing.Slice(0, 10, 0, 3).(*mat.Dense)
	strong.Scale(30, strong)
	d := decompose(t, mix(mixing, 20000, func(int) source { return laplace(rng) }), Options{Components: 3})
	if amari := Amari(d.Unmixing, strong); !(amari < 0.02) || d.Rank != 10 || d.Warnings != nil {
		t.Errorf("Amari %v, rank %d, %q", amari, d.Rank, d.Warnings)
	}
}

func TestAmari(t *testing.T) {
	identity := mat.NewDiagDense(2, []float64{1, 1})
	var got []float64
	for _, values := range [][]float64{{0, -3, 2, 0}, {1, 1, 1, -1}, {1, 0.5, 0, 2}} {
		got = append(got, Amari(mat.NewDense(2, 2, values), identity))
	}
	got = append(got, Amari(mat.NewDense(1, 2, nil), identity))
	if diff := cmp.Diff([]float64{0, 1, 0.75 / 4, math.NaN()}, got, cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}

func TestConsumingTheDataInStepsWhitensThemAlike(t *testing.T) {
	data, _ := laplaceMixture(9, 9, 10007)
	quiet := newProgress(nil)
	s, err := findSpace(t.Context(), data, quiet)
	fixture.Check(t, err)
	want, err := s.whiten(t.Context(), data, len(data[0]), false, quiet)
	fixture.Check(t, err)
	got, err := s.whiten(t.Context(), data, 3001, true, quiet)
	fixture.Check(t, err)
	if !slices.Equal(got.Data, want.Data) || len(data[8]) > 0 {
		t.Errorf("the coordinates differ, or %d samples were kept", len(data[8]))
	}
}

func TestApplyRefusesWrongShapes(t *testing.T) {
	two := [][]float32{{1, 2}, {3, 4}}
	for i, err := range []error{Apply(two, nil, two), Apply(two, square(3), two), Apply(two, square(2), [][]float32{{1, 2}, {3}}), Apply(nil, square(2), nil)} {
		if err == nil || two[1][1] != 4 {
			t.Errorf("call %d was carried out", i+1)
		}
	}
}
