package review

import (
	"cmp"
	"context"
	"errors"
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
	return cmp.Or(map[eeg.Band]string{casefile.Theta: "theta", casefile.Alpha: "alpha", casefile.Beta: "beta"}[b], fmt.Sprintf("%g:%g", b.Low, b.High))
}

// Distance is how far one component's dipole lies from the depth contacts.
type Distance struct {
	Modality casefile.Modality
	Montage  eeg.Montage
	Band     eeg.Band
	Epoch    float64 // s
	Finding  *Finding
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
	Anatomy *Anatomy
	// Fitted of all Components have such a dipole.
	Fitted, Components int
	Warnings           []string
}

// distanceInputs has the dipoles of each surface, in the same order.
type distanceInputs struct {
	surfaces []DepthInputs
	dipoles  []*Sources
	implant  *Implant
	plan     DistancePlan
	warnings []string
}

// Distances returns those of the three bands and of any other that is shown, in the
// case's montage and epoch or else in all the published ones.
func (st *State) Distances() engine.Result[Distances] {
	plan, study := PublishedPlan(), st.Depth.Filled()
	if !study.Sweep {
		plan.Montages, plan.Epochs = []eeg.Montage{st.Settings.Montage}, []float64{study.Epoch}
	}
	if !slices.Contains(plan.Bands, study.Band) {
		plan.Bands = append(plan.Bands, study.Band)
	}
	modalities, err := st.surfaceModalities()
	surfaces := make([]DepthInputs, len(modalities))
	for i, m := range modalities {
		in, failed := st.depthInputs(m)
		surfaces[i], err = in, cmp.Or(err, failed)
	}
	slot := &st.session.slots.depth.distances
	if err != nil {
		return slot.Get(st.session.engine, engine.Blocked[Distances](err))
	}
	return Then(st.distanceInputs(surfaces, plan), func(in *distanceInputs) engine.Result[Distances] {
		// The case's montage counts only through the plan, so a sweep outlives its change.
		keys := []engine.Key{engine.KeyOf(plan, st.Custom, in.implant.Anatomy.Key, st.implantation, study.FDR, study.Tolerance, in.warnings)}
		for i, s := range in.surfaces {
			keys = append(keys, in.dipoles[i].Localizer.key, engine.KeyOf(montagedKey(s.Montaged.File, st.Recording(), st.Channels, "", nil), s.Surface.key(), s.Span, s.Bad))
		}
		return slot.Get(st.session.engine, engine.Job[Distances]{Key: engine.KeyOf(keys), Title: "Distances", Run: in.measure})
	})
}

// distanceInputs leaves out a surface that cannot be localized, unless none can.
func (st *State) distanceInputs(surfaces []DepthInputs, plan DistancePlan) engine.Result[distanceInputs] {
	return Then(st.Implant().Fresh(), func(implant *Implant) engine.Result[distanceInputs] {
		if !slices.ContainsFunc(implant.Electrodes, func(e Electrode) bool { return e.Type == eeg.SEEG }) {
			return engine.Result[distanceInputs]{Err: NeedContacts}
		}
		in, pending := &distanceInputs{implant: implant, plan: plan}, false
		var failed error
		for _, s := range surfaces {
			switch dipoles := st.SurfaceDipoles(s.Surface); {
			case errors.Is(dipoles.Err, engine.ErrCancelled):
				return engine.Result[distanceInputs]{Err: dipoles.Err}
			case dipoles.Err != nil:
				failed = dipoles.Err
				in.warnings = append(in.warnings, fmt.Sprintf("The %s components have no dipoles: %v.", s.Surface.Modality.Title(), failed))
			case dipoles.Pending:
				pending = true
			default:
				in.surfaces, in.dipoles = append(in.surfaces, s), append(in.dipoles, dipoles.Value)
			}
		}
		switch {
		case pending:
			return engine.Result[distanceInputs]{Pending: true}
		case in.surfaces == nil:
			return engine.Result[distanceInputs]{Err: failed}
		}
		return engine.Result[distanceInputs]{Value: in}
	})
}

// MeasureDistances waits for the dipoles of some surfaces, and carries out a plan.
func (s *Session) MeasureDistances(ctx context.Context, surfaces []DepthInputs, plan DistancePlan) (*Distances, error) {
	defer context.AfterFunc(ctx, s.engine.Close)()
	for {
		in := s.State().distanceInputs(surfaces, plan)
		if err := cmp.Or(ctx.Err(), in.Err); err != nil {
			return nil, err
		} else if in.Ready() {
			return in.Value.measure(ctx)
		}
		s.Wait()
	}
}

func (in *distanceInputs) measure(ctx context.Context) (*Distances, error) {
	d := &Distances{Plan: in.plan, Anatomy: in.implant.Anatomy, Warnings: slices.Clone(in.warnings)}
	montages := len(in.plan.Montages)
	for i, surface := range in.surfaces {
		findings := slices.DeleteFunc(slices.Clone(in.dipoles[i].Findings), func(f *Finding) bool { return f.Dipole.Fit < inverse.ConclusiveFit })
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
func (d *Distances) add(ctx context.Context, in DepthInputs, montage eeg.Montage, findings []*Finding, implant *Implant) error {
	if montage != in.Montage {
		traces, err := eeg.Derive(in.Montaged.Channels, montage, in.Montaged.Bad)
		if in.Contacts, in.Montage = goodDepth(traces), montage; err != nil || len(in.Contacts) == 0 {
			return cmp.Or(err, fmt.Errorf("the %s montage has no good depth channel", montage))
		}
	}
	var s *depthSignals
	var loaded DepthInputs
	for b, band := range d.Plan.Bands {
		var err error
		if in.Band = band; s == nil || in.filter() != loaded.filter() {
			if s, err = in.load(engine.Part(ctx, 0, 0)); err != nil {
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
func (in DepthInputs) distance(f *Finding, pairs []envelope.Pair, implant *Implant) Distance {
	best := strongest(pairs)
	row := Distance{
		Modality: in.Surface.Modality, Montage: in.Montage, Band: in.Band, Epoch: in.Options.EpochSeconds, Finding: f,
		Pattern: in.Surface.Pattern(f.Component), Partners: len(partners(pairs)), Contact: in.Contacts[best].Name, R: pairs[best].R,
	}
	var all, counted []float64
	for j, contact := range in.Contacts {
		if p, ok := implant.Position(contact); ok {
			if all = append(all, r3.Norm(r3.Sub(p, f.Dipole.Position))); pairs[j].Significant || row.Partners == 0 {
				counted = append(counted, all[len(all)-1])
			}
		}
	}
	row.MM, row.AllMM = stat.Mean(counted, nil), stat.Mean(all, nil)
	return row
}

// Table is the tidy table that a cohort pools.
func (d *Distances) Table(patient string) Table {
	t := Table{Header: []string{
		"patient", "modality", "montage", "band", "epoch", "component", "correlating", "distance",
		"distance_all", "contacts", "contact", "r", "fit", "pattern", "region", "dipole_x", "dipole_y", "dipole_z",
	}}
	for _, row := range d.Rows {
		f := row.Finding
		t.Rows = append(t.Rows, append([]string{
			patient, modalityWord(row.Modality), string(row.Montage), BandName(row.Band), table.Number(row.Epoch), fmt.Sprint("IC", f.Component),
			yesNo(row.Partners > 0), table.Number(row.MM), table.Number(row.AllMM), strconv.Itoa(row.Partners), row.Contact, table.Number(row.R),
			table.Number(f.Dipole.Fit), orNone(row.Pattern), orNone(f.Region),
		}, coordinates(f.Dipole.Position)...))
	}
	return t
}
