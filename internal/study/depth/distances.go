package depth

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/analysis/inverse"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

// DistancePlan lists the ways in which components are sorted into correlating and other.
type DistancePlan struct {
	Montages []eeg.Montage
	Bands    []eeg.Band
	Epochs   []float64 // s
}

// PublishedPlan returns the paper's 24 ways.
func PublishedPlan() DistancePlan {
	return DistancePlan{[]eeg.Montage{eeg.Average, eeg.Bipolar}, []eeg.Band{casefile.Theta, casefile.Alpha, casefile.Beta}, []float64{5, 10, 15, 20}}
}

// BandName names a band in tables.
func BandName(b eeg.Band) string {
	return cmp.Or(
		map[eeg.Band]string{casefile.Theta: "theta", casefile.Alpha: "alpha", casefile.Beta: "beta"}[b],
		fmt.Sprintf("%g:%g", b.Low, b.High),
	)
}

// Distance is how far one component's dipole lies from the depth contacts.
type Distance struct {
	Modality casefile.Modality
	Montage  eeg.Montage
	Band     eeg.Band
	Epoch    float64 // s
	Finding  *sources.Finding
	Pattern  string
	// Partners counts the contacts that the component correlates with. MM is the mean
	// distance to those, or with none to all, as in the paper. AllMM is always to all.
	Partners  int
	MM, AllMM float64
	// Contact is the strongest, and R the correlation with it.
	Contact string
	R       float64
}

// Distances holds those of the dipoles that fit well enough. It is immutable.
type Distances struct {
	Rows    []Distance
	Plan    DistancePlan
	Anatomy *imaging.Anatomy
	// Fitted of all Components have such a dipole.
	Fitted, Components int
	Warnings           []string
}

// DistanceInputs has the dipoles of each surface, in the same order.
type DistanceInputs struct {
	surfaces []Inputs
	dipoles  []*sources.Sources
	implant  *imaging.Implant
	plan     DistancePlan
	warnings []string
}

// Measure returns how far each component's dipole lies from the contacts that it correlates with.
func (in *DistanceInputs) Measure(ctx context.Context) (*Distances, error) {
	d := &Distances{Plan: in.plan, Anatomy: in.implant.Anatomy, Warnings: slices.Clone(in.warnings)}
	montages := len(in.plan.Montages)
	for i, surface := range in.surfaces {
		findings := slices.DeleteFunc(
			slices.Clone(in.dipoles[i].Findings),
			func(f *sources.Finding) bool { return f.Dipole.Fit < inverse.ConclusiveFit },
		)
		d.Fitted, d.Components = d.Fitted+len(findings), d.Components+len(in.dipoles[i].Findings)
		d.Warnings = append(d.Warnings, in.dipoles[i].Localizer.Warnings...)
		for k, montage := range in.plan.Montages {
			if err := d.add(engine.Step(ctx, i*montages+k, len(in.surfaces)*montages), surface, montage, findings, in.implant); err != nil {
				return nil, err
			}
		}
	}
	return d, nil
}

// add appends the rows of one surface in one montage.
func (d *Distances) add(ctx context.Context, in Inputs, montage eeg.Montage, findings []*sources.Finding, implant *imaging.Implant) error {
	if montage != in.Montage {
		traces, err := eeg.Derive(in.Montaged.Channels, montage, in.Montaged.Bad)
		in.Contacts, in.Montage = goodDepth(traces), montage
		if err != nil || len(in.Contacts) == 0 {
			return cmp.Or(err, fmt.Errorf("the %s montage has no good depth channel", montage))
		}
	}
	var s *depthSignals
	var loaded Inputs
	for b, band := range d.Plan.Bands {
		var err error
		in.Band = band
		if s == nil || in.filter() != loaded.filter() {
			s, err = in.load(engine.Part(ctx, 0, 0))
			if err != nil {
				return err
			}
			loaded = in
			for _, warning := range s.warnings {
				if !slices.Contains(d.Warnings, warning) {
					d.Warnings = append(d.Warnings, warning)
				}
			}
		}
		surface, depth, err := s.envelopes(ctx, band)
		if err != nil {
			return err
		}
		for e, epoch := range d.Plan.Epochs {
			in.Options.EpochSeconds = epoch
			result, err := envelope.Correlate(ctx, surface, depth, in.Options)
			if err != nil {
				return err
			}
			for _, f := range findings {
				if row := in.distance(f, result.Pairs[f.Component-1], implant); !math.IsNaN(row.MM) {
					d.Rows = append(d.Rows, row)
				}
			}
			engine.Progress(ctx)(float64(b*len(d.Plan.Epochs)+e+1) / float64(len(d.Plan.Bands)*len(d.Plan.Epochs)))
		}
	}
	return nil
}

// distance has NaN where none of the contacts that count has a position.
func (in Inputs) distance(f *sources.Finding, pairs []envelope.Pair, implant *imaging.Implant) Distance {
	best := strongest(pairs)
	row := Distance{
		Modality: in.Surface.Modality, Montage: in.Montage, Band: in.Band, Epoch: in.Options.EpochSeconds, Finding: f,
		Pattern: in.Surface.Pattern(f.Component), Partners: len(partners(pairs)), Contact: in.Contacts[best].Name, R: pairs[best].R,
	}
	var all, counted []float64
	for j, contact := range in.Contacts {
		if p, ok := implant.Position(contact); ok {
			all = append(all, r3.Norm(r3.Sub(p, f.Dipole.Position)))
			if pairs[j].Significant || row.Partners == 0 {
				counted = append(counted, all[len(all)-1])
			}
		}
	}
	row.MM, row.AllMM = stat.Mean(counted, nil), stat.Mean(all, nil)
	return row
}

// Table is the tidy table that a cohort pools.
func (d *Distances) Table(patient string) table.Table {
	t := table.Table{Header: []string{
		"patient", "modality", "montage", "band", "epoch", "component", "correlating", "distance",
		"distance_all", "contacts", "contact", "r", "fit", "pattern", "region", "dipole_x", "dipole_y", "dipole_z",
	}}
	for _, row := range d.Rows {
		f := row.Finding
		t.Rows = append(t.Rows, append([]string{
			patient,
			modalityWord(row.Modality),
			string(row.Montage),
			BandName(row.Band),
			table.Number(row.Epoch),
			fmt.Sprint("IC", f.Component),
			table.YesNo(
				row.Partners > 0,
			),
			table.Number(row.MM),
			table.Number(row.AllMM),
			strconv.Itoa(row.Partners),
			row.Contact,
			table.Number(row.R),
			table.Number(f.Dipole.Fit),
			table.OrNone(row.Pattern),
			table.OrNone(f.Region),
		}, table.Coordinates(f.Dipole.Position)...))
	}
	return t
}

// PlanFor returns the three published bands and any other that is shown, in one montage and the
// settings' epoch, or for a sweep in all the published ones.
func PlanFor(settings casefile.DepthStudy, montage eeg.Montage) DistancePlan {
	plan, settings := PublishedPlan(), settings.Filled()
	if !settings.Sweep {
		plan.Montages, plan.Epochs = []eeg.Montage{montage}, []float64{settings.Epoch}
	}
	if !slices.Contains(plan.Bands, settings.Band) {
		plan.Bands = append(plan.Bands, settings.Band)
	}
	return plan
}
