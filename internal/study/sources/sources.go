package sources

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/inverse"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/parallel"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
)

// Finding is where one component, or one type of spike, comes from.
type Finding struct {
	// Component counts from 1, or is the ID of a type of spike.
	Component int
	Name      string
	// Map is sLORETA's. Music is set for a spike, whose Dipole is MUSIC's too.
	Map, Music inverse.Map
	Dipole     inverse.Dipole
	Trust      inverse.Trust
	// Nearest names the contact nearest to the dipole, and Region its place.
	Nearest, Region string
}

// Sources holds a finding for each ticked component.
type Sources struct {
	Localizer *Localizer
	Anatomy   *imaging.Anatomy
	Findings  []*Finding
	file      string
}

// Find localizes a topography in µV by both methods.
func (l *Localizer) Find(topography []float64) (*Finding, error) {
	f, volts := &Finding{}, l.Volts(topography)
	var err error
	f.Map, err = l.SLORETA(volts)
	if err != nil {
		return nil, err
	}
	f.Dipole, err = l.Dipole(volts)
	if err != nil {
		return nil, err
	}
	f.Trust = l.Problem.Trust(f.Dipole)
	f.Nearest = l.Names[f.Trust.NearestContact]
	return f, nil
}

func (s *Sources) find(ctx context.Context, d *components.ICA, chosen []int) error {
	s.Findings = make([]*Finding, len(chosen))
	var workers parallel.Fallible
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, n := range chosen {
		key := engine.KeyOf(s.file, n)
		if known, ok := s.Localizer.found.Load(key); ok {
			s.Findings[i] = known.(*Finding)
			continue
		}
		workers.Go(func() error {
			f, err := engine.Job[Finding]{Run: func(context.Context) (*Finding, error) { return s.Localizer.Find(d.Topography(n)) }}.Do(ctx)
			err = cmp.Or(err, ctx.Err())
			if err != nil {
				return fmt.Errorf("%s: %w", components.ComponentName(n), err)
			}
			f.Component, f.Name, f.Region = n, components.ComponentName(n), s.Anatomy.SourceRegion(f.Dipole.Position)
			s.Findings[i] = f
			s.Localizer.found.Store(key, f)
			return nil
		})
	}
	return workers.Wait()
}

// Featured returns the finding that the brain shows: the selected component's, or
// else the leader's, or else the first.
func (s *Sources) Featured(selected int, leaders []int) *Finding {
	for _, n := range append([]int{selected}, leaders...) {
		if i := slices.IndexFunc(s.Findings, func(f *Finding) bool { return f.Component == n }); i >= 0 {
			return s.Findings[i]
		}
	}
	return s.Findings[0]
}

// Table lists the dipoles, each with sLORETA's peak, under a title for their names.
func (s *Sources) Table(of string) table.Table {
	t := table.Table{
		Header: []string{of, "x", "y", "z", "fit", "region", "nearest", "distance", "confidence", "peak_x", "peak_y", "peak_z", "apart", "warnings"},
	}
	for _, f := range s.Findings {
		t.Rows = append(t.Rows, slices.Concat([]string{f.Name}, table.Coordinates(f.Dipole.Position),
			[]string{table.Number(f.Dipole.Fit), table.OrNone(f.Region), f.Nearest, table.Number(f.Trust.NearestMM), table.Number(f.Dipole.RegionMM)},
			table.Coordinates(f.Map.Position), []string{table.Number(f.Apart()), table.OrNone(strings.Join(f.Trust.Warnings, " "))}))
	}
	return t
}

// Apart is the distance in mm between the dipole and sLORETA's peak.
func (f *Finding) Apart() float64 { return r3.Norm(r3.Sub(f.Dipole.Position, f.Map.Position)) }

// ComponentTable is Table for components, and says which of them lead.
func (s *Sources) ComponentTable(leaders []int) table.Table {
	t := s.Table("component")
	t.Header = slices.Insert(t.Header, 1, "leader")
	for i, f := range s.Findings {
		t.Rows[i] = slices.Insert(t.Rows[i], 1, table.YesNo(slices.Contains(leaders, f.Component)))
	}
	return t
}
