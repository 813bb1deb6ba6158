package report

import (
	"cmp"
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/measure"
	"ictus/internal/numeric/order"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/onset"
	"ictus/viewer3d"
)

// The page of traces: its s before and after the onset, and its number of rows.
const before, after, traceRows = 5, 15, 20

// ranking waits for the selected seizure's, which may be empty.
func (g *gatherer) ranking() onset.Ranking {
	if list, ok := g.show(figure.ShowRanking).(figure.Ranking); ok {
		return list.Ranking()
	}
	return onset.Ranking{}
}

// leadingRows returns the rows with the best by recruitment, by t and by the index in turn.
// Suspects follow the findings, and the scalp's come last.
func leadingRows(r onset.Ranking) (rows []onset.Row) {
	measures := []*measure.Measure{onset.Recruited, onset.T, onset.EI}
	var orders [][]onset.Row
	for _, m := range measures {
		orders = append(orders, r.Sorted(m.Sort(), false))
	}
	taken := map[string]bool{}
	for place := range orders[0] {
		for k, m := range measures {
			row := orders[k][place]
			if score := row.Score(m); !taken[row.Trace.Name] && (m == onset.T || score.StandsOut || score.Withheld) {
				rows, taken[row.Trace.Name] = append(rows, row), true
			}
		}
	}
	slices.SortStableFunc(rows[:min(len(rows), traceRows)], func(a, b onset.Row) int {
		return order.TrueFirst(!a.Suspect.IsOpen(), !b.Suspect.IsOpen())
	})
	slices.SortStableFunc(rows, func(a, b onset.Row) int {
		return order.TrueFirst(a.Trace.Type.Intracranial(), b.Trace.Type.Intracranial())
	})
	return rows
}

// findings returns the rows in the order of a measure, less the open suspects.
func findings(r onset.Ranking, m *measure.Measure) []onset.Row {
	return slices.DeleteFunc(r.Sorted(m.Sort(), false), func(row onset.Row) bool { return row.Score(m).Suspect.IsOpen() })
}

// mostDoubts is how many seizures have a sentence over their table.
const mostDoubts = 4

// seizureTable sets the seizures' marks and best channels side by side.
func (g *gatherer) seizureTable() {
	var rows [][]string
	var doubts []paragraph
	for _, entry := range g.State().Seizures {
		z := g.State().SeizureOf(entry.ID)
		if z.Onset == nil {
			continue
		}
		g.start(z.Name, z.Recording, z.ID)
		lasts, baseline, r := "", "", g.ranking()
		if z.End != nil {
			lasts = phrase.Fixed(z.End.From-z.Onset.From, 1) + " s"
		}
		if z.Baseline != nil {
			baseline = phrase.Seconds(z.Baseline.From-z.Onset.From, 1) + " to " + phrase.Seconds(z.Baseline.To-z.Onset.From, 1)
		}
		rows = append(rows, []string{
			z.Name, fmt.Sprintf("%.2f s of %s", z.Onset.From, g.recordingName(z.Recording)), lasts, baseline,
			firstRecruited(r), best(r, onset.T), best(r, onset.EI),
		})
		if r.Empty() && len(doubts) < mostDoubts {
			doubts = append(doubts, g.scalpFinding(z.Name)...)
		}
		if difference := r.Recruitments.DifferenceFrom(r.EI); difference != "" && len(doubts) < mostDoubts {
			doubts = append(doubts, plain(z.Name+". "+difference, captionSize+1))
		} else if difference != "" {
			doubts = append(doubts[:mostDoubts], plain("They differ in further seizures too: see the order of recruitment of each.", captionSize+1))
		}
	}
	caption := fmt.Sprintf("The first three of the channels that are recruited within 1 s of the first, the three highest of those whose t is "+
		"significant in the first %s s, and of those with an EI of %g or more. Channels that are suspect of an artefact are listed only if the reviewer kept them.",
		phrase.Plain(g.State().Settings.WindowSeconds), onset.EIThreshold)
	header := []string{"Seizure", "Onset", "Lasts", "Baseline", "First recruited", "Highest t", "Highest EI"}
	g.section("Seizures", tabulate("Seizures", doubts, caption, header, rows))

}

// firstRecruited names the first three of the earliest channels.
func firstRecruited(r onset.Ranking) string {
	if r.Recruitments == nil {
		return "not computed"
	}
	earliest := r.Recruitments.Earliest()
	var names []string
	for _, i := range earliest[:min(3, len(earliest))] {
		names = append(names, withVerdict(r.Recruitments.Traces[i].Name, r.Recruitments.Suspects[i]))
	}
	if names == nil {
		return "none"
	}
	return r.Recruitments.TimeText(earliest[0]) + ": " + phrase.List(names)
}

// withVerdict adds to a finding's name that it was kept despite an artefact.
func withVerdict(name string, suspect signals.Suspicion) string {
	if suspect.Kept {
		return name + " (" + suspect.Tag() + ")"
	}
	return name
}

// best names the three highest channels of those that stand out.
func best(r onset.Ranking, m *measure.Measure) string {
	if r.Of(m) == nil {
		return "not computed"
	}
	var names []string
	for _, row := range r.Sorted(m.Sort(), false) {
		if row.Score(m).StandsOut && len(names) < 3 {
			names = append(names, withVerdict(row.Trace.Name, row.Score(m).Suspect))
		}
	}
	return cmp.Or(phrase.List(names), "none")
}

