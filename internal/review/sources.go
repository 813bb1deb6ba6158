package review

import (
	"cmp"
	"context"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

// localizer returns the one for an implant's contacts. With no channels given, each
// contact is one.
func (st *State) localizer(slot *engine.Slot[sources.Localizer], implant *imaging.Implant, scalp bool, channels []eeg.Derivation) engine.Result[sources.Localizer] {
	in := sources.LocalizerInputs{Brain: implant.Anatomy.Brain, Scalp: scalp, Channels: channels, Settings: st.Settings.Sources}
	for _, e := range implant.Electrodes {
		for _, c := range e.Contacts {
			if (e.Type == eeg.Scalp) != scalp {
				continue
			}
			site := sources.Site{Electrode: e.Name}
			site.Name, site.Position = c.Name, c.Position
			if in.Sites = append(in.Sites, site); channels == nil {
				in.Channels = append(in.Channels, eeg.Derivation{Name: c.Name, Contacts: []string{c.Name}})
			}
		}
	}
	if len(in.Sites) == 0 {
		return engine.Result[sources.Localizer]{Err: imaging.NeedContacts}
	}
	if st.session.root().ReadOnly == nil {
		in.Dir = casefile.DataDir(st.session.Path)
	}
	return engine.Then(st.Head(), func(head *sources.Head) engine.Result[sources.Localizer] {
		in.Head = head
		key := engine.KeyOf(head.Key, implant.Anatomy.Key, in.Sites, scalp, signals.Names(in.Channels), in.Settings)
		return slot.Get(st.session.engine, engine.Job[sources.Localizer]{Key: key, Title: "Head model", Run: func(ctx context.Context) (*sources.Localizer, error) {
			l, err := in.Build(ctx)
			if err != nil {
				return nil, err
			}
			l.Key = key
			if root := st.session.root(); root != st.session { // it is slow to make
				root.slots.forkLocalizers.Put(root.engine, key, l)
			}
			return l, nil
		}}).Fresh()
	})
}

// Localizer returns the one for the decomposition that is shown, or with none for
// the recording's usual modality.
func (st *State) Localizer() engine.Result[sources.Localizer] {
	return engine.Then(st.Implant().Fresh(), func(implant *imaging.Implant) engine.Result[sources.Localizer] {
		montaged, _ := st.Montaged() // there is one, since there is an implant
		modality := cmp.Or(st.Decomposition().Modality, cmp.Or(montaged.Modalities()...))
		return st.localizer(&st.session.slots.localizer, implant, modality == casefile.OnScalp, append([]eeg.Derivation{}, montaged.Referential(modality)...))
	})
}

// Sources returns those of the ticked components.
func (st *State) Sources() engine.Result[sources.Sources] {
	c, err := st.Components()
	ticked := st.Ticked()
	if err == nil && len(ticked) == 0 {
		err = components.NeedTicks
	}
	if err != nil {
		return engine.Result[sources.Sources]{Err: err}
	}
	return engine.Then(st.Localizer(), func(l *sources.Localizer) engine.Result[sources.Sources] {
		a := st.Anatomy().Value
		result := st.session.slots.sources.Get(st.session.engine, engine.Job[sources.Sources]{
			Key: engine.KeyOf(l.Key, c.Entry.File, ticked),
			Run: func(ctx context.Context) (*sources.Sources, error) {
				s := &sources.Sources{Localizer: l, Anatomy: a, File: c.Entry.File}
				return s, s.Find(ctx, c.ICA, ticked)
			},
		})
		if s := result.Value; s != nil && (s.File != c.Entry.File || s.Anatomy != a) {
			return result.Fresh()
		}
		return result
	})
}

// Leaders returns the components that lead the graph. While that is not known, or
// the graph is of channels, there are none.
func (st *State) Leaders() (chosen []int, pending bool) {
	if len(st.View.Components.Channels) > 0 {
		return nil, false
	}
	graph := st.Graph()
	if graph.Ready() {
		for _, name := range graph.Value.Leaders(st.Settings.Graph.Threshold) {
			chosen = append(chosen, components.ComponentOf(name))
		}
	}
	return chosen, graph.Pending
}

func sourcesTable(st *State) (table.Table, error) {
	leaders, pending := st.Leaders()
	result := st.Sources()
	result.Pending = result.Pending || pending
	return tableOf(result, func(s *sources.Sources) table.Table {
		t := s.Table("component")
		t.Header = slices.Insert(t.Header, 1, "leader")
		for i, f := range s.Findings {
			t.Rows[i] = slices.Insert(t.Rows[i], 1, table.YesNo(slices.Contains(leaders, f.Component)))
		}
		return t
	})
}
