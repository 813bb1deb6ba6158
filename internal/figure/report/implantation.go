package report

import (
	"fmt"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/viewer3d"
)

// implantation shows the electrodes of the recording that has the most.
func (g *gatherer) implantation() {
	var fullest *signals.Montaged
	chosen := 0
	for _, r := range g.State().Recordings {
		montaged, err := g.State().MontagedOf(r.ID)
		if g.about = phrase.Capital(g.recordingName(r.ID)); g.failed(err) {
			continue
		}
		g.methods.recording(g.about, montaged, g.State().Marks, r.ID)
		if fullest == nil || len(montaged.Referential(casefile.Intracranial)) > len(fullest.Referential(casefile.Intracranial)) {
			fullest, chosen = montaged, r.ID
		}
	}
	if fullest == nil {
		return
	}
	g.start("Implantation", chosen, 0)
	var implant *imaging.Implant
	var pictures []page
	if b, ok := g.brain(casefile.Electrodes).(figure.Brain); ok {
		implant, pictures = b.Implant.Get(), implantPictures(b)
	}
	g.section("Implantation", pictures, electrodeTable(fullest, implant))
}

// implantPictures shows each implanted side, then the front and the top.
func implantPictures(b figure.Brain) []page {
	var sides []figure.Figure
	from := func(camera viewer3d.Camera, only anatomy.Side) figure.Figure {
		b.View.Camera, b.View.Only = camera, only
		return b
	}
	implant := b.Implant.Get()
	for _, side := range []anatomy.Side{anatomy.Left, anatomy.Right} {
		if slices.ContainsFunc(implant.Electrodes, func(e imaging.Electrode) bool { return e.Type != eeg.Scalp && e.Reaches(implant.Anatomy, side) }) {
			sides = append(sides, from(casefile.SideCamera(side), side))
		}
	}
	front, top := from(viewer3d.Front.Camera(), ""), from(viewer3d.Top.Camera(), "")
	if len(sides) < 2 {
		return pair("Implantation", beside(0.55), append(sides, front)[0], top)
	}
	return slices.Concat(pair("Implantation", beside(0.5), sides[0], sides[1]), pair("Implantation, from the front and from above", beside(0.5), front, top))
}

// electrodeTable lists the recorded electrodes, and those that were only placed. The
// implant may be nil.
func electrodeTable(montaged *signals.Montaged, implant *imaging.Implant) []page {
	electrodes, caption := imaging.ContactsByElectrode(montaged), "The contacts' positions were not loaded."
	var placed []imaging.Electrode
	if implant != nil && implant.Intracranial() {
		placed, caption = implant.Electrodes, "Regions run from the first contact to the last."
		if implant.Anatomy.Template {
			caption += " They are the template's, not the patient's."
		}
	}
	named := func(list []imaging.Electrode, name string) int {
		return slices.IndexFunc(list, func(e imaging.Electrode) bool { return e.Name == name })
	}
	recorded := len(electrodes)
	for _, e := range placed {
		if e.Type != eeg.Scalp && named(electrodes, e.Name) < 0 {
			electrodes = append(electrodes, e)
		}
	}
	var rows [][]string
	for i, e := range electrodes {
		var regions, bad []string
		if at := named(placed, e.Name); at >= 0 {
			for _, c := range placed[at].Contacts {
				if c.Region != "" {
					regions = withNew(regions, c.Region)
				}
			}
		}
		for _, c := range e.Contacts {
			if montaged.Bad[c.Name] {
				bad = append(bad, c.Name)
			}
		}
		count := fmt.Sprint(len(e.Contacts))
		if i >= recorded {
			count = "none"
		}
		rows = append(rows, []string{e.Name, figure.TypeName(e.Type), count, strings.Join(regions, "; "), phrase.List(bad)})
	}
	return tabulate("Electrodes", nil, caption, []string{"Electrode", "Type", "Contacts recorded", "Regions", "Marked bad"}, rows)
}
