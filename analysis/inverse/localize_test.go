package inverse_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/forward"
	"ictus/analysis/internal/sphere"
	"ictus/analysis/inverse"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
)

func TestClosedFormSourcesAreFound(t *testing.T) {
	t.Parallel()
	r, random := implanted(t), rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct{ mm, noise, share float64 }{{15, 0, 1}, {15, 0.03, 1}, {15, 0.1, 0.9}, {6, 0.02, 0.9}} {
		var dipoles, peaks []float64
		for range 30 {
			source, moment := r.sourceAt(random, c.mm), r3.Scale(1e-7, headtest.Direction(random))
			volts := r.topography(source, moment)
			floats.AddConst(-volts[7], addNoise(volts, c.noise*rms(volts), random)) // any contact may be the reference
			d := r.dipole(t, volts)
			dipoles = append(dipoles, distance(d.Position, source))
			peaks = append(peaks, distance(r.sloreta(t, volts).Position, source))
			if distance(d.Position, source) > d.RegionMM {
				t.Errorf("%v is outside the %.1f mm region about %v", source, d.RegionMM, d.Position)
			}
			floats.AddConst(-floats.Sum(volts)/float64(len(volts)), volts)
			if c.noise == 0 && (d.Fit < 0.9999 || distance(d.Moment, moment) > 2e-9 || math.Abs(d.Performance/floats.Norm(volts, 2)-1) > 1e-4) {
				t.Errorf("got %+v for the moment %v", d, moment)
			}
		}
		t.Logf("%+v: dipole median %.2f, worst %.2f mm; sLORETA %.1f, %.1f mm", c, quantile(dipoles, 0.5), slices.Max(dipoles), quantile(peaks, 0.5), slices.Max(peaks))
		if quantile(dipoles, c.share) > 3 || quantile(peaks, c.share) > 8 {
			t.Error("want that share of the dipoles within 3 mm, and of the peaks within 8 mm")
		}
	}
}

func TestNoiselessSourceOnTheGridIsFoundExactly(t *testing.T) {
	t.Parallel()
	whole, random := implanted(t), rand.New(rand.NewPCG(2, 1))
	mixed := forward.Grid(sphere.Mesh(2, radius), 10)
	mixed.Normals = make([]r3.Vec, len(mixed.Positions))
	for i := range len(mixed.Normals) / 2 {
		mixed.Normals[2*i] = headtest.Direction(random)
	}
	for _, r := range []rig{whole, whole.narrowed(t, mixed, upTo(128), inverse.Options{CrossValidate: true})} {
		space := r.problem.Space
		for range 20 {
			i, q := random.IntN(len(space.Positions)), headtest.Direction(random)
			if space.Normals != nil && space.Normals[i] != (r3.Vec{}) {
				q = space.Normals[i]
			}
			var volts mat.VecDense
			volts.MulVec(r.problem.Lead.Slice(0, 128, 3*i, 3*i+3), mat.NewVecDense(3, []float64{q.X, q.Y, q.Z}))
			m, d := r.sloreta(t, volts.RawVector().Data), r.dipole(t, volts.RawVector().Data)
			if m.Peak != i || m.Position != space.Positions[i] || m.Values[i] != 1 || slices.Max(m.Values) != 1 {
				t.Errorf("sLORETA puts %v at %v", space.Positions[i], m.Position)
			}
			if distance(d.Position, space.Positions[i]) > 1e-6 || distance(d.Moment, q) > 1e-4 || !slices.Contains(d.Region, i) {
				t.Errorf("the dipole %v at %v is fitted as %v at %v", q, space.Positions[i], d.Moment, d.Position)
			}
		}
	}
}

func TestSLORETAFollowsItsFormula(t *testing.T) {
	r := implanted(t).narrowed(t, forward.Grid(sphere.Mesh(2, radius), 20), upTo(48), inverse.Options{SNR: 2})
	volts := addNoise(make([]float64, 48), 1, rand.New(rand.NewPCG(3, 1)))
	m := r.sloreta(t, volts)

	lead := r.problem.Lead
	var gram, kernel mat.Dense
	gram.Mul(lead, lead.T())
	gram.Add(&gram, mat.NewDiagDense(48, slices.Repeat([]float64{gram.Trace() / 48 / 4}, 48)))
	fixture.Check(t, kernel.Solve(&gram, lead))
	var ratios []float64
	for i, got := range m.Values {
		k := kernel.Slice(0, 48, 3*i, 3*i+3).T()
		var resolution mat.Dense
		var current, standard mat.VecDense
		resolution.Mul(k, lead.Slice(0, 48, 3*i, 3*i+3))
		current.MulVec(k, mat.NewVecDense(48, volts))
		fixture.Check(t, standard.SolveVec(&resolution, &current))
		if i != m.Peak { // which holds the summit between the sources
			ratios = append(ratios, float64(got)/math.Sqrt(mat.Dot(&current, &standard)))
		}
	}
	if spread := slices.Max(ratios)/slices.Min(ratios) - 1; !(spread < 1e-4) {
		t.Errorf("the map departs from the formula by %g", spread)
	}
}

