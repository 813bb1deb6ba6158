package cli

import (
	"math"

	"ictus/analysis/stats"
)

// models returns equation 1 of Fahimi Hnazaee 2020 for each modality that has
// rows, and equation 2 where both have.
func (p *pool) models() (all []*comparison) {
	names := factorColumns
	if !p.perComponent {
		names = names[:len(names)-1]
	}
	model := func(c comparison, side func(dipoleRow) (inGroup, kept bool)) {
		c.measure = p.measure
		for _, name := range names {
			c.factors = append(c.factors, stats.Factor{Name: name})
		}
		for _, d := range p.dipoles {
			if inGroup, kept := side(d); kept {
				c.add(d.distance, inGroup)
				for i := range c.factors {
					c.factors[i].Labels = append(c.factors[i].Labels, d.levels[i])
				}
			}
		}
		if c.values != nil {
			all = append(all, &c)
		}
	}
	for _, modality := range []string{"ecog", "scalp"} {
		model(comparison{test: "correlating", subset: modality, group: "correlating", reference: "other"},
			func(d dipoleRow) (bool, bool) { return d.correlating, d.ecog == (modality == "ecog") })
	}
	if len(all) == 2 {
		model(comparison{test: "modality", subset: "correlating", group: "ecog", reference: "scalp"},
			func(d dipoleRow) (bool, bool) { return d.ecog, d.correlating })
	}
	return all
}

// rankTests returns the comparisons of Ramantani 2014.
func (p *pool) rankTests() (all []*comparison) {
	if p.types == nil {
		return nil
	}
	for i, measure := range typeMeasures {
		c := &comparison{test: "detectable", subset: "types", measure: measure, group: "detectable", reference: "undetectable"}
		for _, t := range p.types {
			if !math.IsNaN(t.measures[i]) {
				c.add(t.measures[i], t.detectable)
			}
		}
		all = append(all, c)
	}
	return all
}
