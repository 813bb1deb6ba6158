package review

import (
	"fmt"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/components"
)

// Decomposition returns the entry of the one shown. Its ID is 0 where there is none.
func (st *State) Decomposition() casefile.Decomposition {
	if i := decompositionIndex(st.Decompositions, st.View.Components.Decomposition); i >= 0 {
		return st.Decompositions[i]
	}
	return casefile.Decomposition{}
}

func decompositionIndex(all []casefile.Decomposition, id int) int {
	return slices.IndexFunc(all, func(d casefile.Decomposition) bool { return d.ID == id })
}

// DecompositionTitle names a decomposition for the user.
func (st *State) DecompositionTitle(d casefile.Decomposition) string {
	of := st.SeizureOf(d.Seizure).Name
	if of == "" {
		of = fmt.Sprintf("%.0f–%.0f s", d.Span.From, d.Span.To)
	}
	if d.Surface {
		return of + ", " + d.Modality.Title() + ", for depth and surface"
	}
	return of + ", " + d.Modality.Title()
}

// Components returns the decomposition that is shown.
func (st *State) Components() (*components.Components, error) {
	if _, err := st.Montaged(); err != nil {
		return nil, err
	}
	id := st.View.Components.Decomposition
	if st.components[id] == nil && st.failures[id] == nil {
		return nil, components.NeedComponents
	}
	return st.components[id], st.failures[id]
}

// Ticked returns the ticked components, counted from 1, in order.
func (st *State) Ticked() []int {
	c, err := st.Components()
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(st.Decomposition().Ticked), func(n int) bool { return n < 1 || n > c.Count() })
}

// Tick ticks components of the decomposition that is shown, or unticks them.
func (s *Session) Tick(on bool, components ...int) error {
	return s.edit("tick components", func(st *State) error {
		c, err := st.Components()
		if err != nil {
			return err
		}
		ticked := slices.DeleteFunc(st.Ticked(), func(n int) bool { return slices.Contains(components, n) })
		for _, n := range components {
			if on && n >= 1 && n <= c.Count() {
				ticked = append(ticked, n)
			}
		}
		slices.Sort(ticked)
		st.Decompositions = slices.Clone(st.Decompositions)
		st.Decompositions[decompositionIndex(st.Decompositions, c.Entry.ID)].Ticked = slices.Compact(ticked)
		return nil
	})
}

// SelectComponent selects a component, and shows it in the brain as a layer.
func (s *Session) SelectComponent(component int, layer casefile.Layer) {
	s.UpdateView(func(v *casefile.View) {
		v.Trace, v.Also, v.HasPosition = components.ComponentName(component), nil, false
		v.Brain.Layer, v.Slices.Layer = layer, layer
	})
}

// SelectFinding selects a trace by name. A component is shown as its source.
func (s *Session) SelectFinding(name string) {
	if n := components.ComponentOf(name); n > 0 {
		s.SelectComponent(n, casefile.SourceMap)
	} else if name != "" {
		s.SelectTrace(name)
	}
}

func (st *State) componentInputs() components.Inputs {
	in := components.Inputs{Seizure: st.measured(st.SeizureOf(st.Decomposition().Seizure)), Bad: st.bad[st.View.Recording], Ticked: st.Ticked()}
	in.Components, in.Err = st.Components()
	return in
}

// Cards returns the descriptions of the decomposition that is shown.
func (st *State) Cards() engine.Result[components.Cards] {
	return st.session.components.Cards(st.componentInputs())
}

// CardOrder returns the components in the order of their cards. Until they are
// described, that is by variance.
func (st *State) CardOrder() []int {
	c, err := st.Components()
	if err != nil {
		return nil
	}
	order, by := c.All(), st.View.Components.Order
	if by == casefile.TickedOnly {
		order = st.Ticked()
	}
	if by == casefile.ByVariance {
		return order
	}
	if cards := st.Cards().Value; cards != nil {
		cards.Sort(order, by)
	}
	return order
}

// Graph returns the graph of the chosen channels, or with none chosen of the ticked components.
func (st *State) Graph() engine.Result[components.Graph] {
	study, names := st.session.components, st.View.Components.Channels
	if len(names) == 0 {
		return study.Graph(st.componentInputs(), st.Settings.Graph)
	}
	montaged, err := st.Montaged()
	if err != nil {
		return study.NoGraph(err)
	}
	return study.ChannelGraph(montaged, names, st.measured(st.Seizure()), st.Settings.Graph)
}

// Leaders returns the components that lead the graph. While that is not known, or
// the graph is of channels, there are none.
func (st *State) Leaders() (leaders []int, pending bool) {
	if len(st.View.Components.Channels) > 0 {
		return nil, false
	}
	graph := st.Graph()
	if graph.Ready() {
		for _, name := range graph.Value.Leaders(st.Settings.Graph.Threshold) {
			leaders = append(leaders, components.ComponentOf(name))
		}
	}
	return leaders, graph.Pending
}