func TestMUSICSeparatesTwoSources(t *testing.T) {
	r, random := implanted(t), rand.New(rand.NewPCG(4, 1))
	worst := 0.0
	for range 6 {
		a, b := r.sourceAt(random, 12), r.sourceAt(random, 15)
		for distance(a, b) < 15 || distance(a, b) > 40 {
			b = r.sourceAt(random, 15)
		}
		sources := []r3.Vec{a, b}
		moments := []r3.Vec{r3.Scale(1e-7, headtest.Direction(random)), r3.Scale(-7e-8, headtest.Direction(random))}
		data := mat.NewDense(128, 60, addNoise(make([]float64, 128*60), 1e-6, random))
		for k := range sources { // two spikes that overlap
			course := mat.NewVecDense(60, nil)
			for i := range 60 {
				course.SetVec(i, math.Exp(-math.Pow(float64(i-24-8*k)/9, 2)))
			}
			data.RankOne(data, 1, mat.NewVecDense(128, r.topography(sources[k], moments[k])), course)
		}
		m, dipoles, err := r.solver.MUSIC(data, 2)
		fixture.Check(t, err)
		if distance(dipoles[0].Position, a) > distance(dipoles[1].Position, a) {
			slices.Reverse(dipoles)
		}
		for k, cell := range r.problem.Space.Nearest(sources, 5) {
			d := dipoles[k]
			worst = max(worst, distance(d.Position, sources[k]))
			if distance(d.Position, sources[k]) > 3 || d.Fit < 0.95 || distance(d.Moment, moments[k]) > 0.2*r3.Norm(moments[k]) || m.Values[cell] < 0.9 {
				t.Errorf("%v at %v is fitted as %v at %v, with the fit %.2f and %.2f on the map", moments[k], sources[k], d.Moment, d.Position, d.Fit, m.Values[cell])
			}
		}
	}
	t.Logf("worst %.2f mm", worst)
}

func TestScalpSourcesAreFound(t *testing.T) {
	random, radii, c := rand.New(rand.NewPCG(5, 1)), [3]float64{60, 80, 100}, forward.DefaultConductivity()
	head := &forward.Head{InnerSkull: sphere.Mesh(3, radii[0]), OuterSkull: sphere.Mesh(3, radii[1]), Scalp: sphere.Mesh(3, radii[2])}
	sites := sphere.Mesh(1, radii[2]).Vertices
	var r rig
	var err error
	r.model, err = forward.Scalp(t.Context(), head, sites, forward.Options{Conductivity: c})
	fixture.Check(t, err)
	r.problem, err = inverse.NewProblem(t.Context(), r.model, forward.Grid(head.InnerSkull, 7), sites, nil, upTo(len(sites)))
	fixture.Check(t, err)
	r.solver, err = inverse.NewSolver(t.Context(), r.problem, inverse.Options{})
	fixture.Check(t, err)
	for range 8 {
		source, moment := headtest.Inside(random, 45), headtest.Direction(random)
		volts := make([]float64, len(sites))
		for i, p := range sites {
			volts[i] = r3.Dot(moment, headtest.Shells(radii, [3]float64{c.Brain, c.Skull, c.Scalp}, p, source))
		}
		d, m := r.dipole(t, volts), r.sloreta(t, volts)
		if warnings := r.problem.Trust(d).Warnings; distance(d.Position, source) > 3 || distance(m.Position, source) > 8 || warnings != nil {
			t.Errorf("%v is found at %v and %v, with %q", source, d.Position, m.Position, warnings)
		}
	}
}

func TestSolverCanBeShared(t *testing.T) {
	r := implanted(t)
	volts := r.topography(r3.Vec{X: -31, Y: 14, Z: 13}, r3.Vec{Z: 1})
	dipole, peak := r.dipole(t, volts), r.sloreta(t, volts)
	var users sync.WaitGroup
	for range 4 {
		users.Go(func() {
			d, _ := r.solver.Dipole(volts)
			m, _ := r.solver.SLORETA(volts)
			if d.Position != dipole.Position || !slices.Equal(m.Values, peak.Values) {
				t.Error("a concurrent result differs")
			}
		})
	}
	users.Wait()
}
