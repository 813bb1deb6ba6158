package experiment

import (
	"encoding/json"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/simulation/demo"
	"ictus/internal/study/imaging"
)

// quickRig is the template in a head of a quarter of the triangles.
func quickRig(t *testing.T) *Rig {
	if testing.Short() {
		t.Skip("it solves head models")
	}
	a, err := imaging.OpenAnatomy(t.Context())
	fixture.Check(t, err)
	r, err := NewRig(a, nil, "", casefile.Implantation{}, true)
	fixture.Check(t, err)
	for range 2 {
		r.Head = r.coarseHead()
	}
	return r
}

var frontal = r3.Vec{X: -46, Y: 26, Z: 40}

func TestASimulationOpensAsACase(t *testing.T) {
	r, dir := quickRig(t), t.TempDir()
	_, err := r.Write(t.Context(), dir, simulate.Scenario{Seconds: 45, Seed: 1, Rhythms: true, Patches: []simulate.Patch{{Centre: frontal, AreaCM2: 20, Activity: simulate.Ictal, From: 10}}})
	fixture.Check(t, err)
	var truth Truth
	fixture.Check(t, json.Unmarshal(fixture.Contents(t, filepath.Join(dir, demo.TruthName)), &truth))
	s, err := review.Open(t.Context(), filepath.Join(dir, caseName))
	fixture.Check(t, err)
	defer s.Close()
	montaged, err := s.State().Montaged()
	fixture.Check(t, err)
	if onset := s.State().Seizure().Onset; onset == nil || onset.From != 20 {
		t.Errorf("the onset is %v", onset)
	}

	// Each modality has the spike at once, and the surface sees it negative over the patch.
	at := int64(512 * truth.Patches[0].Spikes[30])
	counts, lowest, where := map[eeg.Type]int{}, map[eeg.Type]float32{}, map[eeg.Type]string{}
	for i, c := range montaged.Channels {
		sample := [][]float32{{0}}
		fixture.Check(t, montaged.File.Read(sample, []int{i}, 0, at))
		if counts[c.Type]++; sample[0][0] < lowest[c.Type] {
			lowest[c.Type], where[c.Type] = sample[0][0], c.Name
		}
	}
	if counts[eeg.SEEG] != 36 || counts[eeg.ECoG] != 64 || counts[eeg.Scalp] != 31 {
		t.Errorf("the channels are %v", counts)
	}
	if lowest[eeg.SEEG] > -200 || lowest[eeg.ECoG] > -300 || lowest[eeg.Scalp] > -40 || lowest[eeg.Scalp] < -250 || where[eeg.Scalp] != "F3" {
		t.Errorf("a spike reaches %v µV on %v", lowest, where)
	}

	grid := r.Inside[len(r.Inside)-1].Positions()
	for i := range 56 {
		for _, next := range []int{i + 1, i + 8} {
			if mm := r3.Norm(r3.Sub(grid[i], grid[next])); (next == i+8 || next%8 != 0) && math.Abs(mm-10) > 2.5 {
				t.Errorf("G%d is %.1f mm from G%d", i+1, mm, next+1)
			}
		}
	}
}

func TestEvaluate(t *testing.T) {
	r := quickRig(t)
	plan := Plan{Sites: []Site{{"frontal", frontal}}, AreasCM2: []float64{10}, Thresholds: []float64{0, 80, 100}, SNR: 3, Seed: 1, Rhythms: true}
	got, err := r.Evaluate(t.Context(), plan)
	fixture.Check(t, err)
	if len(got.Rows) != 6 || got.Rows[0][2] != "scalp" || got.Rows[3][2] != "intracranial" {
		t.Fatal(got)
	}
	for rows := range slices.Chunk(got.Rows, 3) {
		value := func(row int, column string) float64 {
			v, err := strconv.ParseFloat(rows[row][slices.Index(got.Header, column)], 64)
			fixture.Check(t, err)
			return v
		}
		// With no threshold the map is the whole head, and at the highest it is its peak.
		if value(0, "tpr") < 90 || value(0, "fpr") < 99 || value(1, "volume_ratio") <= value(0, "volume_ratio") ||
			value(2, "barycentre_distance") != value(2, "rmbd") || value(0, "rmbd") > 15 {
			t.Error(got.Header, rows)
		}
	}
	plan.Sites[0].Position.X = -120
	_, err = r.Evaluate(t.Context(), plan)
	fixture.Refused(t, err, "outside the skull")
}
