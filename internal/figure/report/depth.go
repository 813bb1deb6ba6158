package report

import (
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/study/depth"
)

// depth shows the comparison of depth and surface in each recording where it was set
// up. Where channels are compared, which needs no setting up, it also takes the
// recordings with no seizure.
func (g *gatherer) depth() {
	for _, r := range g.State().Recordings {
		of := g.recordingName(r.ID)
		g.start("Depth and surface in "+of, r.ID, 0)
		st := g.State()
		montaged, err := st.Montaged()
		_, chosen := st.Depth.Stretches[r.ID]
		decomposed := slices.ContainsFunc(st.Decompositions, func(d casefile.Decomposition) bool { return d.Surface && d.Recording == r.ID })
		if err != nil || (!decomposed && (!st.Depth.Channels || (!chosen && st.DepthSeizure() != ""))) {
			continue
		}
		var warning []paragraph
		if seizure := st.DepthSeizure(); seizure != "" {
			warning = []paragraph{plain(seizure+" lies in this stretch. In a seizure, everything waxes and wanes together.", bodySize)}
			warning[0].style.Ink = theme.Warning
		}
		var pages []page
		for _, modality := range depth.SurfaceModalities(montaged) {
			g.UpdateView(func(v *casefile.View) { v.Depth.Modality, v.Traces.Start = modality, st.DepthStretch(r.ID).From })
			if matrix, ok := g.complete(figure.ShowMatrix).(figure.Matrix); ok {
				g.methods.depth(of, matrix.Result.Get())
				pages = slices.Concat(pages, single("Depth and "+modality.Title()+" in "+of, matrix, warning...))
			}
		}
		if pages != nil && !st.Depth.Channels && len(st.Implantation.Contacts) > 0 {
			pages = slices.Concat(pages, single("Surface dipoles and depth contacts in "+of, g.complete(figure.ShowDistances)),
				single("The nearest surface dipoles in "+of, g.complete(figure.ShowDistanceTable)))
		}
		g.section(g.about, pages)
	}
}

func (m *methods) depth(of string, c *depth.Correlations) {
	const topic = "Depth and surface"
	m.add(topic, "The power envelopes of surface signals are correlated with those of the depth contacts (Fahimi Hnazaee 2020).", fahimi)
	m.add(topic, phrase.Capital(of)+", "+c.Inputs.Surface.Modality.Title()+". "+figure.CorrelationCaption(c))
}