func (g *gatherer) seizure(z review.Seizure) {
	if z.Onset == nil {
		return
	}
	g.start(z.Name, z.Recording, z.ID)
	montaged, err := g.State().Montaged()
	if g.failed(err) {
		return
	}
	r := g.ranking()
	rows := leadingRows(r)
	g.methods.ranking(z.Name, r)
	pages := g.onset(z, montaged, rows)
	if r.Recruitments != nil {
		g.selectFirst(findings(r, onset.Recruited))
		recruitment := pair(z.Name+": order of recruitment", beside(0.42), g.brain(onset.Recruited.Layer()), g.show(figure.ShowRecruitment))
		pages = slices.Concat(pages, recruitment)
	}
	if r.Map != nil {
		g.selectFirst(findings(r, onset.T))
		pages = slices.Concat(pages, g.mapPages(z.Name))
	}
	if r.EI != nil {
		g.UpdateView(func(v *casefile.View) { v.Results.Sort = onset.EI.Sort() })
		g.selectFirst(findings(r, onset.EI))
		pages = slices.Concat(pages, pair(z.Name+": epileptogenicity index", beside(0.45), g.brain(onset.EI.Layer()), g.show(figure.ShowRatioMap)))
		if r.Map == nil {
			pages = slices.Concat(pages, single(z.Name+": ranking", g.show(figure.ShowRanking)))
		}
	}
	if r.Map != nil {
		g.selectFirst(findings(r, onset.T))
		pages = slices.Concat(pages, g.propagation(z.Name, rows))
	}
	g.section(z.Name, pages, g.scalpPages(z.Name))
}

// onset shows the leading channels around the onset, over the best one's time-frequency map.
func (g *gatherer) onset(z review.Seizure, montaged *signals.Montaged, rows []onset.Row) []page {
	shown := montaged.Traces
	if len(rows) > 0 {
		shown = nil
		for _, row := range rows {
			shown = append(shown, row.Trace)
		}
	}
	shown = shown[:min(len(shown), traceRows)]
	if len(shown) == 0 {
		return nil
	}
	page := eeg.Span{From: max(0, z.Onset.From-before), To: min(z.Onset.From+after, montaged.Header().Duration())}
	gains, err := montaged.Only(shown).FitGains(g.ctx, eeg.Span{From: max(page.From, z.Onset.From-1), To: page.To})
	if g.failed(err) {
		return nil
	}
	const headroom = 1.5            // a seizure outgrows its first seconds, to which the gain is fitted
	for kind, gain := range gains { // fewer rows are taller
		gains[kind] = signals.StepGain(headroom*gain*max(0.4, float64(len(shown))/traceRows), 0)
	}
	band := g.State().Settings.Band
	g.UpdateView(func(v *casefile.View) {
		v.Trace, v.Traces.Gains = shown[0].Name, gains
		v.Traces.Start, v.Traces.Seconds, v.Traces.Rows = page.From, page.Duration(), len(shown)
		v.Traces.Hidden = casefile.With(casefile.With(nil, true, signals.Names(montaged.Traces)...), false, signals.Names(shown)...)
		if band.High > v.Traces.LowPass {
			v.Traces.LowPass = 0
		}
	})
	traces, spectrum := g.show(figure.ShowTraces), g.show(figure.ShowTimeFreq)
	g.methods.traces(traces, spectrum)
	title := z.Name + ": onset"
	if len(shown) < len(montaged.Traces) {
		which := "first"
		if len(rows) > 0 {
			which = "leading"
		}
		title += fmt.Sprintf(", on the %s %d of %d channels", which, len(shown), len(montaged.Traces))
	}
	return pair(title, above(0.75), traces, spectrum)
}

// mapPages shows t at the onset: on the contacts, and in the volume by region.
func (g *gatherer) mapPages(name string) []page {
	g.UpdateView(func(v *casefile.View) { v.Results.Sort = onset.T.Sort() })
	pages := pair(name+": epileptogenicity", beside(0.55), g.brain(onset.T.Layer()), g.show(figure.ShowRanking))
	planes := g.slices(casefile.MapT)
	if planes != nil {
		g.methods.image()
	}
	return slices.Concat(pages, pair(name+": epileptogenicity map", beside(0.52), planes, g.complete(figure.ShowRegions)))
}

// propagation shows the map at each latency from the onset's side, and from the other
// too where the seizure reaches it.
func (g *gatherer) propagation(name string, rows []onset.Row) (pages []page) {
	delays := g.brain(onset.Delay.Layer())
	if b, ok := delays.(figure.Brain); ok && b.Implant.Get().Anatomy.HasCortex() {
		implant, cameras := b.Implant.Get(), []viewer3d.Camera{b.View.Camera}
		for _, row := range rows {
			if p, ok := implant.Position(row.Trace); ok && row.Trace.Type.Intracranial() && row.Score(onset.Delay).StandsOut {
				cameras = withNew(cameras, casefile.SideCamera(implant.Anatomy.Midplane.Side(p)))
			}
		}
		for i, camera := range cameras {
			g.UpdateView(func(v *casefile.View) { v.Brain.ChooseCamera(camera) })
			pages = slices.Concat(pages, single(name+": propagation"+[]string{"", " to the other side"}[i], g.complete(figure.ShowStrip)))
		}
	}
	if pages != nil {
		g.methods.image()
	}
	g.UpdateView(func(v *casefile.View) { v.Results.Sort = onset.Delay.Sort() })
	return slices.Concat(pages, pair(name+": fast activity by latency", beside(0.45), delays, g.show(figure.ShowHeatMap)))
}

// group shows the map of all the grouped seizures together.
func (g *gatherer) group() {
	group := g.State().Grouped()
	if len(group) < 2 {
		return
	}
	name := fmt.Sprintf("Group of %d seizures", len(group))
	g.start(name, group[0].Recording, group[0].ID)
	g.UpdateView(func(v *casefile.View) { v.Group = true })
	if r := g.ranking(); r.Map != nil {
		g.methods.group(r.Map)
		g.selectFirst(findings(r, onset.T))
		g.section(name, g.mapPages(name))
	}
}
