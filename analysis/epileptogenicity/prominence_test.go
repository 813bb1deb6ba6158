package epileptogenicity_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/epileptogenicity"
	"ictus/assets"
	"ictus/internal/fixture"
	"ictus/internal/fixture/tracetest"
	"ictus/internal/simulation/patient"
)

func TestProminence(t *testing.T) {
	blip, holed, late := step(120, 0), step(40, 5), step(90, 5)
	blip[40], blip[41], blip[42] = 30, 30, 30
	holed[0], holed[39], holed[45] = nan, nan, nan
	for name, c := range map[string]struct {
		ratio     []float64
		detection int
		want      float64
	}{
		"a lasting rise":                 {step(40, 5), 39, 10},
		"a blip":                         {blip, 39, 0.4},
		"missing windows":                {holed, 39, 10},
		"a rise long after a weak alarm": {late, 20, 10},
		"under 3 s left":                 {step(115, 5), 114, 0},
		"no detection":                   {step(40, 5), -1, 0},
		"a detection past the end":       {step(40, 5), 120, 0},
		"nothing":                        {[]float64{nan}, 0, 0},
	} {
		near(t, name, []float64{epileptogenicity.Prominence(c.ratio, c.detection)}, []float64{c.want})
	}
	detector := epileptogenicity.DefaultDetector()
	alone := epileptogenicity.StandsOut([][]float64{blip}, []int{detector.Detect(blip)})
	together := epileptogenicity.StandsOut([][]float64{blip, late, nil}, []int{detector.Detect(blip), detector.Detect(late), -1})
	if alone || !together {
		t.Errorf("a blip alone gives %v, and beside a discharge %v", alone, together)
	}
}

func detect(traces tracetest.Traces, mains, from, to float64) (ratios [][]float64, detections []int) {
	measure := fixture.Must(epileptogenicity.NewEnergyRatio(traces.Rate, mains))
	for c := range traces.Samples {
		ratios = append(ratios, measure.Append(nil, traces.Cut(c, from, to)))
		detections = append(detections, epileptogenicity.DefaultDetector().Detect(ratios[c]))
	}
	return ratios, detections
}

func checkStandsOut(t *testing.T, ratios [][]float64, detections []int) {
	t.Helper()
	var highest float64
	for c, ratio := range ratios {
		highest = max(highest, epileptogenicity.Prominence(ratio, detections[c]))
	}
	t.Logf("the highest prominence is %.1f", highest)
	if !epileptogenicity.StandsOut(ratios, detections) {
		t.Errorf("nothing stands out at the detections %v", detections)
	}
}

func TestRealDischargeStandsOut(t *testing.T) {
	ratios, detections := detect(tracetest.Shared(t, "pt01/seizure.edf"), 60, 0, 30)
	checkStandsOut(t, ratios, detections)
}

func TestDemoDischargesStandOut(t *testing.T) {
	for _, s := range fixture.Must(patient.New(fixture.Must(assets.Template()), 1)).Seizures {
		ratios, detections := detect(tracetest.Bipolar(s.Header.Channels, s.Data), 50, s.Onset-10, s.Onset+30)
		checkStandsOut(t, ratios, detections)
	}
}

// Each stretch is tried as it is, and one channel of it with 8 s of a 35 Hz discharge of twice its RMS.
func TestAtlasStandingOut(t *testing.T) {
	tracetest.InEachState(t, func(t *testing.T, patients []tracetest.Traces) {
		var stretches, alarms, passed, planted, kept float64
		for _, p := range patients {
			for from := 0.0; from <= 20; from += 5 {
				ratios, detections := detect(p, 60, from, from+40)
				stretches++
				if slices.Max(detections) >= 0 {
					alarms++
				}
				if epileptogenicity.StandsOut(ratios, detections) {
					passed++
				}
				x := slices.Clone(p.Cut(int(from)%len(p.Samples), from, from+40))
				one := tracetest.Traces{Samples: [][]float32{x}, Rate: p.Rate}
				rms := stat.StdDev(slices.DeleteFunc(fixture.Widen(x), math.IsNaN), nil)
				addSine(one.Cut(0, 10, 18), 35/p.Rate, 2*math.Sqrt2*rms)
				ratios, detections = detect(one, 60, 0, 40)
				if detections[0] >= 0 {
					planted++
				}
				if epileptogenicity.StandsOut(ratios, detections) {
					kept++
				}
			}
		}
		t.Logf("%g stretches: an alarm in %.0f %%, and %.1f %% stand out; so do %.0f %% of the %g planted discharges that raise one",
			stretches, 100*alarms/stretches, 100*passed/stretches, 100*kept/planted, planted)
		if passed > 0.1*stretches {
			t.Error("a discharge stands out in over 10 % of normal stretches")
		}
	})
}
