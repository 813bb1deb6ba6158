package experiment

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/forward"
	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

// Site is a place where patches are grown.
type Site struct {
	Name     string
	Position r3.Vec
}

// PaperSites returns four places on the convexity, in the lobes and the order of the
// configurations of Ramantani 2018.
func (r *Rig) PaperSites() (sites []Site, err error) {
	sites = []Site{
		{"right parietal", r3.Vec{X: 50, Y: -48, Z: 52}}, {"right frontal", r3.Vec{X: 46, Y: 26, Z: 40}},
		{"left frontal", r3.Vec{X: -46, Y: 26, Z: 40}}, {"left parietal", r3.Vec{X: -50, Y: -48, Z: 52}},
	}
	for i := range sites {
		sites[i].Position, err = r.FromMNI(sites[i].Position)
		if err != nil {
			return nil, err
		}
	}
	return sites, nil
}

// Plan says which patches are simulated, and how their maps are judged.
type Plan struct {
	Sites    []Site
	AreasCM2 []float64
	// Thresholds are in % of the map's maximum.
	Thresholds []float64
	// SNR regularizes sLORETA. 0 chooses it by cross-validation.
	SNR     float64
	Seed    uint64
	Rhythms bool
}

// trialSeconds holds over 20 sporadic spikes.
const trialSeconds = 100

// array is the electrodes on one side of the skull, ready to record and to localize.
type array struct {
	name      string
	sensors   simulate.Sensors
	localizer *sources.Localizer
}

// Evaluate simulates spikes on each patch, and compares sLORETA of their average with it.
// With no intracranial electrode, the rig has a grid over each site in turn.
//
// So that no error cancels, the signals come from every triangle of the patch and the
// head's own meshes, while sLORETA has a grid of 5 mm and meshes with half the triangles.
func (r *Rig) Evaluate(ctx context.Context, plan Plan) (table.Table, error) {
	out := table.Table{Header: []string{"site", "area", "modality", "threshold", "tpr", "fpr", "volume_ratio", "barycentre_distance", "rmbd", "rmbd_noiseless", "dipole_distance", "amplitude", "x", "y", "z"}}
	for _, site := range plan.Sites {
		if err := r.checkPlace(site.Position); err != nil {
			return out, err
		}
	}
	coarse, quiet := r.coarseHead(), engine.WithProgress(ctx, func(float64) {})
	var arrays []array
	if len(r.Scalp) > 0 {
		scalp, err := r.newArray(engine.Part(ctx, 0, 0.15), "scalp", r.Scalp, coarse, plan.SNR)
		if err != nil {
			return out, err
		}
		arrays = append(arrays, scalp)
	}
	outer := len(arrays)
	var simulator *simulate.Simulator
	for i, site := range plan.Sites {
		if electrodes := r.Inside; i == 0 || len(electrodes) == 0 {
			if len(electrodes) == 0 {
				electrodes = []imaging.Electrode{r.grid(site.Position)}
			}
			inside, err := r.newArray(quiet, "intracranial", electrodes, coarse, plan.SNR)
			if err != nil {
				return out, err
			}
			arrays = append(arrays[:outer], inside)
			var sets []simulate.Sensors
			for _, a := range arrays {
				sets = append(sets, a.sensors)
			}
			simulator, err = simulate.New(ctx, r.Anatomy.Brain, sets...)
			if err != nil {
				return out, err
			}
		}
		for k, area := range plan.AreasCM2 {
			trial := i*len(plan.AreasCM2) + k
			recording, err := simulator.Run(ctx, simulate.Scenario{
				Patches: []simulate.Patch{{Centre: site.Position, AreaCM2: area, Activity: simulate.SporadicSpikes}},
				Seconds: trialSeconds, Seed: plan.Seed<<16 + uint64(trial), Rhythms: plan.Rhythms,
			})
			if err != nil {
				return out, fmt.Errorf("%s: %w", site.Name, err)
			}
			for _, a := range arrays {
				rows, err := a.judge(recording, plan.Thresholds)
				if err != nil {
					return out, fmt.Errorf("%s, %s: %w", site.Name, a.name, err)
				}
				for _, row := range rows {
					out.Rows = append(out.Rows, append([]string{site.Name, table.Number(area), a.name}, row...))
				}
			}
			engine.Progress(ctx)(0.15 + 0.85*float64(trial+1)/float64(len(plan.Sites)*len(plan.AreasCM2)))
		}
	}
	return out, nil
}

// coarseHead has half the triangles that the simulation's head is solved on.
func (r *Rig) coarseHead() *sources.Head {
	const finest = 5120
	halve := func(m *anatomy.Mesh) *anatomy.Mesh {
		if m == nil {
			return nil
		}
		return m.Simplified(min(len(m.Triangles), finest) / 2)
	}
	return &sources.Head{Head: &forward.Head{InnerSkull: halve(r.Head.InnerSkull), OuterSkull: halve(r.Head.OuterSkull), Scalp: halve(r.Head.Scalp)}}
}

func (r *Rig) newArray(ctx context.Context, name string, electrodes []imaging.Electrode, head *sources.Head, snr float64) (a array, err error) {
	a.sensors, err = r.sensors(engine.Part(ctx, 0, 0.8), electrodes)
	if err != nil {
		return a, err
	}
	in := sources.LocalizerInputs{Head: head, Scalp: a.sensors.Model.OnScalp(), Settings: casefile.SourceSettings{Space: casefile.Grid5, SNR: snr, Skull80: r.Skull80}}
	outside := a.sensors.Model.Outside()
	for i, c := range contactsOf(electrodes) {
		if !slices.Contains(outside, i) {
			in.Sites = append(in.Sites, sources.Site{Contact: c})
			in.Channels = append(in.Channels, eeg.Derivation{Name: c.Name, Contacts: []string{c.Name}})
		}
	}
	a.name = name
	a.localizer, err = in.Build(engine.Part(ctx, 0.8, 1))
	if err == nil {
		r.Warnings = append(r.Warnings, a.localizer.Warnings...)
	}
	return a, err
}

// judge returns a row for each threshold.
func (a array) judge(recording *simulate.Recording, thresholds []float64) (rows [][]string, err error) {
	var channels []int
	for _, d := range a.localizer.Inputs.Channels {
		channels = append(channels, slices.IndexFunc(recording.Header.Channels, func(c eeg.Channel) bool { return c.Name == d.Name }))
	}
	topography, _, err := recording.Topography(0, channels)
	if err != nil {
		return nil, err
	}
	found, err := a.localizer.Find(topography)
	if err != nil {
		return nil, err
	}
	truth := recording.Truth[0]
	field := make([]float64, len(channels))
	for i, c := range channels {
		field[i] = truth.Field[c]
	}
	noiseless, err := a.localizer.SLORETA(a.localizer.Volts(field))
	if err != nil {
		return nil, err
	}
	centre, amplitude := truth.Source.Position, max(slices.Max(topography), -slices.Min(topography))
	for _, percent := range thresholds {
		got := a.localizer.Problem.Accuracy(found.Map, percent/100, truth.Dipoles, centre)
		rows = append(rows, numbers(percent, 100*got.TPR, 100*got.FPR, got.VolumeRatio, got.BarycentreMM, got.PeakMM,
			r3.Norm(r3.Sub(noiseless.Position, centre)), r3.Norm(r3.Sub(found.Dipole.Position, centre)), amplitude, centre.X, centre.Y, centre.Z))
	}
	return rows, nil
}
