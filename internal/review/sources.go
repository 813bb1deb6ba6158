package review

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/analysis/inverse"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/parallel"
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
	Anatomy   *Anatomy
	Findings  []*Finding
	file      string
}

// Find localizes a topography in µV by both methods.
func (l *Localizer) Find(topography []float64) (*Finding, error) {
	f, volts := &Finding{}, l.Volts(topography)
	var err error
	if f.Map, err = l.SLORETA(volts); err != nil {
		return nil, err
	}
	if f.Dipole, err = l.Dipole(volts); err != nil {
		return nil, err
	}
	f.Trust = l.Problem.Trust(f.Dipole)
	f.Nearest = l.Names[f.Trust.NearestContact]
	return f, nil
}

// localizer returns the one for an implant's contacts. With no channels given, each
// contact is one.
func (st *State) localizer(slot *engine.Slot[Localizer], implant *Implant, scalp bool, channels []eeg.Derivation) engine.Result[Localizer] {
	in := LocalizerInputs{Brain: implant.Anatomy.Brain, Scalp: scalp, Channels: channels, Settings: st.Settings.Sources}
	for _, e := range implant.Electrodes {
		for _, c := range e.Contacts {
			if (e.Type == eeg.Scalp) != scalp {
				continue
			}
			site := Site{Electrode: e.Name}
			site.Name, site.Position = c.Name, c.Position
			if in.Sites = append(in.Sites, site); channels == nil {
				in.Channels = append(in.Channels, eeg.Derivation{Name: c.Name, Contacts: []string{c.Name}})
			}
		}
	}
	if len(in.Sites) == 0 {
		return engine.Result[Localizer]{Err: NeedContacts}
	}
	if st.session.root().ReadOnly == nil {
		in.Dir = casefile.DataDir(st.session.Path)
	}
	return Then(st.Head(), func(head *Head) engine.Result[Localizer] {
		in.Head = head
		key := engine.KeyOf(head.Key, implant.Anatomy.Key, in.Sites, scalp, Names(in.Channels), in.Settings)
		return slot.Get(st.session.engine, engine.Job[Localizer]{Key: key, Title: "Head model", Run: func(ctx context.Context) (*Localizer, error) {
			l, err := in.Build(ctx)
			if err != nil {
				return nil, err
			}
			l.key = key
			if root := st.session.root(); root != st.session { // it is slow to make
				root.slots.forkLocalizers.Put(root.engine, key, l)
			}
			return l, nil
		}}).Fresh()
	})
}

// Localizer returns the one for the decomposition that is shown, or with none for
// the recording's usual modality.
func (st *State) Localizer() engine.Result[Localizer] {
	return Then(st.Implant().Fresh(), func(implant *Implant) engine.Result[Localizer] {
		montaged, _ := st.Montaged() // there is one, since there is an implant
		modality := cmp.Or(st.Decomposition().Modality, cmp.Or(montaged.Modalities()...))
		return st.localizer(&st.session.slots.localizer, implant, modality == casefile.OnScalp, append([]eeg.Derivation{}, montaged.Referential(modality)...))
	})
}

// Sources returns those of the ticked components.
func (st *State) Sources() engine.Result[Sources] {
	c, err := st.Components()
	ticked := st.Ticked()
	if err == nil && len(ticked) == 0 {
		err = NeedTicks
	}
	if err != nil {
		return engine.Result[Sources]{Err: err}
	}
	return Then(st.Localizer(), func(l *Localizer) engine.Result[Sources] {
		a := st.Anatomy().Value
		result := st.session.slots.sources.Get(st.session.engine, engine.Job[Sources]{
			Key: engine.KeyOf(l.key, c.Entry.File, ticked),
			Run: func(ctx context.Context) (*Sources, error) {
				s := &Sources{Localizer: l, Anatomy: a, file: c.Entry.File}
				return s, s.find(ctx, c.ICA, ticked)
			},
		})
		if s := result.Value; s != nil && (s.file != c.Entry.File || s.Anatomy != a) {
			return result.Fresh()
		}
		return result
	})
}

func (s *Sources) find(ctx context.Context, d *ICA, components []int) error {
	s.Findings = make([]*Finding, len(components))
	var workers parallel.Fallible
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, n := range components {
		key := engine.KeyOf(s.file, n)
		if known, ok := s.Localizer.found.Load(key); ok {
			s.Findings[i] = known.(*Finding)
			continue
		}
		workers.Go(func() error {
			f, err := engine.Job[Finding]{Run: func(context.Context) (*Finding, error) { return s.Localizer.Find(d.Topography(n)) }}.Do(ctx)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return fmt.Errorf("%s: %w", ComponentName(n), err)
			}
			f.Component, f.Name, f.Region = n, ComponentName(n), s.Anatomy.sourceRegion(f.Dipole.Position)
			s.Findings[i] = f
			s.Localizer.found.Store(key, f)
			return nil
		})
	}
	return workers.Wait()
}

// Leaders returns the components that lead the graph. While that is not known, or
// the graph is of channels, there are none.
func (st *State) Leaders() (components []int, pending bool) {
	if len(st.View.Components.Channels) > 0 {
		return nil, false
	}
	graph := st.Graph()
	if graph.Ready() {
		for _, name := range graph.Value.Leaders(st.Settings.Graph.Threshold) {
			components = append(components, ComponentOf(name))
		}
	}
	return components, graph.Pending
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

func sourcesTable(st *State) (Table, error) {
	leaders, pending := st.Leaders()
	result := st.Sources()
	result.Pending = result.Pending || pending
	return tableOf(result, func(s *Sources) Table {
		t := s.Table("component")
		t.Header = slices.Insert(t.Header, 1, "leader")
		for i, f := range s.Findings {
			t.Rows[i] = slices.Insert(t.Rows[i], 1, yesNo(slices.Contains(leaders, f.Component)))
		}
		return t
	})
}

// Table lists the dipoles, each with sLORETA's peak, under a title for their names.
func (s *Sources) Table(of string) Table {
	t := Table{Header: []string{of, "x", "y", "z", "fit", "region", "nearest", "distance", "confidence", "peak_x", "peak_y", "peak_z", "apart", "warnings"}}
	for _, f := range s.Findings {
		t.Rows = append(t.Rows, slices.Concat([]string{f.Name}, coordinates(f.Dipole.Position),
			[]string{table.Number(f.Dipole.Fit), orNone(f.Region), f.Nearest, table.Number(f.Trust.NearestMM), table.Number(f.Dipole.RegionMM)},
			coordinates(f.Map.Position), []string{table.Number(f.Apart()), orNone(strings.Join(f.Trust.Warnings, " "))}))
	}
	return t
}
