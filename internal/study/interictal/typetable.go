package interictal

import (
	"fmt"
	"math"

	"ictus/internal/fileio/table"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

// Table lists the types with what was measured on each. The implant and highEI may be nil.
func (f *AveragedTypes) Table(montaged *signals.Montaged, implant *imaging.Implant, highEI *onset.HighEIContacts) table.Table {
	t := table.Table{Header: []string{
		"type",
		"count",
		"rate",
		"averaged",
		"dominant",
		"leader",
		"amplitude",
		"duration",
		"snr",
		"spike_to_background",
		"area",
		"class",
		"onset_zone",
		"scalp",
		"scalp_snr_before",
		"scalp_snr_after",
	}}
	for _, a := range f.All {
		inZone, verdict, before, after := "n/a", "n/a", math.NaN(), math.NaN()
		if highEI != nil {
			inZone = table.YesNo(highEI.Includes(a.Traces[a.Dominant]))
		}
		if a.Scalp != nil {
			verdict, before, after = string(a.Scalp.Verdict), a.Scalp.SNRBefore, a.Scalp.SNRAfter
		}
		t.Rows = append(t.Rows, []string{
			a.Title(),
			fmt.Sprint(a.Count),
			table.Number(float64(a.Count) / f.Minutes),
			fmt.Sprint(len(a.Times)),
			a.Traces[a.Dominant].Name,
			a.Traces[a.Leader].Name,
			table.Number(
				a.Amplitude,
			),
			table.Number(a.Duration),
			table.Number(a.SNR),
			table.Number(a.SpikeToBackground),
			table.Number(a.Area(montaged, implant)),
			table.OrNone(string(a.Class(implant))),
			inZone,
			verdict,
			table.Number(before),
			table.Number(after),
		})
	}
	return t
}
